import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MOST_PREPARING_THREADS } from '../../src/node/spill/memory-plan.ts';
import { inOrder } from '../../src/node/threads/schedule.ts';
import { seeded } from '../support/seeded.js';

/** Runs zooms of so many batches each, whose tasks take random times. */
async function simulate(batchCounts, threads, seed, failsAt) {
  const random = seeded(seed);
  const now = { running: 0, preparing: 0, unwritten: 0 };
  const most = { ...now };
  const count = (names, step) => {
    for (const name of names) {
      now[name] += step;
      most[name] = Math.max(most[name], now[name]);
    }
  };
  const started = [];
  const perform = async (name, kinds) => {
    started.push(name);
    count(kinds, 1);
    for (let turns = 20 * random() ** 3; turns > 0; turns--) await nextTurn();
    count(kinds, -1);
    if (name === failsAt) throw new Error(name);
  };
  const draw = async (name) => {
    count(['unwritten'], 1);
    await perform(name, ['running']);
    return { name };
  };
  const prepare = async (batches, zoom) => {
    await perform(`${zoom}`, ['running', 'preparing']);
    return Array.from({ length: batches }, (_, n) => () => draw(`${zoom}/${n}`));
  };
  const written = [];
  const preparations = batchCounts.map((batches, zoom) => () => prepare(batches, zoom));
  for await (const { name } of inOrder(preparations, threads)) {
    written.push(name);
    count(['unwritten'], -1);
  }
  return { written, started, most };
}

test('every batch comes once and in order, whatever the threads and their timing', async () => {
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const threads = [2, 3, 4, 24][seed % 4];
    const batchCounts = Array.from({ length: 1 + (seed % 15) }, () => Math.floor(70 * random() ** 4));
    const { written, started, most } = await simulate(batchCounts, threads, seed);
    expect(written).toEqual(batchCounts.flatMap((length, zoom) => Array.from({ length }, (_, n) => `${zoom}/${n}`)));
    expect(started).toHaveLength(written.length + batchCounts.length);
    expect(most.running).toBeLessThanOrEqual(threads);
    expect(most.preparing).toBeLessThanOrEqual(MOST_PREPARING_THREADS);
  }
});

test('the results that wait for the writer do not grow with the build', async () => {
  const { most, started } = await simulate([1, 1, 2, 30, 300, 1000], 2, 1);
  expect(most.unwritten).toBeLessThan(100);
  expect(started.indexOf('4'), 'a large last zoom is the only one out of turn').toBeGreaterThan(started.indexOf('3'));
});

test.for(['0', '2', '3', '1/0', '3/4'])('the failure of task %s ends the run', async (name) => {
  await expect(simulate([1, 2, 3, 5], 2, 1, name)).rejects.toThrow(name);
});
