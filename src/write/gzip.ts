import { gzipSync } from 'node:zlib';

/** The default, 6, takes twice as long on large tiles to save 0.3%. */
const LEVEL = 5;

/** With these the result fits in one buffer, where zlib would take 16 KB at a time, even for the smallest tile. */
const SPARE_BYTES = 100;

const SYSTEM_BYTE = 9;
const UNKNOWN_SYSTEM = 255;

/** Gzips, leaving out the header's mark of the operating system, which would make the bytes depend on it. */
export function gzip(bytes: Uint8Array): Uint8Array {
  const zipped = gzipSync(bytes, { level: LEVEL, chunkSize: bytes.length + SPARE_BYTES });
  zipped[SYSTEM_BYTE] = UNKNOWN_SYSTEM;
  return zipped;
}
