import type { Position } from 'geojson';

/** A point is tested only against those blocks of a ring's edges that reach its height. */
const BLOCK_EDGES = 64;

/** A ring in a plane with y up, which tells what lies in it. Another ring is taken to lie `shift` farther east. */
export class PlaneRing {
  readonly positions: Position[];
  readonly area: number;
  readonly isClockwise: boolean;
  readonly box = [Infinity, Infinity, -Infinity, -Infinity];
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
  surrounds(other: PlaneRing, shift: number): boolean {
    const [left, bottom, right, top] = other.box;
    if (!this.isInBox(left + shift, bottom) || !this.isInBox(right + shift, top)) return false;
    const edges = [0, 1, 2].map((third) => Math.floor((third * (other.positions.length - 1)) / 3));
    return edges.filter((edge) => this.holdsPointOf(other, edge, 0.5, shift)).length >= 2;
  }

  /** Whether either holds a vertex of the other, or the middle of an edge. */
  overlaps(other: PlaneRing, shift: number): boolean {
    return this.holdsSomeOf(other, shift) || other.holdsSomeOf(this, -shift);
  }

  private holdsSomeOf(other: PlaneRing, shift: number): boolean {
    return other.positions.some((_, edge) => [0, 0.5].some((along) => this.holdsPointOf(other, edge, along, shift)));
  }

  private holdsPointOf(other: PlaneRing, edge: number, along: number, shift: number): boolean {
    const [from, to] = [other.positions[edge], other.after(edge)];
    return this.holds(from[0] + along * (to[0] - from[0]) + shift, from[1] + along * (to[1] - from[1]));
  }

  private holds(x: number, y: number): boolean {
    if (!this.isInBox(x, y)) return false;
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

  private isInBox(x: number, y: number): boolean {
    const { box } = this;
    return x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3];
  }

  private after(i: number): Position {
    return this.positions[(i + 1) % this.positions.length];
  }
}
