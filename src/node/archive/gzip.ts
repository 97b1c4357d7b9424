import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';

/** The default, 6, takes over twice as long on large tiles to save about 1%. */
const LEVEL = 4;

/** zlib clears its window for each tile, so that is no larger than the tile and what zlib looks ahead. */
const LOOKAHEAD_BYTES = 262;
const MOST_WINDOW_BITS = 15;

/** With these the result fits in one buffer, where zlib would take 16 KB at a time, even for the smallest tile. */
const SPARE_BYTES = 100;

/** A small and a large tile, whose windows differ. */
const PROBE_NUMBERS = [100, 30_000];

const SYSTEM_BYTE = 9;
const UNKNOWN_SYSTEM = 255;

/** Gzips, leaving out the header's mark of the operating system, which would make the bytes depend on it. */
export function gzip(bytes: Uint8Array): Uint8Array {
  const windowBits = Math.min(MOST_WINDOW_BITS, 32 - Math.clz32(bytes.length + LOOKAHEAD_BYTES));
  const zipped = gzipSync(bytes, { level: LEVEL, windowBits, chunkSize: bytes.length + SPARE_BYTES });
  zipped[SYSTEM_BYTE] = UNKNOWN_SYSTEM;
  return zipped;
}

/**
 * Text that differs where two processes gzip differently. No version number tells that: Node may be linked with the
 * system's zlib, and its own may choose by the processor.
 */
export function gzipSignature(): string {
  const hash = createHash('sha256');
  for (const length of PROBE_NUMBERS) {
    const squares = Array.from({ length }, (_, n) => (n * n) % 9973);
    hash.update(gzip(Buffer.from(squares.join(''))));
  }
  return hash.digest('base64url');
}
