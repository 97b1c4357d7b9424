import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MOST_PREPARING_THREADS } from '../../../../src/node/build/pieces/memory-plan.ts';
import { inOrder } from '../../../../src/node/build/threads/in-order.ts';
import { seeded } from '../../../support/seeded.js';

/** Runs zooms of so many batches each, whose tasks take random times. */
async function simulate(batchCounts, threads, seed, failsAt) {
  const random = seeded(seed);
  const now = { preparing: 0, unrounded: 0, unwritten: 0 };
  const most = { ...now };
  const count = (names, step) => {
    for (const name of names) {
      now[name] += step;
      most[name] = Math.max(most[name], now[name]);
    }
  };
  const started = [];
  const ended = new Set();
  const busyThreads = new Set();
  const perform = async (name, kinds, thread) => {
    expect(thread >= 0 && thread < threads && !busyThreads.has(thread), `${name} has an idle thread`).toBe(true);
    started.push({ name, thread, after: new Set(ended) });
    busyThreads.add(thread);
    count(kinds, 1);
    for (let turns = 20 * random() ** 3; turns > 0; turns--) await nextTurn();
    count(kinds, -1);
    busyThreads.delete(thread);
    ended.add(name);
    if (name === failsAt) throw new Error(name);
  };
  const draw = async (name, thread) => {
    count(['unwritten'], 1);
    await perform(name, [], thread);
    return { name };
  };
  const zooms = batchCounts.map((batches, zoom) => ({
    draft: (thread) => perform(`draft ${zoom}`, [], thread),
    simplify: (thread) => {
      count(['unrounded'], 1);
      return perform(`simplify ${zoom}`, ['preparing'], thread);
    },
    round: async (thread) => {
      await perform(`round ${zoom}`, ['preparing'], thread);
      count(['unrounded'], -1);
      return Array.from({ length: batches }, (_, n) => (drawer) => draw(`${zoom}/${n}`, drawer));
    },
  }));
  const written = [];
  for await (const { name } of inOrder(zooms, threads)) {
    written.push(name);
    count(['unwritten'], -1);
  }
  return { written, started, most };
}

async function* variedRuns() {
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const batchCounts = Array.from({ length: 1 + (seed % 15) }, () => Math.floor(70 * random() ** 4));
    yield { batchCounts, ...(await simulate(batchCounts, [2, 3, 4, 24][seed % 4], seed)) };
  }
}

test('every batch comes once and in order, whatever the threads and their timing', async () => {
  for await (const { batchCounts, written, started, most } of variedRuns()) {
    expect(written).toEqual(batchCounts.flatMap((length, zoom) => Array.from({ length }, (_, n) => `${zoom}/${n}`)));
    expect(started.filter(({ name }) => !name.startsWith('draft'))).toHaveLength(
      written.length + 2 * batchCounts.length,
    );
    expect(new Set(started.map(({ name }) => name)).size).toBe(started.length);
    expect(most.preparing).toBeLessThanOrEqual(MOST_PREPARING_THREADS);
  }
});

test('each step of a zoom waits for the one before, though a draft may be left out', async () => {
  const drafted = [0, 0];
  for await (const { batchCounts, started } of variedRuns()) {
    const find = (wanted) => started.find(({ name }) => name === wanted);
    for (const zoom of batchCounts.keys()) {
      const isDrafted = find(`draft ${zoom}`) !== undefined;
      expect(find(`simplify ${zoom}`).after.has(`draft ${zoom}`)).toBe(isDrafted);
      expect(find(`round ${zoom}`).after.has(`simplify ${zoom}`)).toBe(true);
      drafted[Number(isDrafted)]++;
    }
  }
  expect(Math.min(...drafted)).toBeGreaterThan(100);
});

test('the results that wait for the writer do not grow with the build', async () => {
  const { most, started } = await simulate([1, 1, 2, 30, 300, 1000], 2, 1);
  const turnOf = (zoom) => started.findIndex(({ name }) => name === `round ${zoom}`);
  expect(most.unwritten).toBeLessThan(100);
  expect(turnOf(4), 'a large last zoom is the only one out of turn').toBeGreaterThan(turnOf(3));
});

test('nor do the zooms that wait to be rounded', async () => {
  const { most } = await simulate(Array(23).fill(60), 2, 1);
  expect(most.unrounded).toBeLessThan(12);
});

test('with one batch to draw, the thread that simplifies never draws', async () => {
  for (let seed = 0; seed < 20; seed++) {
    const { started } = await simulate([0, 0, 0, 1], 2, seed);
    const threadOf = (wanted) => started.find(({ name }) => name === wanted).thread;
    expect([threadOf('simplify 3'), threadOf('3/0')]).toEqual([0, 1]);
  }
});

test.for(['draft 0', 'simplify 3', 'round 0', 'round 2', '1/0', '3/4'])(
  'the failure of %s ends the run',
  async (name) => {
    await expect(simulate([1, 2, 3, 5], 2, 1, name)).rejects.toThrow(name);
  },
);
