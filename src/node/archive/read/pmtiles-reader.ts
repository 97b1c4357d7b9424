import { type FileHandle, open } from 'node:fs/promises';
import {
  bytesToHeader,
  type Entry,
  findTile,
  type Header,
  readVarint,
  TileType,
  tileIdToZxy,
  zxyToTileId,
} from 'pmtiles';
import {
  badTileset,
  type Compression,
  decompress,
  isTile,
  type Stored,
  type StoredTile,
  sniffCompression,
  type Tileset,
} from './tileset.ts';

const HEADER_BYTES = 127;
export const PMTILES_MAGIC = 'PMTiles';
/** By their numbers in the header, where 0 is "not known". */
const COMPRESSIONS: (Compression | undefined)[] = [undefined, 'none', 'gzip', 'brotli'];
/** Directories below the root. The reference reader follows no more. */
const MOST_LEVELS = 3;
const DIRECTORIES_KEPT = 64;

export async function openPmtiles(path: string): Promise<Tileset> {
  const file = await open(path);
  try {
    const archive = new PmtilesReader(path, file, await readHeader(path, file));
    await archive.readMetadata();
    return archive;
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function readHeader(path: string, file: FileHandle): Promise<Header> {
  const bytes = new Uint8Array(HEADER_BYTES);
  const { bytesRead } = await file.read(bytes, 0, HEADER_BYTES, 0);
  if (bytes[PMTILES_MAGIC.length] !== 3) {
    throw badTileset(path, 'the archive is of another version than PMTiles 3; convert it');
  }
  const header = bytesToHeader(bytes.buffer);
  const end = Math.max(
    header.rootDirectoryOffset + header.rootDirectoryLength,
    header.jsonMetadataOffset + header.jsonMetadataLength,
    header.leafDirectoryOffset + (header.leafDirectoryLength ?? 0),
    header.tileDataOffset + (header.tileDataLength ?? 0),
  );
  if (bytesRead < HEADER_BYTES || end > (await file.stat()).size) {
    throw badTileset(path, 'the archive is cut short; copy or build it again');
  }
  if (![TileType.Mvt, TileType.Mlt, TileType.Unknown].includes(header.tileType)) {
    throw badTileset(path, 'the archive holds other tiles than Mapbox Vector Tiles or MapLibre Tiles');
  }
  if (Math.max(header.tileCompression, header.internalCompression) >= COMPRESSIONS.length) {
    throw badTileset(path, 'the archive is compressed otherwise than with gzip or Brotli');
  }
  return header;
}

class PmtilesReader implements Tileset {
  readonly container = 'pmtiles';
  readonly format: Tileset['format'];
  readonly minZoom: number;
  readonly maxZoom: number;
  metadata: Record<string, unknown> = {};
  private readonly path: string;
  private readonly file: FileHandle;
  private readonly header: Header;
  private readonly directories = new Map<number, Entry[]>();

  constructor(path: string, file: FileHandle, header: Header) {
    this.path = path;
    this.file = file;
    this.header = header;
    this.format = header.tileType === TileType.Mlt ? 'mlt' : 'mvt';
    this.minZoom = header.minZoom;
    this.maxZoom = header.maxZoom;
  }

  async readMetadata(): Promise<void> {
    const { jsonMetadataOffset: offset, jsonMetadataLength: length, minLon, minLat, maxLon, maxLat } = this.header;
    const parse = (bytes: Uint8Array) => JSON.parse(new TextDecoder().decode(bytes));
    const recorded = length === 0 ? {} : await this.readPart('metadata', offset, length, parse);
    this.metadata = {
      ...recorded,
      minzoom: this.minZoom,
      maxzoom: this.maxZoom,
      bounds: [minLon, minLat, maxLon, maxLat],
    };
  }

  async *tiles(zoom: number): AsyncIterable<StoredTile> {
    const firstId = (4 ** zoom - 1) / 3;
    const endId = firstId + 4 ** zoom;
    const contents = new Map<number, Stored>();
    for await (const entry of this.entriesBetween(firstId, endId, await this.root(), 0)) {
      const stored = contents.get(entry.offset) ?? (await this.readTile(entry));
      contents.set(entry.offset, stored);
      for (let id = Math.max(firstId, entry.tileId); id < Math.min(endId, entry.tileId + entry.runLength); id++) {
        const [, x, y] = tileIdToZxy(id);
        yield { x, y, ...stored };
      }
    }
  }

  async tile(zoom: number, x: number, y: number): Promise<Stored | undefined> {
    if (!isTile(zoom, x, y)) return undefined;
    const id = zxyToTileId(zoom, x, y);
    let entry = findTile(await this.root(), id);
    for (let level = 1; entry?.runLength === 0; level++) entry = findTile(await this.leaf(entry, level), id);
    return entry ? this.readTile(entry) : undefined;
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private async *entriesBetween(firstId: number, endId: number, entries: Entry[], level: number): AsyncIterable<Entry> {
    for (const [i, entry] of entries.entries()) {
      if (entry.tileId >= endId) return;
      if (entry.runLength > 0) {
        if (entry.tileId + entry.runLength > firstId) yield entry;
      } else if ((entries[i + 1]?.tileId ?? Infinity) > firstId) {
        yield* this.entriesBetween(firstId, endId, await this.leaf(entry, level + 1), level + 1);
      }
    }
  }

  private root(): Promise<Entry[]> {
    return this.directory(this.header.rootDirectoryOffset, this.header.rootDirectoryLength);
  }

  private leaf({ offset, length }: Entry, level: number): Promise<Entry[]> {
    if (level > MOST_LEVELS || offset + length > (this.header.leafDirectoryLength ?? 0))
      throw this.damaged('directory');
    return this.directory(this.header.leafDirectoryOffset + offset, length);
  }

  private async directory(offset: number, length: number): Promise<Entry[]> {
    const entries = this.directories.get(offset) ?? (await this.readPart('directory', offset, length, parseDirectory));
    if (this.directories.size >= DIRECTORIES_KEPT) this.directories.clear();
    this.directories.set(offset, entries);
    return entries;
  }

  private async readTile({ offset, length }: Entry): Promise<Stored> {
    if (offset + length > (this.header.tileDataLength ?? 0)) throw this.damaged('directory');
    return this.read(this.header.tileDataOffset + offset, length, COMPRESSIONS[this.header.tileCompression]);
  }

  private async readPart<T>(name: string, offset: number, length: number, parse: (bytes: Uint8Array) => T): Promise<T> {
    const stored = await this.read(offset, length, COMPRESSIONS[this.header.internalCompression]);
    try {
      return parse(decompress(stored));
    } catch (cause) {
      throw this.damaged(name, cause);
    }
  }

  private async read(offset: number, length: number, compression: Compression | undefined): Promise<Stored> {
    const bytes = new Uint8Array(length);
    const { bytesRead } = await this.file.read(bytes, 0, length, offset);
    if (bytesRead < length) throw badTileset(this.path, 'the archive was cut short while it was open');
    return { bytes, compression: compression ?? sniffCompression(bytes) };
  }

  private damaged(part: string, cause?: unknown): Error {
    return badTileset(this.path, `the archive's ${part} is damaged; copy or build it again`, cause);
  }
}

/** A count, and then four columns of varints: steps in tile id, run lengths, lengths, and offsets. */
function parseDirectory(buf: Uint8Array): Entry[] {
  const cursor = { buf, pos: 0 };
  const count = readVarint(cursor);
  if (4 * count > buf.length) throw new Error('more entries than bytes');
  const entries = Array.from({ length: count }, () => ({ tileId: 0, runLength: 0, length: 0, offset: 0 }));
  for (const [i, entry] of entries.entries()) entry.tileId = (entries[i - 1]?.tileId ?? 0) + readVarint(cursor);
  for (const entry of entries) entry.runLength = readVarint(cursor);
  for (const entry of entries) entry.length = readVarint(cursor);
  for (const [i, entry] of entries.entries()) {
    // Offsets are stored plus one, and 0 means "straight after the entry before".
    const stored = readVarint(cursor);
    entry.offset = stored === 0 ? entries[i - 1].offset + entries[i - 1].length : stored - 1;
  }
  return entries;
}
