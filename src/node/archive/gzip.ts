import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';

/**
 * `strong` takes up to twice as long, and saves 1 to 4%. Level 9 saves no more. A low `memLevel` makes short blocks, each
 * with codes of its own, which suits a tile whose geometry and properties are unlike.
 */
const EFFORTS = { quick: { level: 4 }, strong: { level: 6, memLevel: 6 } };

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
export function gzip(bytes: Uint8Array, effort: keyof typeof EFFORTS = 'quick'): Uint8Array {
  const windowBits = Math.min(MOST_WINDOW_BITS, 32 - Math.clz32(bytes.length + LOOKAHEAD_BYTES));
  const zipped = gzipSync(bytes, { ...EFFORTS[effort], windowBits, chunkSize: bytes.length + SPARE_BYTES });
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
    const probe = Buffer.from(squares.join(''));
    hash.update(gzip(probe, 'quick')).update(gzip(probe, 'strong'));
  }
  return hash.digest('base64url');
}
