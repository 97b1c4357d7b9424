// A site's tiles are one PMTiles archive for each tileset, or else a file for each tile.
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, open, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { bytesToHeader, Compression, tileIdToZxy, zxyToTileId } from 'pmtiles';
import { gzip } from '../archive/gzip.ts';
import { decompress, type Stored, type Tileset } from '../archive/read/open-tileset.ts';
import { badTileset } from '../archive/read/tileset.ts';
import { HEADER_BYTES } from '../archive/write/pmtiles-header.ts';
import { PmtilesWriter } from '../archive/write/pmtiles-writer.ts';
import type { MapTileset, TilesetFacts } from './model/description.ts';
import { listOfTiles } from './model/tile-list.ts';
import { TILES_FOLDER } from './site-folder.ts';

interface Copying {
  tileset: Tileset;
  path: string;
  facts: TilesetFacts;
  target: string;
  rangeRequests: boolean;
  signal?: AbortSignal;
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

export async function copyTiles(copying: Copying): Promise<void> {
  const { path, target, rangeRequests, signal } = copying;
  if (!rangeRequests) await writeTileFiles(copying);
  else if (await browsersCanRead(copying))
    await pipeline(createReadStream(path), createWriteStream(target), { signal });
  else await writeArchive(copying);
}

/** They can undo gzip alone, and believe the header. */
async function browsersCanRead({ tileset, path }: Copying): Promise<boolean> {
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

async function writeArchive(copying: Copying): Promise<void> {
  const { tileset, facts, target, signal } = copying;
  const { minZoom, maxZoom, extent, bounds = [-180, extent[1], 180, extent[3]], center, attribution } = facts;
  const pause = async (): Promise<void> => signal?.throwIfAborted();
  const writer = new PmtilesWriter(target, { gzip: true, tileFormat: tileset.format, attribution, pause });
  try {
    for await (const { zoom, tileId, stored, plain } of tilesInOrder(copying)) {
      writer.add({ zoom, tileId, count: 1, bytes: stored.compression === 'gzip' ? stored.bytes : gzip(plain) });
    }
    const layers = facts.layers.map(({ name, minZoom, maxZoom, properties }) => {
      const fields = properties.map((property) => [property.name, property.quantiles ? 'Number' : 'String']);
      return { name, minZoom, maxZoom, fields: Object.fromEntries(fields) };
    });
    await writer.finish({ minZoom, maxZoom, bounds, center: [...center, minZoom], layers });
  } finally {
    writer.close();
  }
}

/** They are not gzipped, as a static host would not say so. */
async function writeTileFiles(copying: Copying): Promise<void> {
  const { tileset, target } = copying;
  const tileIds: number[] = [];
  await mkdir(target);
  for await (const { tileId, plain } of tilesInOrder(copying)) {
    const file = join(target, `${tileIdToZxy(tileId).join('/')}.${ENDINGS[tileset.format]}`);
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, plain);
    tileIds.push(tileId);
  }
  await writeFile(join(target, LIST_FILE), JSON.stringify(listOfTiles(tileIds)));
}

async function* tilesInOrder({ tileset, path, signal }: Copying) {
  for (let zoom = tileset.minZoom; zoom <= tileset.maxZoom; zoom++) {
    const tileIds: number[] = [];
    for await (const { x, y } of tileset.tiles(zoom)) tileIds.push(zxyToTileId(zoom, x, y));
    for (const [n, tileId] of Float64Array.from(tileIds).sort().entries()) {
      // MBTiles is read without a pause, in which a signal could arrive.
      if (n % 256 === 0) await new Promise(setImmediate);
      signal?.throwIfAborted();
      const address = tileIdToZxy(tileId);
      const stored = await tileset.tile(...address);
      if (stored?.bytes.length) yield { zoom, tileId, stored, plain: unpack(stored, path, address) };
    }
  }
}

function unpack(stored: Stored, path: string, address: number[]): Uint8Array {
  try {
    return decompress(stored);
  } catch (cause) {
    throw badTileset(path, `tile ${address.join('/')} is damaged: ${(cause as Error).message}; build it again`, cause);
  }
}
