import { expect, test } from 'vitest';
import { brokenPromises } from '../support/promise.js';
import { RANDOM_MAPS } from '../support/random-maps.js';
import { seeded } from '../support/shapes.js';

/** `SEEDS=2000 npm test` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 25);

test.for(Object.keys(RANDOM_MAPS))('the promise holds on random maps: %s', { timeout: 5000 * SEEDS }, (kind) => {
  const faults = [];
  for (let seed = 0; seed < SEEDS && faults.length < 5; seed++) {
    faults.push(...brokenPromises(RANDOM_MAPS[kind](seeded(seed))).map((fault) => `seed ${seed}: ${fault}`));
  }
  expect(faults).toEqual([]);
});

test.for(Object.keys(RANDOM_MAPS))(
  'what is left of it holds in independent layers: %s',
  { timeout: 5000 * SEEDS },
  (kind) => {
    const faults = [];
    for (let seed = 0; seed < SEEDS / 2 && faults.length < 5; seed++) {
      const layers = { alone: featuresOf(kind, seed), shared: seed % 2 ? featuresOf(kind, seed + 1) : [] };
      const broken = brokenPromises(layers, { layers: { alone: { independent: true } } });
      faults.push(...broken.map((fault) => `seed ${seed}: ${fault}`));
    }
    expect(faults).toEqual([]);
  },
);

function featuresOf(kind, seed) {
  const map = RANDOM_MAPS[kind](seeded(seed));
  return Array.isArray(map) ? map : Object.values(map).flat();
}
