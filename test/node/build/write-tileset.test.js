import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { planOutput } from '../../../src/node/archive/write/output.ts';
import { writeTileset } from '../../../src/node/build/write-tileset.ts';
import { scratch } from '../../support/scratch.js';
import { CENTER, madeUpTiles, run } from '../archive/write/made-up-tiles.js';

const tiles = madeUpTiles([run([0, 0, 0], 'world'), run([1, 0, 0], 'west', 2), run([1, 1, 0], 'north-east')]);
const write = (path, { force = false, ...options } = {}) =>
  writeTileset(tiles, planOutput(path, force, []), { center: CENTER, ...options });
const atStage = (stage, action) => (progress) => progress.stage === stage && action();

test('a folder has a plain file for each tile of a run, and two descriptions', async () => {
  const { path, list } = scratch();
  await write(path('out'));
  expect(list()).toEqual(['out']);
  expect(list('out')).toEqual(['0', '1', 'metadata.json', 'tiles.json']);
  expect(list('out/1/0')).toEqual(['0.pbf', '1.pbf']);
  expect(readFileSync(path('out/1/0/1.pbf'), 'utf8')).toBe('west');
  const json = (name) => JSON.parse(readFileSync(path(name)));
  expect(json('out/tiles.json')).toMatchObject({ tilejson: '3.0.0', tiles: ['{z}/{x}/{y}.pbf'], maxzoom: 1 });
  expect(json('out/metadata.json')).toMatchObject({ format: 'pbf', bounds: '-10,-20,30,20', maxzoom: '1' });
});

test('tiles in a folder are gzipped on request', async () => {
  const { path } = scratch();
  await write(path('out'), { gzip: true });
  expect(gunzipSync(readFileSync(path('out/0/0/0.pbf'))).toString()).toBe('world');
});

test('the summary counts every tile of a run, and names the largest', async () => {
  const { zooms } = await write(scratch().path('out'));
  expect(zooms[1]).toEqual({ zoom: 1, tiles: 3, vertices: 9, bytes: 18, largestTile: { x: 1, y: 0, bytes: 10 } });
});

test('an archive has the same bytes whatever it is called', async () => {
  const { path } = scratch();
  await Promise.all([write(path('a.pmtiles')), write(path('new/folder/b.PMTILES'))]);
  expect(readFileSync(path('a.pmtiles'))).toEqual(readFileSync(path('new/folder/b.PMTILES')));
});

test('replacing a folder leaves none of its old tiles', async () => {
  const { path, list } = scratch({ 'out/metadata.json': '"vector_layers"', 'out/9/0/0.pbf': '' });
  await write(path('out'), { force: true });
  expect(list()).toEqual(['out']);
  expect(list('out')).not.toContain('9');
});

test.each(['a.pmtiles', 'out', 'new/folder/a.pmtiles'])(
  'aborting %s at the last moment changes nothing',
  async (name) => {
    const { path, list } = scratch({ 'a.pmtiles': 'old', 'out/tiles.json': '"vector_layers"' });
    const controller = new AbortController();
    const onProgress = atStage('finishing', () => controller.abort());
    await expect(write(path(name), { force: true, signal: controller.signal, onProgress })).rejects.toThrow('aborted');
    expect(list()).toEqual(['a.pmtiles', 'out']);
    expect(list('out')).toEqual(['tiles.json']);
    expect(readFileSync(path('a.pmtiles'), 'utf8')).toBe('old');
  },
);

test('a file that appears during the build is not overwritten', async () => {
  const { path, list } = scratch();
  const onProgress = atStage('finishing', () => writeFileSync(path('a.pmtiles'), 'theirs'));
  await expect(write(path('a.pmtiles'), { onProgress })).rejects.toMatchObject({ code: 'OUTPUT_EXISTS' });
  expect(list()).toEqual(['a.pmtiles']);
  expect(readFileSync(path('a.pmtiles'), 'utf8')).toBe('theirs');
});
