import { expect, test } from 'vitest';
import { scratch } from '../../support/scratch.js';
import { dovetile } from './run.js';

test.each([
  ['--help', /build \[options\]/],
  ['build --help', /--pixel-ratio/],
  ['verify --help', /--source/],
  ['--version', /^\d+\.\d+\.\d+/],
])('"%s" answers with status 0', (args, answer) => {
  expect(dovetile(args)).toMatchObject({ status: 0, stdout: expect.stringMatching(answer) });
});

test.each([
  ['', 'Usage:'],
  ['biuld', 'Did you mean build?'],
  ['build a.json', '--output'],
  ['build a.json -o out -z ten', 'must be a number'],
  ['build a.json -o out -zg', 'Leave out -z'],
  ['build a.json -o out -Z 5 -z 3', 'at least the first zoom'],
  ['build a.json -o out --method fast', 'one of digital-zone'],
  ['build a.json -o out --layer=', 'a name for its layer'],
  ['build a.json -o out.zip', 'unknown ending'],
])('"%s" is wrong usage', (args, message) => {
  expect(dovetile(args, scratch().root)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('bad input fails with one line and no stack', () => {
  const { status, stderr } = dovetile('build a.json -o out', scratch({ 'a.json': '{"type":' }).root);
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: a.json, line 1, feature 1: [^\n]*\n$/);
});
