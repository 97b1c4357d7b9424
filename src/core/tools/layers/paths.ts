import { PbfWriter } from 'pbf';
import { LINE, POINT, POLYGON } from '../../source/source.ts';
import { CLOSE_PATH, command, LINE_TO, MOVE_TO } from '../../tile/mvt/mvt-fields.ts';
import type { LayerFeature } from './tile-layer.ts';

/** x and y by turns. A ring does not repeat its first vertex, and each point is a path of its own. */
export type Path = number[];

export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** Steps through the vertices of a geometry. It throws if that is malformed. */
export class Pen {
  x = 0;
  y = 0;
  /** What brought it to this vertex. `CLOSE_PATH` does not move it. */
  command = 0;
  private readonly bytes: Uint8Array;
  private at = 0;
  private repeats = 0;

  constructor(geometry: Uint8Array) {
    this.bytes = geometry;
  }

  /** Gives false at the end. */
  advance(): boolean {
    while (this.repeats === 0) {
      if (this.at === this.bytes.length) return false;
      const word = this.varint();
      const isKnown =
        (word & 7) === MOVE_TO || (this.command !== 0 && ((word & 7) === LINE_TO || (word & 7) === CLOSE_PATH));
      if (!isKnown) throw new Error('a geometry has a wrong command');
      this.repeats = (word & 7) === CLOSE_PATH ? 1 : word >>> 3;
      if (this.repeats > 0) this.command = word & 7;
    }
    this.repeats--;
    if (this.command === CLOSE_PATH) return true;
    const dx = this.varint();
    const dy = this.varint();
    this.x += (dx >>> 1) ^ -(dx & 1);
    this.y += (dy >>> 1) ^ -(dy & 1);
    return true;
  }

  private varint(): number {
    const { bytes } = this;
    for (let value = 0, shift = 0; this.at < bytes.length; shift += 7) {
      const byte = bytes[this.at++];
      if (shift < 32) value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new Error('a geometry is cut short');
  }
}

/** Decodes a feature's geometry, with each coordinate multiplied by `scale`. Throws if it is malformed. */
export function pathsOf({ type, geometry }: LayerFeature, scale = 1): Path[] {
  const paths: Path[] = [];
  let path: Path = [];
  for (const pen = new Pen(geometry); pen.advance(); ) {
    if (pen.command === CLOSE_PATH) {
      // MVT 1 lets a line end where it began.
      if (type === LINE) path.push(path[0], path[1]);
    } else if (pen.command === MOVE_TO || type === POINT) {
      path = [pen.x * scale, pen.y * scale];
      paths.push(path);
    } else path.push(pen.x * scale, pen.y * scale);
  }
  return paths;
}

/** Takes whole coordinates. */
export function geometryOf(type: number, paths: Path[]): Uint8Array {
  const writer = new PbfWriter(new Uint8Array(64));
  let [x, y] = [0, 0];
  if (type === POINT) writer.writeVarint(command(MOVE_TO, paths.length));
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      if (type !== POINT && i === 0) writer.writeVarint(command(MOVE_TO, 1));
      if (i === 2) writer.writeVarint(command(LINE_TO, path.length / 2 - 1));
      writer.writeSVarint(path[i] - x);
      writer.writeSVarint(path[i + 1] - y);
      x = path[i];
      y = path[i + 1];
    }
    if (type === POLYGON) writer.writeVarint(command(CLOSE_PATH, 1));
  }
  return writer.finish();
}

export function boxOf(paths: Path[]): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      minX = Math.min(minX, path[i]);
      maxX = Math.max(maxX, path[i]);
      minY = Math.min(minY, path[i + 1]);
      maxY = Math.max(maxY, path[i + 1]);
    }
  }
  return [minX, minY, maxX, maxY];
}

/** It is positive for an outer ring of MVT 2. */
export function twiceAreaOf(ring: Path): number {
  const [x, y] = ring;
  let sum = 0;
  for (let i = 4; i < ring.length; i += 2)
    sum += (ring[i - 2] - x) * (ring[i + 1] - y) - (ring[i] - x) * (ring[i - 1] - y);
  return sum;
}

/** As a map does, this takes the first ring with an area for an outer one, and turns all so that it is positive. */
export function withOuterRingsPositive(rings: Path[]): Path[] {
  const first = rings.find((ring) => twiceAreaOf(ring) !== 0);
  if (!first || twiceAreaOf(first) > 0) return rings;
  return rings.map((ring) => ring.map((_, i) => ring[ring.length - 2 - i + 2 * (i % 2)]));
}
