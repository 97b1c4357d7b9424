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
