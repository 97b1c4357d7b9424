import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { WorkFolder } from '../../../../src/node/build/pieces/work-folder.ts';
import { runJob } from '../../../../src/node/build/steps/run-job.ts';
import { scratch } from '../../../support/scratch.js';

test('a record comes back as it was, with its arrays, infinities and odd keys', () => {
  const folder = new WorkFolder(scratch().root);
  const fields = JSON.parse('{"$": "String", "__proto__": "Number"}');
  const value = {
    xy: Float64Array.of(1, 2, Number.NaN).subarray(1),
    lists: [Int32Array.of(-1), []],
    most: Infinity,
    fields,
  };
  folder.put('a', { ...value, zipped: Buffer.from([7, 8]) });
  expect(folder.get('a')).toEqual({ ...value, zipped: Uint8Array.of(7, 8) });
  expect(Object.keys(folder.get('a').fields)).toEqual(['$', '__proto__']);
});

test('a file whose writing fails leaves nothing', () => {
  const { root, list } = scratch();
  const fail = (add) => {
    add('first', new Uint8Array(10));
    throw new Error('no more');
  };
  expect(() => new WorkFolder(root).write('a', fail)).toThrow('no more');
  expect(list()).toEqual([]);
});

test('a file that is cut short counts as not there', () => {
  const { root, path } = scratch();
  const folder = new WorkFolder(root);
  folder.put('a', new Uint8Array(100));
  expect(folder.has('a')).toBe(true);
  for (const bytes of [90, 0]) {
    truncateSync(path('a'), bytes);
    expect(folder.has('a')).toBe(false);
  }
});

test('a job refuses a folder of another format', async () => {
  const { root, path } = scratch();
  new WorkFolder(root).markVersion();
  writeFileSync(
    path('version'),
    readFileSync(path('version'), 'latin1').replace(/"format":\d/, '"format":0'),
    'latin1',
  );
  await expect(runJob(root, { step: 'join', part: 0, pass: 0 })).rejects.toThrow(
    /work format 0\), and this is Dovetile/,
  );
});
