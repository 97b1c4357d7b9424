import { readSync } from 'node:fs';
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
import { runsWithin, type TileRange } from '../bbox.ts';
import { type Compression, decompress, type Stored, sniffCompression } from './compression.ts';
import { asTileJson, parseMetadata } from './metadata.ts';
import {
  badTileset,
  firstIdOf,
  formatIn,
  isTile,
  type StoredTile,
  type StoredTiles,
  type Tileset,
  type Warn,
  type ZoomRange,
  zoomsOf,
} from './tileset.ts';

const HEADER_BYTES = 127;
export const PMTILES_MAGIC = 'PMTiles';
/** By their numbers in the header, where 0 is "not known". */
const COMPRESSIONS: (Compression | undefined)[] = [undefined, 'none', 'gzip', 'brotli'];
/** Directories below the root. The reference reader follows no more. */
const MOST_LEVELS = 3;
const DIRECTORIES_KEPT = 64;

interface WantedIds {
  firstId: number;
  endId: number;
  /** Whether a leaf with the ids from one up to another is worth reading. */
  wantsLeaf?(from: number, to: number): boolean;
}

export async function openPmtiles(path: string, warn: Warn): Promise<Tileset> {
  const file = await open(path);
  try {
    const header = await readHeader(path, file);
    const archive = new PmtilesReader(path, file, header);
    const metadata = await archive.readMetadata(warn);
    // Damage to a directory is reported for the tiles that it hides, and is no reason to withhold the others.
    const found = await archive.findZooms().catch(() => undefined);
    const formats: Partial<Record<TileType, Tileset['format']>> = { [TileType.Mvt]: 'mvt', [TileType.Mlt]: 'mlt' };
    return {
      ...zoomsOf(metadata, found, warn),
      container: 'pmtiles',
      format: formats[header.tileType] ?? formatIn(metadata),
      metadata,
      tiles: (zoom) => archive.tiles(zoom),
      runs: (zoom, ranges) => archive.runs(zoom, ranges),
      tile: (zoom, x, y) => archive.tile(zoom, x, y),
      close: () => file.close(),
    };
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

class PmtilesReader {
  private readonly path: string;
  private readonly file: FileHandle;
  private readonly header: Header;
  private readonly directories = new Map<number, Entry[]>();

  constructor(path: string, file: FileHandle, header: Header) {
    this.path = path;
    this.file = file;
    this.header = header;
  }

  /** The header counts for more than the JSON, as it does for a map. */
  async readMetadata(warn: Warn): Promise<Record<string, unknown>> {
    const { jsonMetadataOffset: offset, jsonMetadataLength: length, ...header } = this.header;
    const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
    const passOver = (): string => {
      warn('its metadata cannot be unpacked, so it is passed over; copy or build it again');
      return '';
    };
    const text = length === 0 ? '' : await this.readPart('metadata', offset, length, decode).catch(passOver);
    const ofHeader = {
      minzoom: header.minZoom,
      maxzoom: header.maxZoom,
      bounds: [header.minLon, header.minLat, header.maxLon, header.maxLat],
      center: [header.centerLon, header.centerLat, header.centerZoom],
    };
    return asTileJson({ ...parseMetadata(text, 'its metadata', warn), ...ofHeader }, warn);
  }

  /** The zooms of the first and last tile, if there are any. */
  async findZooms(): Promise<ZoomRange | undefined> {
    const [first, last] = [await this.entryAtEnd(0), await this.entryAtEnd(-1)];
    return first && last && [tileIdToZxy(first.tileId)[0], tileIdToZxy(last.tileId + last.runLength - 1)[0]];
  }

  async *tiles(zoom: number): AsyncIterable<StoredTile> {
    const firstId = firstIdOf(zoom);
    const endId = firstId + 4 ** zoom;
    const contents = new Map<number, Stored>();
    for await (const entry of this.entriesBetween({ firstId, endId }, await this.root(), 0)) {
      const stored = contents.get(entry.offset) ?? (await this.readTile(entry));
      contents.set(entry.offset, stored);
      for (let id = Math.max(firstId, entry.tileId); id < Math.min(endId, entry.tileId + entry.runLength); id++) {
        const [, x, y] = tileIdToZxy(id);
        yield { x, y, ...stored };
      }
    }
  }

  async *runs(zoom: number, ranges?: TileRange[]): AsyncIterable<StoredTiles> {
    const [firstId, endId] = [firstIdOf(zoom), firstIdOf(zoom) + 4 ** zoom];
    const partsOf = (from: number, to: number): Iterable<{ tileId: number; count: number }> => {
      const run = { tileId: Math.max(firstId, from), count: Math.min(endId, to) - Math.max(firstId, from) };
      return ranges ? runsWithin(ranges, run) : [run];
    };
    const wantsLeaf = (from: number, to: number): boolean => !partsOf(from, to)[Symbol.iterator]().next().done;
    let reached = 0;
    for await (const entry of this.entriesBetween({ firstId, endId, wantsLeaf }, await this.root(), 0)) {
      if (entry.tileId < reached) throw this.damaged('directory');
      reached = entry.tileId + entry.runLength;
      let stored: Stored | undefined;
      for (const { tileId, count } of partsOf(entry.tileId, reached)) {
        stored ??= this.readTileNow(entry);
        yield { tileId, count, bytes: stored.bytes, compression: stored.compression };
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

  private async entryAtEnd(end: 0 | -1): Promise<Entry | undefined> {
    let entry = (await this.root()).at(end);
    for (let level = 1; entry?.runLength === 0; level++) entry = (await this.leaf(entry, level)).at(end);
    return entry;
  }

  private async *entriesBetween(wanted: WantedIds, entries: Entry[], level: number): AsyncIterable<Entry> {
    const { firstId, endId, wantsLeaf } = wanted;
    for (const [i, entry] of entries.entries()) {
      if (entry.tileId >= endId) return;
      if (entry.runLength > 0) {
        if (entry.tileId + entry.runLength > firstId) yield entry;
        continue;
      }
      const leafEnd = entries[i + 1]?.tileId ?? Infinity;
      if (leafEnd > firstId && wantsLeaf?.(entry.tileId, leafEnd) !== false) {
        yield* this.entriesBetween(wanted, await this.leaf(entry, level + 1), level + 1);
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

  private async readTile(entry: Entry): Promise<Stored> {
    return this.asStored(await this.read(this.positionOf(entry), entry.length));
  }

  /** For a pass over all tiles, where a turn of the event loop would take longer than the read. */
  private readTileNow(entry: Entry): Stored {
    const position = this.positionOf(entry);
    const bytes = Buffer.allocUnsafe(entry.length);
    if (readSync(this.file.fd, bytes, 0, entry.length, position) < entry.length) throw this.cutShort();
    return this.asStored(bytes);
  }

  private positionOf({ offset, length }: Entry): number {
    if (offset + length > (this.header.tileDataLength ?? 0)) throw this.damaged('directory');
    return this.header.tileDataOffset + offset;
  }

  private asStored(bytes: Uint8Array): Stored {
    const [stated, seen] = [COMPRESSIONS[this.header.tileCompression], sniffCompression(bytes)];
    // Converters from MBTiles may copy its tiles without a look at how they are compressed.
    return { bytes, compression: stated === 'brotli' || seen === 'none' ? (stated ?? seen) : seen };
  }

  private async readPart<T>(name: string, offset: number, length: number, parse: (bytes: Uint8Array) => T): Promise<T> {
    const bytes = await this.read(offset, length);
    const compression = COMPRESSIONS[this.header.internalCompression] ?? sniffCompression(bytes);
    try {
      return parse(decompress({ bytes, compression }));
    } catch (cause) {
      throw this.damaged(name, cause);
    }
  }

  private async read(offset: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    const { bytesRead } = await this.file.read(bytes, 0, length, offset);
    if (bytesRead < length) throw this.cutShort();
    return bytes;
  }

  private cutShort(): Error {
    return badTileset(this.path, 'the archive was cut short while it was open');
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
