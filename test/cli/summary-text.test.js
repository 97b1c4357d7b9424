import { expect, test } from 'vitest';
import { warningsOf } from '../../src/cli/summary-text.ts';
import { noNotices } from '../../src/project/source.ts';

function warningsFor(sizes, options = {}) {
  const zooms = sizes.map((bytes, zoom) => ({ zoom, largestTile: bytes && { x: zoom, y: 0, bytes } }));
  return warningsOf({ warnings: [], notices: noNotices(), concessions: [], zooms }, options);
}

test('one warning names the largest tile over 500 kB, and every zoom that has one', () => {
  expect(warningsFor([500_001, 1_200_000, 500_000, undefined])).toEqual([
    expect.stringMatching(/at zooms 0, 1 is 1\/1\/0, with 1.2 MB/),
  ]);
});

test('there is no warning at 500 kB, nor where the user has set a limit', () => {
  expect(warningsFor([500_000])).toEqual([]);
  expect(warningsFor([900_000], { maxTileBytes: 1e6 })).toEqual([]);
});
