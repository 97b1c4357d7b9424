import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { BIN, dovetile } from './run.js';

const field = '{"type":"Polygon","coordinates":[[[1,1],[9,1],[9,9],[1,9],[1,1]]]}';
const nowhere = '{"type":"Feature","geometry":null}';
const onPosix = test.skipIf(process.platform === 'win32');

test('a build prints a row for each zoom, and no progress bar off a terminal', () => {
  const { status, stdout, stderr } = dovetile('build a.json -o a.pmtiles -Z1 -z2', scratch({ 'a.json': field }).root);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^zoom +tiles +vertices +bytes +largest tile\n +1 .*\n +2 .*\n\nLast zoom 2: accurate to/);
});

test('without -z the summary says that the last zoom was picked', () => {
  expect(dovetile('build a.json -o a.pmtiles', scratch({ 'a.json': field }).root).stdout).toContain('picked from');
});

test('--quiet still warns of a feature that is left out', () => {
  const { stdout, stderr } = dovetile('build a.json -o out -z0 -q', scratch({ 'a.json': field + nowhere }).root);
  expect({ stdout, stderr }).toEqual({ stdout: '', stderr: 'warning: 1 feature left out for having no geometry\n' });
});

test('-l puts all inputs in one layer', () => {
  const { root, path } = scratch({ 'a.json': field, 'b.json': field });
  dovetile('build a.json b.json -o out -z0 -l farms', root);
  expect(JSON.parse(readFileSync(path('out/tiles.json'))).vector_layers).toMatchObject([{ id: 'farms' }]);
});

test('a second build needs --force', () => {
  const { root } = scratch({ 'a.json': field });
  const statuses = ['', '', '--force'].map((flag) => dovetile(`build a.json -o out -z1 ${flag}`, root).status);
  expect(statuses).toEqual([0, 1, 0]);
});

test('the current folder is not replaced', () => {
  const input = scratch({ 'a.json': field }).path('a.json');
  expect(dovetile(`build ${input} -o . -f`, scratch().root).stderr).toContain('is the current folder');
});

onPosix.each(['SIGINT', 'SIGTERM'])('%s while tiles are written leaves nothing behind', async (signal) => {
  const { root, list } = scratch({ 'a.json': field });
  const child = spawn(process.execPath, [BIN, 'build', 'a.json', '-o', 'out', '-z', '16'], { cwd: root });
  onTestFinished(() => child.kill('SIGKILL'));
  await vi.waitUntil(() => list().length > 1, { timeout: 60_000, interval: 10 });
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(list()).toEqual(['a.json']);
});

onPosix('running out of room keeps the old archive and leaves nothing else', () => {
  const { root, path, list } = scratch({ 'a.json': field, 'a.pmtiles': 'old' });
  const script = 'ulimit -f 8 && exec "$0" "$1" build a.json -o a.pmtiles -z2 --force';
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, BIN], { cwd: root, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({
    status: 1,
    stderr: expect.stringMatching(/^error: cannot write a.pmtiles.*\n$/),
  });
  expect(list()).toEqual(['a.json', 'a.pmtiles']);
  expect(readFileSync(path('a.pmtiles'), 'utf8')).toBe('old');
});
