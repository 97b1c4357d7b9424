import { expect, test } from 'vitest';
import { TileQueue } from '../../plugin/tile-queue.ts';

/** Queues one task for each name. A task runs until its `finish` or `fail` is called. */
function queueOf(...names) {
  const queue = new TileQueue();
  const started = [];
  const jobs = names.map((name) => {
    const controller = new AbortController();
    const job = { cancel: () => controller.abort() };
    const task = () => new Promise((finish, fail) => started.push(name) && Object.assign(job, { finish, fail }));
    job.outcome = queue.run(task, controller.signal).catch((error) => error.name);
    return job;
  });
  return { started, jobs };
}

const nextTurn = () => new Promise(setImmediate);

test('a tile cancelled while it waits is never made', async () => {
  const { started, jobs } = queueOf('a', 'b', 'c', 'd');
  jobs[2].cancel();
  jobs[0].finish('bytes');
  await nextTurn();
  expect(started).toEqual(['a', 'b', 'd']);
  expect([await jobs[0].outcome, await jobs[2].outcome]).toEqual(['bytes', 'AbortError']);
});

test('a tile cancelled while it is being made rejects at once, but keeps its place until the worker is done', async () => {
  const { started, jobs } = queueOf('a', 'b', 'c');
  jobs[0].cancel();
  expect(await jobs[0].outcome).toBe('AbortError');
  await nextTurn();
  expect(started).toEqual(['a', 'b']);
});

test('a tile that fails makes room for the next', async () => {
  const { started, jobs } = queueOf('a', 'b', 'c');
  jobs[1].fail(new RangeError());
  await nextTurn();
  expect([await jobs[1].outcome, started]).toEqual(['RangeError', ['a', 'b', 'c']]);
});
