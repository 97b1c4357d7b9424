import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { OnDemandTiler } from '../../../../src/core/tiler/on-demand.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { expectSameInPieces } from '../../../support/in-pieces.js';
import { brokenPromises, keyed } from '../../../support/promise.js';
import { closeBands, RANDOM_MAPS } from '../../../support/random-maps.js';
import { seeded } from '../../../support/shapes.js';
import { sourceOf, tilesOfRuns } from '../../../support/verify.js';

/** `SEEDS=1000 npx vitest run compact/random` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 12);
const MAPS = { ...RANDOM_MAPS, closeBands };
const VARIANTS = [
  { compact: true },
  { compact: true, pixelRatio: 2 },
  { compact: true, topology: 'detours' },
  { compact: true, independent: true },
  { extent: 1024 },
  { extent: 4096 },
];

test.for(Object.keys(MAPS))('the promise holds for compacted tiles: %s', { timeout: 5000 * SEEDS }, (kind) => {
  const faults = [];
  for (let seed = 0; seed < SEEDS && faults.length < 5; seed++) {
    const broken = brokenPromises(MAPS[kind](seeded(seed)), VARIANTS[seed % 2 ? (seed >> 1) % VARIANTS.length : 0]);
    faults.push(...broken.map((fault) => `seed ${seed}: ${fault}`));
  }
  expect(faults).toEqual([]);
});

test('close borders are compacted alike in pieces', { timeout: 20_000 * SEEDS }, async () => {
  for (let seed = 0; seed < SEEDS / 4; seed++) {
    const pieces = await expectSameInPieces(closeBands(seeded(seed)), { compact: true }, `seed ${seed}`);
    expect(pieces).toBeGreaterThan(1);
  }
});

test('close borders are compacted alike in tiles on demand', { timeout: 5000 * SEEDS }, () => {
  const options = checkOptions({ compact: true, maxZoom: 10 });
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const tiler = createTiler(sourceOf(keyed(closeBands(seeded(seed))), options), options);
    for (const zoom of [3, 4, 5, 6, 7, 8]) {
      const tiles = new OnDemandTiler(tiler, 1);
      for (const { x, y, bytes } of tilesOfRuns(tiler.runs(zoom))) {
        expect(Buffer.compare(tiles.bytes(zoom, x, y), bytes), `seed ${seed}, tile ${zoom}/${x}/${y}`).toBe(0);
      }
    }
  }
});
