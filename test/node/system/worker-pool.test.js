import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { compiled } from '../../../src/node/system/thread.ts';
import { WorkerPool } from '../../../src/node/system/worker-pool.ts';
import { scratch } from '../../support/scratch.js';

const SCRIPT = `
import { threadId } from 'node:worker_threads';
import { DovetileError } from '${compiled('errors.js')}';
import { offerTasks } from '${compiled('node/system/thread.js')}';
offerTasks((setup) => ({
  add: (number) => setup + number,
  threadId: () => threadId,
  refuse: () => Promise.reject(new DovetileError('BAD_OPTION', 'no')),
  die: () => process.exit(3),
  hang: () => new Promise(() => {}),
}));`;

function poolOf(options, text = SCRIPT) {
  const script = pathToFileURL(scratch({ 'tasks.mjs': text }).path('tasks.mjs'));
  const pool = new WorkerPool({ script, setup: 10, threads: 1, ...options });
  onTestFinished(pool.close);
  return pool;
}

test('tasks are spread over as many threads as are allowed', async () => {
  const pool = poolOf({ threads: 2 });
  const ids = await Promise.all(Array.from({ length: 8 }, () => pool.run('threadId')));
  expect(new Set(ids).size).toBe(2);
});

test.each([
  [false, [11, 12, 13]],
  [true, [11, 13, 12]],
])('with newestFirst %s, waiting tasks end as %j', async (newestFirst, expected) => {
  const pool = poolOf({ newestFirst });
  const ended = [];
  await Promise.all([1, 2, 3].map(async (number) => ended.push(await pool.run('add', number))));
  expect(ended).toEqual(expected);
});

test("a task's error keeps its code", async () => {
  await expect(poolOf().run('refuse')).rejects.toMatchObject({ code: 'BAD_OPTION', message: 'no' });
});

test('a thread that dies fails its task, and another does the next', async () => {
  const pool = poolOf();
  const [died, next] = await Promise.allSettled([pool.run('die'), pool.run('add', 1)]);
  expect([died.reason.message, next.value]).toEqual(['a worker thread ended with status 3', 11]);
});

test('threads that cannot start leave no task waiting', async () => {
  const pool = poolOf({}, 'throw new Error("broken")');
  const outcomes = await Promise.allSettled([pool.run('add', 1), pool.run('add', 2)]);
  expect(outcomes.map(({ reason }) => reason.message)).toEqual(['broken', 'broken']);
});

test('a signal fails the running and the waiting tasks with its reason', async () => {
  const controller = new AbortController();
  const pool = poolOf({ signal: controller.signal });
  const outcomes = Promise.allSettled([pool.run('hang'), pool.run('add', 1)]);
  controller.abort('enough');
  expect((await outcomes).map(({ reason }) => reason)).toEqual(['enough', 'enough']);
});
