import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { gzip } from '../../../src/node/archive/gzip.ts';
import { seeded } from '../../support/seeded.js';

test.each([0, 1, 249, 250, 762, 5000, 32_000, 70_000])(
  'a tile of %i bytes comes back whole, and loses nothing by the size of its window',
  (length) => {
    const random = seeded(length);
    const bytes = Uint8Array.from({ length }, () => 256 * random());
    // The end repeats the start, which only a window as long as the tile can tell.
    bytes.copyWithin(length - (length >> 3), 0);
    const zipped = gzip(bytes);
    expect(Buffer.compare(gunzipSync(zipped), bytes)).toBe(0);
    expect(zipped.length).toBeLessThanOrEqual(gzipSync(bytes, { level: 4 }).length);
  },
);
