import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { DovetileError } from '../../errors.ts';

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

export function badTileset(path: string, problem: string, cause?: unknown): DovetileError {
  return new DovetileError('BAD_TILESET', `${path}: ${problem}`, { cause });
}
