import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { inOrder } from '../../../../src/node/build/threads/in-order.ts';
import { seeded } from '../../../support/seeded.js';

/** Works on so many items, which take random times. */
async function simulate(length, ahead, seed, failing = []) {
  const random = seeded(seed);
  const results = [];
  let started = 0;
  let mostAhead = 0;
  const work = async (item) => {
    mostAhead = Math.max(mostAhead, ++started - results.length);
    for (let turns = 20 * random() ** 3; turns > 0; turns--) await nextTurn();
    if (failing.includes(item)) throw new Error(`item ${item}`);
    return item;
  };
  for await (const result of inOrder([...Array(length).keys()], ahead, work)) results.push(result);
  return { results, mostAhead };
}

test('every result comes once and in order, whatever the timing, and no more than allowed are ahead', async () => {
  for (let seed = 0; seed < 60; seed++) {
    const ahead = 1 + (seed % 7);
    const { results, mostAhead } = await simulate(seed, ahead, seed);
    expect(results).toEqual([...Array(seed).keys()]);
    // One more has been finished, and is being handed over.
    expect(mostAhead).toBe(Math.min(seed, ahead + 1));
  }
});

test('work starts before the first result is asked for', () => {
  const started = [];
  inOrder([1, 2, 3], 2, async (item) => started.push(item));
  expect(started).toEqual([1, 2]);
});

test('of several failures the first in order is told, and the others go quietly', async () => {
  for (let seed = 0; seed < 10; seed++) await expect(simulate(9, 9, seed, [3, 4, 7])).rejects.toThrow('item 3');
});
