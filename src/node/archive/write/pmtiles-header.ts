import type { Metadata } from '../tilejson.ts';

export const HEADER_BYTES = 127;

const VERSION = 3;
const NO_COMPRESSION = 1;
const GZIP = 2;
const TILE_TYPES = { mvt: 1, mlt: 6 };

export type Section = [offset: number, byteLength: number];

export interface Layout {
  root: Section;
  metadata: Section;
  leaves: Section;
  tiles: Section;
  tileCount: number;
  entryCount: number;
  contentCount: number;
  tilesAreGzipped: boolean;
}

/** The header of a clustered PMTiles 3 archive, whose directories and metadata are gzipped. */
export function encodeHeader(layout: Layout, metadata: Metadata): Uint8Array {
  const { minzoom, maxzoom, bounds, center, encoding } = metadata;
  const header = Buffer.alloc(HEADER_BYTES);
  let at = header.write('PMTiles');
  const putBytes = (...values: number[]): void => {
    for (const value of values) at = header.writeUInt8(value, at);
  };
  const putCounts = (...values: number[]): void => {
    for (const value of values) at = header.writeBigUInt64LE(BigInt(value), at);
  };
  const putDegrees = (...values: number[]): void => {
    for (const value of values) at = header.writeInt32LE(Math.round(value * 1e7), at);
  };
  const isClustered = 1;
  const [longitude, latitude, zoom] = center;

  putBytes(VERSION);
  putCounts(...layout.root, ...layout.metadata, ...layout.leaves, ...layout.tiles);
  putCounts(layout.tileCount, layout.entryCount, layout.contentCount);
  putBytes(
    isClustered,
    GZIP,
    layout.tilesAreGzipped ? GZIP : NO_COMPRESSION,
    TILE_TYPES[encoding ?? 'mvt'],
    minzoom,
    maxzoom,
  );
  putDegrees(...bounds);
  putBytes(zoom);
  putDegrees(longitude, latitude);
  return header;
}
