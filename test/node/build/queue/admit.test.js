import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { STEPS } from '../../../../src/node/build/pieces/job.ts';
import { reasonToRefuse } from '../../../../src/node/build/queue/admit.ts';
import { VERSION } from '../../../../src/node/system/manifest.ts';
import { scratch } from '../../../support/scratch.js';

const job = { step: STEPS[0], part: 0, pass: 0 };
const order = { version: VERSION, build: 'b', folder: 'dovetile-a', job };
const disk = () =>
  scratch({ 'shared/dovetile-a/queue-b': '', 'shared/queue-b': '', 'outside/queue-b': '', 'queue-b': '' });

test('a job of this version in a folder that its build has marked is admitted', () => {
  expect(reasonToRefuse(order, disk().path('shared'))).toBeUndefined();
});

test('a job of another version is refused, with both versions', () => {
  expect(reasonToRefuse({ version: '0.0.1' }, disk().path('shared'))).toContain(`${VERSION} and the build runs 0.0.1`);
});

test("another build's folder of the same name is not taken for this one's", () => {
  expect(reasonToRefuse({ ...order, build: 'c' }, disk().path('shared'))).toContain('does not see');
});

test.each([
  { folder: '..' },
  { folder: '../outside' },
  { folder: '' },
  { build: 'x/../queue-b' },
  { job: { ...job, step: '../sort' } },
  { job: { ...job, part: '../0' } },
  { job: { ...job, pass: -1 } },
  { job: undefined },
])('a job with %j is refused', (change) => {
  expect(reasonToRefuse({ ...order, ...change }, disk().path('shared'))).toContain('malformed');
});

test.each([
  ['is', 'shared/dovetile-l', 'dovetile-l'],
  ['holds', 'shared/dovetile-a/results', 'dovetile-a'],
])('a folder that %s a link is refused', (_, link, folder) => {
  const { path } = disk();
  symlinkSync(path('outside'), path(link), 'junction');
  expect(reasonToRefuse({ ...order, folder }, path('shared'))).toContain('is a link');
});
