import { DovetileError } from '../../../core/base/errors.ts';
import { refuse } from '../../../core/base/option-kinds.ts';
import type { TileRange } from '../bbox.ts';
import type { TileFormat } from '../output-options.ts';
import type { Stored } from './compression.ts';

export const DEEPEST_ZOOM = 26;

export type ZoomRange = [first: number, last: number];
export type Warn = (message: string) => void;

export interface StoredTile extends Stored {
  x: number;
  y: number;
}

/** Tiles with the same bytes and consecutive PMTiles ids. */
export interface StoredTiles extends Stored {
  tileId: number;
  count: number;
}

/** A tileset on disk, from any tiler. Whatever is wrong with it is thrown as `BAD_TILESET`. */
export interface Tileset {
  container: 'pmtiles' | 'mbtiles' | 'folder';
  format: TileFormat;
  /** The first and last zoom that have a tile. */
  minZoom: number;
  maxZoom: number;
  /** The zooms that it says it was built for. One with nothing to draw has no tile. */
  builtZooms: ZoomRange;
  /** What it records of itself, under TileJSON's names. It may be empty. */
  metadata: Record<string, unknown>;
  /** Tiles that are stored once may share their bytes. */
  tiles(zoom: number): AsyncIterable<StoredTile>;
  /** The tiles of a zoom, or those in some ranges, in order of id and in memory that does not grow with their number. */
  runs(zoom: number, ranges?: TileRange[]): AsyncIterable<StoredTiles>;
  tile(zoom: number, x: number, y: number): Promise<Stored | undefined>;
  close(): Promise<void>;
}

export function isTile(zoom: number, x: number, y: number): boolean {
  return [zoom, x, y].every((n) => Number.isInteger(n) && n >= 0) && zoom <= DEEPEST_ZOOM && Math.max(x, y) < 2 ** zoom;
}

/** The PMTiles id of a zoom's first tile. */
export function firstIdOf(zoom: number): number {
  return (4 ** zoom - 1) / 3;
}

/** The format that metadata names. Tilers have two media types for MLT. */
export function formatIn({ encoding, format }: Record<string, unknown>): TileFormat {
  return encoding === 'mlt' || /^mlt$|maplibre(-vector)?-tile$/.test(`${format}`) ? 'mlt' : 'mvt';
}

/** A tileset's zooms, from its metadata and from the zooms at which tiles were `found`, if any were. */
export function zoomsOf(
  metadata: Record<string, unknown>,
  found: ZoomRange | undefined,
  warn: Warn,
): Pick<Tileset, 'minZoom' | 'maxZoom' | 'builtZooms'> {
  const pick = (...zooms: unknown[]): number => (zooms as number[]).find((zoom) => isTile(zoom, 0, 0)) ?? 0;
  const stated: ZoomRange = [pick(metadata.minzoom, found?.[0]), pick(metadata.maxzoom, found?.[1])];
  const [minZoom, maxZoom] = found ?? stated;
  if (stated[1] !== maxZoom) {
    warn(`its metadata gives ${stated[1]} as the last zoom, but its tiles end at ${maxZoom}, so that is used`);
  }
  const built: ZoomRange = [pick(metadata.built_minzoom, stated[0]), pick(metadata.built_maxzoom, stated[1])];
  return { minZoom, maxZoom, builtZooms: built[0] <= built[1] ? built : [minZoom, maxZoom] };
}

/** The first and last zoom asked for, or else the `usual` ones. Throws `BAD_OPTION` if the tileset lacks them. */
export function zoomsWithin(
  { minZoom, maxZoom, builtZooms }: Tileset,
  path: string,
  asked: { minZoom?: number; maxZoom?: number },
  usual: ZoomRange = [minZoom, maxZoom],
): ZoomRange {
  const [least, most] = [Math.min(minZoom, builtZooms[0]), Math.max(maxZoom, builtZooms[1])];
  const absent = [asked.minZoom, asked.maxZoom].find(
    (zoom) => zoom !== undefined && !(Number.isInteger(zoom) && zoom >= least && zoom <= most),
  );
  if (absent !== undefined)
    throw new DovetileError('BAD_OPTION', `${path} has no zoom ${absent}; its zooms are ${least} to ${most}`);
  const first = asked.minZoom ?? Math.min(usual[0], asked.maxZoom ?? most);
  const last = asked.maxZoom ?? Math.max(usual[1], first);
  if (last < first) refuse('the last zoom', last, `at least the first zoom, ${first}`);
  return [first, last];
}

export function badTileset(path: string, problem: string, cause?: unknown): DovetileError {
  return new DovetileError('BAD_TILESET', `${path}: ${problem}`, { cause });
}
