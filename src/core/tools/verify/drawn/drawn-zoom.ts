import { WORLD } from '../../../source/mercator.ts';
import type { Point } from '../measure/segment.ts';
import { tileKey } from '../source/edges-by-tile.ts';
import type { Subjects, Survey } from '../source/subjects.ts';
import { DrawnTile } from './drawn-tile.ts';
import type { EncodedTile } from './survey.ts';

/** Enough that a tile's neighbours are mostly at hand, when tiles are taken along the Hilbert curve. */
const TILES_KEPT = 48;
const NO_BYTES = new Uint8Array(0);

/** The tiles of one zoom, decoded when asked for. */
export class DrawnZoom {
  private readonly zoom: number;
  private readonly extent: number;
  private readonly subjects: Subjects;
  private readonly bytes: Map<number, Uint8Array>;
  private readonly recent = new Map<string, DrawnTile>();

  constructor(zoom: number, tiles: EncodedTile[], survey: Survey, subjects: Subjects) {
    this.zoom = zoom;
    this.extent = [...survey.extents].reduce((a, b) => (a * b) / greatestDivisor(a, b), 1);
    this.subjects = subjects;
    this.bytes = new Map(tiles.map(({ x, y, bytes }) => [tileKey(zoom, x, y), bytes]));
  }

  /** The `tileKey` of each tile that there is. */
  keys(): Iterable<number> {
    return this.bytes.keys();
  }

  has(x: number, y: number): boolean {
    return this.bytesAt(x, y) !== undefined;
  }

  /** A tile that is not there is empty. Past the antimeridian, the world repeats. */
  tile(x: number, y: number): DrawnTile {
    const name = `${x}/${y}`;
    const tile =
      this.recent.get(name) ??
      new DrawnTile(this.zoom, { x, y, bytes: this.bytesAt(x, y) ?? NO_BYTES }, this.extent, this.subjects);
    this.recent.delete(name);
    this.recent.set(name, tile);
    if (this.recent.size > TILES_KEPT) this.recent.delete(this.recent.keys().next().value as string);
    return tile;
  }

  /** The tiles within reach of a point. */
  near([x, y]: Point, reach: number): DrawnTile[] {
    const size = WORLD / 2 ** this.zoom;
    const around = (at: number) => [...new Set([at, at - reach, at + reach].map((end) => Math.floor(end / size)))];
    return around(x).flatMap((column) => around(y).map((row) => this.tile(column, row)));
  }

  private bytesAt(x: number, y: number): Uint8Array | undefined {
    const tiles = 2 ** this.zoom;
    return y < 0 || y >= tiles ? undefined : this.bytes.get(tileKey(this.zoom, ((x % tiles) + tiles) % tiles, y));
  }
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}
