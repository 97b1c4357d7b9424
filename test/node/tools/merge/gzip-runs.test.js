import { expect, test } from 'vitest';
import { gzip } from '../../../../src/node/archive/gzip.ts';
import { gzipRuns } from '../../../../src/node/tools/merging/gzip-runs.ts';

/** Enough bytes for the thread to start, with every third run ready as it is. */
const runs = Array.from({ length: 600 }, (_, n) => ({
  n,
  bytes: Buffer.from(`tile ${n} `.repeat(n * 5)),
  needsGzip: n % 3 > 0,
}));
const plain = ({ n, bytes }) => [n, Buffer.from(bytes).toString('base64')];

test('runs keep their order, and get the bytes that one thread gives them', async () => {
  const stored = [];
  for await (const run of gzipRuns(runs)) stored.push(plain(run));
  expect(stored).toEqual(runs.map((run) => plain(run.needsGzip ? { ...run, bytes: gzip(run.bytes) } : run)));
});

test('few runs are made ahead of the one that is written', async () => {
  let made = 0;
  function* endless() {
    for (;;) yield { n: made++, bytes: new Uint8Array(100_000), needsGzip: true };
  }
  for await (const { n } of gzipRuns(endless())) if (n === 100) break;
  expect(made).toBeLessThan(140);
});

test('a failure among the runs is passed on while others wait for the thread', async () => {
  function* failing() {
    yield* runs;
    throw new Error('damaged');
  }
  const storeAll = async () => {
    for await (const _ of gzipRuns(failing()));
  };
  await expect(storeAll()).rejects.toThrow('damaged');
});
