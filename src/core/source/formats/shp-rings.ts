import type { Position } from 'geojson';
import { BoxIndex } from '../../base/box-index.ts';

/** A point is tested only against those blocks of a ring's edges that reach its height. */
const BLOCK_EDGES = 64;

/**
 * Sorts the rings of a Shapefile polygon, which come in any order, into polygons. A ring that is wound against the
 * largest one is a hole in the smallest shell round it. With no shell round it, it is a shell too, so no ring is lost.
 */
export function groupRings(positions: Position[][]): Position[][][] {
  if (positions.length < 2) return positions.map((ring) => [ring]);
  const rings = positions.map((ring) => new Ring(ring));
  const largest = rings.reduce((a, b) => (b.area > a.area ? b : a));
  const shells = rings.filter((ring) => ring.isClockwise === largest.isClockwise);
  const index = new BoxIndex(Float64Array.from(shells.flatMap(({ box }) => box)));

  const polygons = new Map(shells.map((shell) => [shell, [shell.positions]]));
  for (const ring of rings) {
    if (polygons.has(ring)) continue;
    const larger = index
      .search(...ring.box)
      .map((i) => shells[i])
      .filter((shell) => shell.area >= ring.area);
    const owner = larger.sort((a, b) => a.area - b.area).find((shell) => shell.surrounds(ring));
    if (owner) polygons.get(owner)?.push(ring.positions);
    else polygons.set(ring, [ring.positions]);
  }
  return [...polygons.values()];
}

class Ring {
  readonly positions: Position[];
  readonly area: number;
  readonly isClockwise: boolean;
  readonly box: [number, number, number, number] = [Infinity, Infinity, -Infinity, -Infinity];
  private readonly blocks: { minY: number; maxY: number }[] = [];

  constructor(positions: Position[]) {
    this.positions = positions;
    const { box, blocks } = this;
    let twiceArea = 0;
    positions.forEach(([x, y], i) => {
      const [nextX, nextY] = this.after(i);
      twiceArea += (nextX - x) * (nextY + y - 2 * positions[0][1]);
      if (i % BLOCK_EDGES === 0) blocks.push({ minY: y, maxY: y });
      const block = blocks[blocks.length - 1];
      block.minY = Math.min(block.minY, nextY);
      block.maxY = Math.max(block.maxY, nextY);
      box[0] = Math.min(box[0], x);
      box[1] = Math.min(box[1], y);
      box[2] = Math.max(box[2], x);
      box[3] = Math.max(box[3], y);
    });
    this.area = Math.abs(twiceArea) / 2;
    this.isClockwise = twiceArea > 0;
  }

  /** A hole may touch its shell, so the middles of three of its edges vote. */
  surrounds(other: Ring): boolean {
    const inside = [0, 1, 2].filter((third) => {
      const i = Math.floor((third * (other.positions.length - 1)) / 3);
      const [from, to] = [other.positions[i], other.after(i)];
      return this.holds((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
    });
    return inside.length >= 2;
  }

  private holds(x: number, y: number): boolean {
    let isInside = false;
    this.blocks.forEach(({ minY, maxY }, block) => {
      if (y < minY || y > maxY) return;
      const end = Math.min(this.positions.length, (block + 1) * BLOCK_EDGES);
      for (let i = block * BLOCK_EDGES; i < end; i++) {
        const [ax, ay] = this.positions[i];
        const [bx, by] = this.after(i);
        if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) isInside = !isInside;
      }
    });
    return isInside;
  }

  private after(i: number): Position {
    return this.positions[(i + 1) % this.positions.length];
  }
}
