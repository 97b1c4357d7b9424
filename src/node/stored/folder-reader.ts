import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { METADATA_FILE, TILEJSON_FILE } from '../../write/folder-writer.ts';
import { causeOf, isSystemError } from '../system-error.ts';
import { badTileset, isTile, type Stored, type StoredTile, sniffCompression, type Tileset } from './tileset.ts';

const TILE_ENDINGS = ['.pbf', '.mvt', '.pbf.gz', '.mvt.gz'];
const NUMBER = /^(0|[1-9]\d*)$/;

export async function openFolder(folder: string): Promise<Tileset> {
  const zooms = (await numberedFolders(folder)).filter((zoom) => isTile(zoom, 0, 0));
  const metadata = await readMetadata(folder);
  if (zooms.length === 0 && metadata.maxzoom === undefined) throw badTileset(folder, 'the folder has no z/x/y tiles');
  // A zoom with nothing to draw has no folder, so the metadata knows best.
  const recorded = (zoom: unknown) => (isTile(zoom as number, 0, 0) ? (zoom as number) : undefined);
  return {
    minZoom: recorded(metadata.minzoom) ?? zooms[0] ?? 0,
    maxZoom: recorded(metadata.maxzoom) ?? zooms.at(-1) ?? 0,
    metadata,
    tiles: (zoom) => readTiles(folder, zoom),
    tile: (zoom, x, y) => readTile(folder, zoom, x, y),
    close: async () => {},
  };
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

/** In the metadata of MBTiles every value is text, and the layers are in a row called `json`. TileJSON passes as it is. */
function fromMbtilesRows({ json, ...rows }: Record<string, unknown>): Record<string, unknown> {
  for (const name of ['minzoom', 'maxzoom']) if (typeof rows[name] === 'string') rows[name] = Number(rows[name]);
  for (const name of ['bounds', 'center']) {
    if (typeof rows[name] === 'string') rows[name] = rows[name].split(',').map(Number);
  }
  return { ...rows, ...(typeof json === 'string' && JSON.parse(json)) };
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
