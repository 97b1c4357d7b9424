import { brotliDecompressSync, constants, gunzipSync, inflateSync } from 'node:zlib';

export type Compression = 'none' | 'gzip' | 'zlib' | 'brotli';

/** Bytes as a tileset holds them. */
export interface Stored {
  bytes: Uint8Array;
  compression: Compression;
}

const DECOMPRESSORS = { gzip: gunzip, zlib: inflateSync, brotli: brotliDecompressSync };
/** The second byte of a MapLibre Tile whose first layer is short. */
const MLT_TAG = 1;
/** A damaged length is not believed past this many times the bytes. */
const MOST_INFLATION = 16;

export function decompress({ bytes, compression }: Stored): Uint8Array {
  return compression === 'none' ? bytes : DECOMPRESSORS[compression](bytes);
}

/** A gzip ends with its length. Without that, zlib takes 16 KB for the smallest tile, and a large one in many pieces. */
function gunzip(bytes: Uint8Array): Uint8Array {
  const end = bytes.length;
  const length = bytes[end - 4] | (bytes[end - 3] << 8) | (bytes[end - 2] << 16);
  return gunzipSync(bytes, { chunkSize: Math.min(length, MOST_INFLATION * end) + constants.Z_MIN_CHUNK });
}

/** For formats that do not say. Brotli has no mark, so only the `declared` name can tell it. */
export function sniffCompression(bytes: Uint8Array, declared?: unknown): Compression {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return 'gzip';
  if (bytes.length > 0 && (declared === 'br' || declared === 'brotli')) return 'brotli';
  return isZlib(bytes) ? 'zlib' : 'none';
}

/** By the header of RFC 1950. No MVT starts with one, but a MapLibre Tile with a first layer of 120 bytes does. */
function isZlib(bytes: Uint8Array): boolean {
  const [method, flags] = bytes;
  if ((method & 0x8f) !== 8 || (256 * method + flags) % 31 !== 0) return false;
  try {
    if (flags === MLT_TAG) inflateSync(bytes);
    return true;
  } catch {
    return false;
  }
}
