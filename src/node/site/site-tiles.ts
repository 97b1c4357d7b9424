// A site's tiles are one PMTiles archive for each tileset, or else a file for each tile.
import { createReadStream, createWriteStream } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { bytesToHeader, Compression } from 'pmtiles';
import { openTileset, type Tileset } from '../archive/read/open-tileset.ts';
import { HEADER_BYTES } from '../archive/write/pmtiles-header.ts';
import { merge } from '../tools/merge.ts';
import type { MapTileset } from './model/description.ts';
import { listOfTiles } from './model/tile-list.ts';
import { TILES_FOLDER } from './site-folder.ts';

interface Copying {
  tileset: Tileset;
  path: string;
  target: string;
  rangeRequests: boolean;
  signal?: AbortSignal;
  onWarning(message: string): void;
}

const LIST_FILE = 'list.json';
const ENDINGS = { mvt: 'pbf', mlt: 'mlt' };

/** Where the tiles of `names[index]` go in the site. The file's name needs no escaping on any host or disk. */
export function placeOfTiles(names: string[], index: number, { format }: Tileset, rangeRequests: boolean) {
  const plain = names.map((name) => name.replace(/[^a-z\d-]+/gi, '-').toLowerCase());
  const name = plain.indexOf(plain[index]) === index ? plain[index] : `${plain[index]}_${index + 1}`;
  const path = `${TILES_FOLDER}/${name}${rangeRequests ? '.pmtiles' : ''}`;
  const urls: Pick<MapTileset, 'tileUrl' | 'tileListUrl'> = rangeRequests
    ? { tileUrl: `pmtiles://${path}/{z}/{x}/{y}` }
    : { tileUrl: `${path}/{z}/{x}/{y}.${ENDINGS[format]}`, tileListUrl: `${path}/${LIST_FILE}` };
  return { path, urls };
}

export async function copyTiles({ tileset, path, target, rangeRequests, signal, onWarning }: Copying): Promise<void> {
  if (rangeRequests && (await browsersCanRead(tileset, path))) {
    return pipeline(createReadStream(path), createWriteStream(target), { signal });
  }
  // Files are not gzipped, as a static host would not say so.
  await merge({ tilesets: [path], output: target, gzip: rangeRequests, signal, onWarning });
  if (!rangeRequests) await writeTileList(target);
}

/** They can undo gzip alone, and believe the header. */
async function browsersCanRead(tileset: Tileset, path: string): Promise<boolean> {
  if (tileset.container !== 'pmtiles') return false;
  const [file, bytes] = [await open(path), new Uint8Array(HEADER_BYTES)];
  await file.read(bytes, 0, HEADER_BYTES, 0).finally(() => file.close());
  const { internalCompression, tileCompression } = bytesToHeader(bytes.buffer);
  const readable: Partial<Record<Compression, string>> = { [Compression.None]: 'none', [Compression.Gzip]: 'gzip' };
  for await (const { compression } of tileset.tiles(tileset.minZoom)) {
    return internalCompression in readable && readable[tileCompression] === compression;
  }
  return false;
}

async function writeTileList(folder: string): Promise<void> {
  const written = await openTileset(folder);
  const tileIds: number[] = [];
  for (let zoom = written.minZoom; zoom <= written.maxZoom; zoom++) {
    for await (const { tileId, count } of written.runs(zoom)) for (let n = 0; n < count; n++) tileIds.push(tileId + n);
  }
  await written.close();
  await writeFile(join(folder, LIST_FILE), JSON.stringify(listOfTiles(tileIds)));
}
