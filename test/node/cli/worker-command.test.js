import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { eventually, freePort, startRedis } from '../build/queue/redis.js';
import { IN_PIECES, project } from './large-build.js';

async function cluster(redisOptions) {
  const [redis, folder] = [await startRedis(redisOptions), project()];
  const queue = `--redis ${redis.url} --work-dir work`;
  const startBuild = (flags = '', options) => folder.start(`${IN_PIECES} ${queue} ${flags}`.trim(), options);
  const startWorker = async (options) => {
    const worker = folder.start(`worker ${queue} --threads 1`, options);
    await worker.prints('Working in');
    return worker;
  };
  /** Stops the only worker's clock at a moment when it holds a job. */
  const freezeInJob = async (worker) => {
    await worker.prints('Did ');
    await eventually(async () => {
      worker.kill('SIGCONT');
      await sleep(1);
      worker.kill('SIGSTOP');
      await sleep(100);
      expect(await redis.keys()).toContain('dovetile:jobs:active');
    });
  };
  return { ...folder, redis, startBuild, startWorker, freezeInJob };
}

test('three workers give the archive of a build in memory, stop cleanly, and print no password', async () => {
  const { redis, startBuild, startWorker, expectSameArchive } = await cluster({ password: 'sesame' });
  const env = { DEBUG: 'ioredis:*' };
  const workers = await Promise.all([startWorker({ env }), startWorker(), startWorker()]);
  const output = await expectSameArchive(startBuild());
  expect(output).toMatch(/^Step \w+: 0 of \d+ done$/m);
  expect(output).not.toContain('sesame');
  for (const [n, worker] of workers.entries()) {
    worker.kill(n === 0 ? 'SIGINT' : 'SIGTERM');
    expect(await worker.ended).toMatchObject({ status: 0, output: expect.stringContaining('Did ') });
    expect(worker.output()).not.toContain('sesame');
  }
  await eventually(async () => expect(await redis.keys()).toEqual([]));
});

test('the job of a worker that is killed is done by another', async () => {
  const { startBuild, startWorker, freezeInJob, expectSameArchive } = await cluster();
  const [victim, build] = [await startWorker(), startBuild()];
  await freezeInJob(victim);
  victim.kill('SIGKILL');
  await build.prints('No worker is connected');
  await startWorker();
  await expectSameArchive(build);
});

test('a build goes on after Redis restarts with its data', async () => {
  const { redis, startBuild, startWorker, freezeInJob, expectSameArchive } = await cluster({ persists: true });
  const [worker, build] = [await startWorker(), startBuild()];
  await freezeInJob(worker);
  await redis.kill();
  await build.prints('does not answer');
  await redis.start();
  await build.prints('answers again');
  worker.kill('SIGCONT');
  expect(await expectSameArchive(build)).not.toContain('queued again');
});

test('a build that is killed with jobs in the queue is resumed, and those jobs are dropped', async () => {
  const { redis, startBuild, startWorker, freezeInJob, expectSameArchive, expectEarlierOutput } = await cluster();
  const [worker, build] = [await startWorker(), startBuild()];
  await freezeInJob(worker);
  build.kill('SIGKILL');
  await build.ended;
  expectEarlierOutput();
  worker.kill('SIGCONT');
  await expectSameArchive(startBuild('--resume'));
  await redis.expectNoJobs();
});

test("a worker's full disk ends the build with a clear error, and leaves the earlier output whole", async () => {
  const { startBuild, startWorker, expectEarlierOutput } = await cluster();
  await startWorker({ maxFileBlocks: 1 });
  const output = expect.stringMatching(/^error: job \S+ failed on \S+: .*work folder.*free some space/m);
  expect(await startBuild().ended).toMatchObject({ status: 1, output });
  expectEarlierOutput();
});

test('a worker of another version refuses the jobs, and both sides say so', async () => {
  const { path, startBuild, startWorker } = await cluster();
  cpSync('dist', path('other/dist'), { recursive: true });
  symlinkSync(resolve('node_modules'), path('other/node_modules'), 'junction');
  const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync(path('other/package.json'), JSON.stringify({ ...manifest, version: '0.0.1' }));
  const worker = await startWorker({ bin: path('other/dist/cli/main.js') });
  const build = startBuild('--quiet');
  for (const side of [worker, build]) await side.prints(`runs Dovetile 0.0.1 and the build runs ${manifest.version}`);
  expect(worker.output()).not.toContain('Did ');
});

test.each([
  [`${IN_PIECES} --work-dir work --redis URL`, 1, 'cannot use Redis'],
  ['worker --redis URL', 1, 'cannot use Redis'],
  ['worker --redis URL --work-dir absent', 1, 'cannot work in absent'],
  ['worker --redis URL/x', 2, 'the Redis URL must be like'],
  ['worker --redis=URL --rediss=URL', 2, 'unknown option'],
  ['build URL -o a.pmtiles', 1, '***@'],
])('with no Redis, "%s" ends with %d and without the password', async (args, status, message) => {
  const result = await project().start(args.replaceAll('URL', `redis://:sesame@127.0.0.1:${await freePort()}`)).ended;
  expect(result).toMatchObject({ status, output: expect.stringContaining(message) });
  expect(result.output).not.toContain('sesame');
});

test('a worker whose zlib gives other bytes leaves gzipping to the build, so the archive is the same', async () => {
  const { path, startBuild, startWorker, expectSameArchive } = await cluster();
  const otherZlib = `
    const zlib = require('node:zlib');
    const { gzipSync } = zlib;
    zlib.gzipSync = (bytes, options) => gzipSync(bytes, { ...options, level: 1 });`;
  writeFileSync(path('other-zlib.cjs'), otherZlib);
  const worker = await startWorker({ env: { NODE_OPTIONS: '--require ./other-zlib.cjs' } });
  expect(await expectSameArchive(startBuild())).toMatch(/warning: The worker on .* gzips otherwise than the build/);
  expect(worker.output()).toContain('Did round');
  expect(worker.output()).not.toContain('Did assemble');
});
