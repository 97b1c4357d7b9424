import { readFileSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { causeOf, isSystemError } from '../../system/system-error.ts';
import type { TileRange } from '../bbox.ts';
import { METADATA_FILE, TILEJSON_FILE } from '../write/folder-writer.ts';
import { type Stored, sniffCompression } from './compression.ts';
import { runsInOrder } from './id-order.ts';
import { asTileJson, parseMetadata } from './metadata.ts';
import { countsFromSouth, flipRow } from './row-order.ts';
import { badTileset, formatIn, isTile, type Tileset, type Warn, zoomsOf } from './tileset.ts';

const TILE_FILE = /^(0|[1-9]\d*)((?:\.vector)?(?:\.(?:pbf|mvt|mlt)(?:\.gz|\.br)?)?)$/;
const USUAL_ENDINGS = ['.pbf', '.mvt', '.mlt', '.pbf.gz', '.mvt.gz', '.mlt.gz'];
const NUMBER = /^(0|[1-9]\d*)$/;

type Read = (path: string) => Promise<Uint8Array>;

interface TileFile {
  zoom: number;
  x: number;
  row: number;
  ending: string;
}

export async function openFolder(folder: string, warn: Warn): Promise<Tileset> {
  const zooms = (await numberedFolders(folder)).filter((zoom) => isTile(zoom, 0, 0));
  const [first, last] = [await firstFileOf(folder, zooms), await firstFileOf(folder, zooms.toReversed())];
  const metadata = await readMetadata(folder, warn);
  if (!first && (zooms.length > 0 || metadata.maxzoom === undefined)) {
    throw badTileset(folder, 'the folder has no z/x/y tiles');
  }
  const endings = [...new Set([...USUAL_ENDINGS, first?.ending ?? '.pbf'])];
  const isTms = metadata.scheme === 'tms' && (!last || countsFromSouth(metadata, last.zoom, last.row) !== false);
  const turn = (zoom: number, row: number): number => (isTms ? flipRow(zoom, row) : row);

  const tile = async (zoom: number, x: number, y: number, read: Read = readFile): Promise<Stored | undefined> => {
    for (const ending of isTile(zoom, x, y) ? endings : []) {
      const bytes = await ifThere(join(folder, `${zoom}/${x}/${turn(zoom, y)}${ending}`), read);
      if (bytes) return { bytes, compression: sniffCompression(bytes, ending.split('.').at(-1)) };
    }
    return undefined;
  };
  return {
    ...zoomsOf(metadata, first && last && [first.zoom, last.zoom], warn),
    container: 'folder',
    // A folder may have no metadata to tell its format.
    format: first?.ending.includes('.mlt') ? 'mlt' : formatIn(metadata),
    metadata,
    async *tiles(zoom) {
      for await (const { x, row } of filesOf(folder, zoom)) {
        const stored = await tile(zoom, x, turn(zoom, row));
        if (stored) yield { x, y: turn(zoom, row), ...stored };
      }
    },
    runs: (zoom, ranges) =>
      runsInOrder(zoom, ranges, {
        // In a pass over all tiles, the turns of the event loop would take longer than the reads.
        tileAt: (x, y) => tile(zoom, x, y, async (path) => readFileSync(path)),
        async list(square, visit) {
          for await (const { x, row, ending } of filesOf(folder, zoom, square)) {
            if (!endings.includes(ending)) endings.push(ending);
            if (!visit(x, turn(zoom, row))) return;
          }
        },
      }),
    tile: (zoom, x, y) => tile(zoom, x, y),
    close: async () => {},
  };
}

async function firstFileOf(folder: string, zooms: number[]): Promise<TileFile | undefined> {
  for (const zoom of zooms) for await (const file of filesOf(folder, zoom)) return file;
  return undefined;
}

/** One file for each tile, though it may be there under several endings. */
async function* filesOf(
  folder: string,
  zoom: number,
  columns?: Pick<TileRange, 'minX' | 'maxX'>,
): AsyncIterable<TileFile> {
  for (const x of await numberedFolders(join(folder, `${zoom}`))) {
    if (columns && (x < columns.minX || x > columns.maxX)) continue;
    const entries = await ifThere(join(folder, `${zoom}/${x}`), (path) => readdir(path, { withFileTypes: true }));
    const files = new Map<number, TileFile>();
    for (const entry of entries ?? []) {
      const [, digits, ending] = TILE_FILE.exec(entry.name) ?? [];
      const row = Number(digits);
      if (isTile(zoom, x, row) && !entry.isDirectory()) files.set(row, { zoom, x, row, ending });
    }
    yield* [...files.values()].sort((a, b) => a.row - b.row);
  }
}

async function numberedFolders(folder: string): Promise<number[]> {
  const names = (await ifThere(folder, (path) => readdir(path))) ?? [];
  return names
    .filter((name) => NUMBER.test(name))
    .map(Number)
    .sort((a, b) => a - b);
}

async function readMetadata(folder: string, warn: Warn): Promise<Record<string, unknown>> {
  for (const name of [TILEJSON_FILE, METADATA_FILE]) {
    const text = await ifThere(join(folder, name), (path) => readFile(path, 'utf8'));
    const recorded = parseMetadata(text ?? '', name, warn);
    if (recorded) return asTileJson(recorded, warn);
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
