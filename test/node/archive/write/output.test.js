import { mkdirSync, realpathSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { planOutput } from '../../../../src/node/archive/write/output.ts';
import { scratch } from '../../../support/scratch.js';

const tileset = { 'out/metadata.json': '{"json":"vector_layers"}', 'out/0/0/0.pbf': '', 'out/0/.DS_Store': '' };

test.each([
  ['a.pmtiles', { 'a.pmtiles': '' }],
  ['out', tileset],
])('an existing %s is replaced only by force', (name, files) => {
  const path = scratch(files).path(name);
  expect(() => planOutput(path, false, [])).toThrow('use --force');
  expect(planOutput(path, true, []).name).toBe(path);
});

test('an empty folder needs no force', () => {
  const path = scratch().path('out');
  mkdirSync(path);
  expect(planOutput(path, false, []).format.isFolder).toBe(true);
});

test.each([
  ['a folder of documents', { 'out/thesis.txt': '' }, 'holds thesis.txt'],
  ['a tileset with a page beside the tiles', { ...tileset, 'out/index.html': '' }, 'holds index.html'],
  ['a tileset with a note among the tiles', { ...tileset, 'out/0/0/note.txt': '' }, 'note.txt'],
  ['dated files that look like tiles', { 'out/2024/1/15.pbf': '' }, 'holds 2024'],
  ["another program's metadata.json", { 'out/metadata.json': '{}' }, 'holds metadata.json'],
  ['a file where the folder should be', { out: '' }, 'is not a folder'],
])('force does not replace %s', (_, files, message) => {
  expect(() => planOutput(scratch(files).path('out'), true, [])).toThrow(message);
});

test('force does not replace a folder with an archive', () => {
  expect(() => planOutput(scratch({ 'a.pmtiles/b': '' }).path('a.pmtiles'), true, [])).toThrow('not an ordinary file');
});

test('a link to the output is followed, and force does not replace an input through one', () => {
  const { path } = scratch({ 'a.json': '' });
  symlinkSync(path('a.json'), path('a.pmtiles'));
  expect(planOutput(path('a.pmtiles'), true, []).path).toBe(realpathSync(path('a.json')));
  expect(() => planOutput(path('a.pmtiles'), true, [path('a.json')])).toThrow('is also an input');
});

test('an unknown ending is refused, unless a slash makes it a folder', () => {
  const path = scratch().path('tiles.v2');
  expect(() => planOutput(path, false, [])).toThrow('unknown ending .v2');
  expect(planOutput(`${path}/`, false, []).format.isFolder).toBe(true);
});

test('a path through a file cannot be written', () => {
  const path = scratch({ file: '' }).path('file/a.pmtiles');
  expect(() => planOutput(path, false, [])).toThrow(expect.objectContaining({ code: 'OUTPUT_UNWRITABLE' }));
});
