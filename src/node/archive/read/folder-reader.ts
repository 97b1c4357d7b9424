import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { causeOf, isSystemError } from '../../system/system-error.ts';
import { fromMbtilesRows } from '../mbtiles-rows.ts';
import { METADATA_FILE, TILEJSON_FILE } from '../write/folder-writer.ts';
import {
  badTileset,
  formatIn,
  isTile,
  type Stored,
  type StoredTile,
  sniffCompression,
  type Tileset,
  zoomsOf,
} from './tileset.ts';

const TILE_ENDINGS = ['.pbf', '.mvt', '.mlt', '.pbf.gz', '.mvt.gz', '.mlt.gz'];
const NUMBER = /^(0|[1-9]\d*)$/;

export async function openFolder(folder: string): Promise<Tileset> {
  const zooms = (await numberedFolders(folder)).filter((zoom) => isTile(zoom, 0, 0));
  const metadata = await readMetadata(folder);
  if (zooms.length === 0 && metadata.maxzoom === undefined) throw badTileset(folder, 'the folder has no z/x/y tiles');
  const format = (await hasMltFile(folder, zooms[0])) ? 'mlt' : formatIn(metadata);
  return {
    ...zoomsOf(metadata, zooms[0], zooms.at(-1)),
    container: 'folder',
    format,
    metadata,
    tiles: (zoom) => readTiles(folder, zoom),
    tile: (zoom, x, y) => readTile(folder, zoom, x, y),
    close: async () => {},
  };
}

/** A folder may have no metadata to tell its format. */
async function hasMltFile(folder: string, zoom: number): Promise<boolean> {
  const [x] = await numberedFolders(join(folder, `${zoom}`));
  const names = await ifThere(join(folder, `${zoom}/${x}`), (path) => readdir(path));
  return names?.some((name) => /^\d+\.mlt/.test(name)) ?? false;
}

async function* readTiles(folder: string, zoom: number): AsyncIterable<StoredTile> {
  for (const x of await numberedFolders(join(folder, `${zoom}`))) {
    const names = (await ifThere(join(folder, `${zoom}/${x}`), (path) => readdir(path))) ?? [];
    for (const y of new Set(names.map((name) => Number.parseInt(name, 10)).sort((a, b) => a - b))) {
      const stored = await readTile(folder, zoom, x, y);
      if (stored) yield { x, y, ...stored };
    }
  }
}

async function readTile(folder: string, zoom: number, x: number, y: number): Promise<Stored | undefined> {
  if (!isTile(zoom, x, y)) return undefined;
  for (const ending of TILE_ENDINGS) {
    const bytes = await ifThere(join(folder, `${zoom}/${x}/${y}${ending}`), (path) => readFile(path));
    if (bytes) return { bytes, compression: sniffCompression(bytes) };
  }
  return undefined;
}

async function numberedFolders(folder: string): Promise<number[]> {
  const names = (await ifThere(folder, (path) => readdir(path))) ?? [];
  return names
    .filter((name) => NUMBER.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

async function readMetadata(folder: string): Promise<Record<string, unknown>> {
  for (const name of [TILEJSON_FILE, METADATA_FILE]) {
    const path = join(folder, name);
    const text = await ifThere(path, () => readFile(path, 'utf8'));
    if (text === undefined) continue;
    try {
      return fromMbtilesRows(JSON.parse(text));
    } catch (cause) {
      throw badTileset(path, 'this is not the JSON of a tileset; mend or remove it', cause);
    }
  }
  return {};
}

async function ifThere<T>(path: string, read: (path: string) => Promise<T>): Promise<T | undefined> {
  try {
    return await read(path);
  } catch (error) {
    if (!isSystemError(error)) throw error;
    if (error.code === 'ENOENT' || error.code === 'ENOTDIR') return undefined;
    throw badTileset(path, causeOf(error), error);
  }
}
