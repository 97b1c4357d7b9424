// A runner and its workers in one process, on a real Redis, with jobs that only say that they ran.
import { mkdirSync, symlinkSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DovetileError } from '../../../../src/core/base/errors.ts';
import { STEPS } from '../../../../src/node/build/pieces/job.ts';
import { openQueueRunner } from '../../../../src/node/build/queue/queue-runner.ts';
import { QueueWorker } from '../../../../src/node/build/queue/worker.ts';
import { scratch } from '../../../support/scratch.js';
import { eventually, freePort, startRedis } from './redis.js';

const jobsOf = (count) => Array.from({ length: count }, (_, part) => ({ step: STEPS[0], part, pass: 0 }));

async function startWorker(redis, workDir, work = () => {}) {
  const [ran, warnings] = [[], []];
  const runJob = async (folder, job) => {
    ran.push({ folder, ...job });
    await work(job);
  };
  const onWarning = (warning) => warnings.push(warning);
  const worker = await QueueWorker.start(redis.url, { workDir, concurrency: 1, runJob, onWarning });
  onTestFinished(() => worker.stop());
  return { worker, ran, warnings };
}

/** Runs one step, and closes the runner as a build would. */
async function startBuild(redis, folder, count, signal) {
  const [notices, counts] = [[], []];
  mkdirSync(folder, { recursive: true });
  const runner = await openQueueRunner(redis.url, { signal, onNotice: (notice) => notices.push(notice) });
  const done = runner.runAll(folder, jobsOf(count), (finished) => counts.push(finished)).finally(() => runner.close());
  done.catch(() => {});
  return { done, counts, notices, told: (text) => eventually(() => expect(notices.join('\n')).toContain(text)) };
}

/** Work that goes on until it is released. */
function held() {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  return { work: () => released, release };
}

const partsOf = (...workers) => workers.flatMap(({ ran }) => ran.map(({ part }) => part)).sort((a, b) => a - b);

test('every job runs, in the folder as the worker sees it, and nothing stays in Redis', async () => {
  const [redis, { path }] = [await startRedis({ password: 'p@ss/word' }), scratch({ 'real/.keep': '' })];
  symlinkSync(path('real'), path('mount'), 'junction');
  const { worker, ran } = await startWorker(redis, path('real'));
  const { done, counts } = await startBuild(redis, path('mount/dovetile-a'), 30);
  await done;
  expect(ran).toEqual(jobsOf(30).map((job) => ({ folder: `${worker.workDir}/dovetile-a`, ...job })));
  expect(counts.at(-1)).toBe(30);
  await redis.expectNoJobs();
});

test('a build with no worker says so, and goes on when one comes', async () => {
  const [redis, { root, path }] = [await startRedis(), scratch()];
  const build = await startBuild(redis, path('dovetile-a'), 2);
  await build.told('No worker is connected');
  const worker = await startWorker(redis, root);
  await build.done;
  expect(partsOf(worker)).toEqual([0, 1]);
});

test('a build hears why a worker refuses it, and two builds whose folders have one name keep apart', async () => {
  const [redis, one, two] = [await startRedis(), scratch(), scratch()];
  const first = await startWorker(redis, one.root);
  const builds = [
    await startBuild(redis, two.path('dovetile-a'), 2),
    await startBuild(redis, one.path('dovetile-a'), 3),
  ];
  await builds[0].told('does not see');
  await builds[1].done;
  const second = await startWorker(redis, two.root);
  await builds[0].done;
  expect([partsOf(first), partsOf(second)]).toEqual([
    [0, 1, 2],
    [0, 1],
  ]);
});

test('a job that fails once is tried again', async () => {
  const [redis, { root, path }] = [await startRedis(), scratch()];
  const worker = await startWorker(redis, root, () => worker.ran.length === 1 && Promise.reject(new Error('hiccup')));
  await (await startBuild(redis, path('dovetile-a'), 1)).done;
  expect(partsOf(worker)).toEqual([0, 0]);
});

test("a job that fails three times ends the build with the worker's error", async () => {
  const [redis, { root, path }] = [await startRedis(), scratch()];
  const worker = await startWorker(redis, root, () => Promise.reject(new DovetileError('WORK_FOLDER', 'no room')));
  await expect((await startBuild(redis, path('dovetile-a'), 1)).done).rejects.toMatchObject({
    code: 'WORK_FOLDER',
    message: expect.stringMatching(/^job \w+-0-0 failed on .+: no room$/),
  });
  expect(partsOf(worker)).toEqual([0, 0, 0]);
  await redis.expectNoJobs();
});

test('an aborted build takes back the jobs that have not started', async () => {
  const [redis, { root, path }, hold, controller] = [await startRedis(), scratch(), held(), new AbortController()];
  const worker = await startWorker(redis, root, hold.work);
  const { done } = await startBuild(redis, path('dovetile-a'), 5, controller.signal);
  await eventually(() => expect(worker.ran).toHaveLength(1));
  controller.abort('enough');
  await expect(done).rejects.toBe('enough');
  hold.release();
  await redis.expectNoJobs();
  expect(partsOf(worker)).toEqual([0]);
});

test('a worker that is stopped finishes the job in hand and takes no other', async () => {
  const [redis, { root, path }, hold] = [await startRedis(), scratch(), held()];
  const first = await startWorker(redis, root, hold.work);
  const { done } = await startBuild(redis, path('dovetile-a'), 3);
  await eventually(() => expect(first.ran).toHaveLength(1));
  const stopped = first.worker.stop();
  hold.release();
  await stopped;
  const second = await startWorker(redis, root);
  await done;
  expect([partsOf(first), partsOf(second)]).toEqual([[0], [1, 2]]);
});

test('a build says that Redis is away, and queues its jobs again if Redis comes back without them', async () => {
  const [redis, { root, path }, hold] = [await startRedis(), scratch(), held()];
  const worker = await startWorker(redis, root, hold.work);
  const build = await startBuild(redis, path('dovetile-a'), 3);
  await eventually(() => expect(worker.ran).toHaveLength(1));
  await redis.kill();
  await build.told('does not answer');
  hold.release();
  await redis.start();
  await build.done;
  await build.told('queued again');
  expect(partsOf(worker)).toEqual([0, 0, 1, 2]);
  expect(worker.warnings[0]).toContain('does not answer');
  await redis.expectNoJobs();
});

test('a Redis that is not there is told at once', async () => {
  const port = await freePort();
  const error = await openQueueRunner(`redis://:sesame@127.0.0.1:${port}`).catch((error) => error);
  expect(error).toMatchObject({ code: 'QUEUE', message: expect.stringContaining(`redis://127.0.0.1:${port}: `) });
  expect(inspect(error)).not.toContain('sesame');
});

test.each([
  ['rejects', { password: 'other' }],
  ['quotes', { settings: ['--rename-command', 'HELLO', '', '--rename-command', 'AUTH', ''] }],
])('a password that Redis %s is not in the error', async (_, options) => {
  const { port } = await startRedis(options);
  const error = await openQueueRunner(`redis://:sesame@127.0.0.1:${port}`).catch((error) => error);
  expect(error.code).toBe('QUEUE');
  expect(inspect(error, { depth: 9 })).not.toContain('sesame');
});

test('a build and a worker each warn once of a Redis that may evict keys, and BullMQ prints nothing', async () => {
  const printed = vi.spyOn(console, 'warn');
  onTestFinished(() => printed.mockRestore());
  const [redis, { root, path }] = [await startRedis({ settings: ['--maxmemory-policy', 'allkeys-lru'] }), scratch()];
  const { warnings } = await startWorker(redis, root);
  const { done, notices } = await startBuild(redis, path('dovetile-a'), 1);
  await done;
  const warning = expect.stringMatching(/^Redis at redis:.* may evict keys.* is allkeys-lru.* to noeviction/);
  expect([warnings, notices, printed.mock.calls]).toEqual([[warning], [warning], []]);
});
