import { LINE, POINT, POLYGON } from '../../source/source.ts';
import { putVarint } from '../../tile/mvt/byte-writer.ts';
import { CLOSE_PATH, command, LINE_TO, MOVE_TO } from '../../tile/mvt/mvt-fields.ts';
import type { LayerFeature } from './tile-layer.ts';

const MOST_VARINT_BYTES = 5;
const MOST_CHUNK_BYTES = 1 << 18;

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

/** Encodes the geometries of many features in few arrays, as making an array takes longer than filling it. */
export class GeometryWriter {
  private bytes = new Uint8Array(0);
  private length = 0;

  /** Takes whole coordinates, whose steps are below 2³⁰. */
  write(type: number, paths: Path[]): Uint8Array {
    let most = MOST_VARINT_BYTES;
    for (const path of paths) most += MOST_VARINT_BYTES * (path.length + 3);
    if (this.length + most > this.bytes.length) {
      this.bytes = new Uint8Array(Math.max(most, Math.min(2 * this.bytes.length, MOST_CHUNK_BYTES)));
      this.length = 0;
    }
    const start = this.length;
    this.length = putPaths(this.bytes, start, type, paths);
    return this.bytes.subarray(start, this.length);
  }
}

function putPaths(bytes: Uint8Array, start: number, type: number, paths: Path[]): number {
  let at = type === POINT ? putVarint(bytes, start, command(MOVE_TO, paths.length)) : start;
  let x = 0;
  let y = 0;
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      if (type !== POINT && i === 0) bytes[at++] = command(MOVE_TO, 1);
      if (i === 2) at = putVarint(bytes, at, command(LINE_TO, path.length / 2 - 1));
      at = putVarint(bytes, at, zigzag(path[i] - x));
      at = putVarint(bytes, at, zigzag(path[i + 1] - y));
      x = path[i];
      y = path[i + 1];
    }
    if (type === POLYGON) bytes[at++] = command(CLOSE_PATH, 1);
  }
  return at;
}

function zigzag(step: number): number {
  if (Math.abs(step) >= 2 ** 30) throw new Error('a vertex lies too far outside its tile');
  return (step << 1) ^ (step >> 31);
}

export function boxOf(paths: Path[]): Box {
  const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const path of paths) {
    for (let i = 0; i < path.length; i++) {
      if (path[i] < box[i & 1]) box[i & 1] = path[i];
      if (path[i] > box[2 + (i & 1)]) box[2 + (i & 1)] = path[i];
    }
  }
  return box;
}

/** It is positive for an outer ring of MVT 2. */
export function twiceAreaOf(ring: Path): number {
  const x = ring[0];
  const y = ring[1];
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
