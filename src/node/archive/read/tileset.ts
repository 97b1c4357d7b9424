import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { DovetileError } from '../../../core/base/errors.ts';
import { refuse } from '../../../core/base/options.ts';
import type { TileFormat } from '../output-options.ts';

export type Compression = 'none' | 'gzip' | 'brotli';

/** Bytes as a tileset holds them. */
export interface Stored {
  bytes: Uint8Array;
  compression: Compression;
}

export interface StoredTile extends Stored {
  x: number;
  y: number;
}

/** A tileset on disk, from any tiler. Whatever is wrong with it is thrown as `BAD_TILESET`. */
export interface Tileset {
  container: 'pmtiles' | 'mbtiles' | 'folder';
  format: TileFormat;
  minZoom: number;
  maxZoom: number;
  /** What it records of itself, under TileJSON's names. It may be empty. */
  metadata: Record<string, unknown>;
  /** Tiles that are stored once may share their bytes. */
  tiles(zoom: number): AsyncIterable<StoredTile>;
  tile(zoom: number, x: number, y: number): Promise<Stored | undefined>;
  close(): Promise<void>;
}

export function decompress({ bytes, compression }: Stored): Uint8Array {
  if (compression === 'none') return bytes;
  return compression === 'gzip' ? gunzipSync(bytes) : brotliDecompressSync(bytes);
}

/** For formats that do not say. No vector tile starts with gzip's two bytes. */
export function sniffCompression(bytes: Uint8Array): Compression {
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? 'gzip' : 'none';
}

export function isTile(zoom: number, x: number, y: number): boolean {
  return [zoom, x, y].every((n) => Number.isInteger(n) && n >= 0) && zoom <= 26 && Math.max(x, y) < 2 ** zoom;
}

/** The format that metadata names. Tilers have two media types for MLT. */
export function formatIn({ encoding, format }: Record<string, unknown>): TileFormat {
  return encoding === 'mlt' || /^mlt$|maplibre(-vector)?-tile$/.test(`${format}`) ? 'mlt' : 'mvt';
}

/** A zoom with nothing to draw has no tile, so the metadata knows better than the first and last zoom with one. */
export function zoomsOf(
  metadata: Record<string, unknown>,
  first: unknown,
  last: unknown,
): { minZoom: number; maxZoom: number } {
  const pick = (...zooms: unknown[]): number => (zooms as number[]).find((zoom) => isTile(zoom, 0, 0)) ?? 0;
  return { minZoom: pick(metadata.minzoom, first), maxZoom: pick(metadata.maxzoom, last) };
}

/** The first and last zoom asked for, by default the tileset's. Throws `BAD_OPTION` if it lacks them. */
export function zoomsWithin(
  { minZoom, maxZoom }: Tileset,
  path: string,
  asked: { minZoom?: number; maxZoom?: number },
): [number, number] {
  const zooms: [number, number] = [asked.minZoom ?? minZoom, asked.maxZoom ?? maxZoom];
  const absent = zooms.find((zoom) => !Number.isInteger(zoom) || zoom < minZoom || zoom > maxZoom);
  if (absent !== undefined)
    throw new DovetileError('BAD_OPTION', `${path} has no zoom ${absent}; its zooms are ${minZoom} to ${maxZoom}`);
  if (zooms[1] < zooms[0]) refuse('the last zoom', zooms[1], `at least the first zoom, ${zooms[0]}`);
  return zooms;
}

export function badTileset(path: string, problem: string, cause?: unknown): DovetileError {
  return new DovetileError('BAD_TILESET', `${path}: ${problem}`, { cause });
}
