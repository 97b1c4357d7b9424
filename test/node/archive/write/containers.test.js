import { readFileSync, rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { createTileHandler } from '../../../../dist/node.js';
import { decompress, openTileset } from '../../../../src/node/archive/read/open-tileset.ts';
import { build } from '../../../../src/node/build/build.ts';
import { verify } from '../../../../src/node/tools/verify.ts';
import { keyed } from '../../../support/promise.js';
import { scratch } from '../../../support/scratch.js';
import { box, HOME, point, polygon } from '../../../support/shapes.js';

const { shapes } = keyed([polygon(box(10, 10, 600, 100)), polygon(box(10, 100, 600, 200)), point([50, 50])]);
const inputs = [{ layer: 'shapes', geojson: { type: 'FeatureCollection', features: shapes } }];
const labels = { name: 'Fields', description: 'Two fields', attribution: '© A farm' };
const options = { inputs, minZoom: 5, maxZoom: 6, ...labels };
const CASES = ['a.pmtiles', 'a.mbtiles', 'a'].flatMap((name) => ['mvt', 'mlt'].map((format) => [name, format]));

async function served(options) {
  const handler = await createTileHandler(options);
  onTestFinished(() => handler.close());
  const tileJson = await (await handler.fetch(new Request(`http://localhost/${handler.names[0]}.json`))).json();
  const url = tileJson.tiles[0].replace(/\{(.)\}/g, (_, axis) => HOME[axis]);
  return { tileJson, tile: new Uint8Array(await (await handler.fetch(new Request(url))).arrayBuffer()) };
}

async function storedTile(path) {
  const tileset = await openTileset(path);
  onTestFinished(() => tileset.close());
  return new Uint8Array(decompress(await tileset.tile(HOME.z, HOME.x, HOME.y)));
}

test.each(CASES)('%s of %s verifies, and is served with its format and its labels', async (name, tileFormat) => {
  const output = scratch().path(name);
  await build({ ...options, output, tileFormat });
  expect((await verify({ tileset: output, inputs })).ok).toBe(true);
  const { tileJson, tile } = await served({ inputs: [output] });
  expect(tileJson).toMatchObject({ ...labels, minzoom: 5, maxzoom: 6, vector_layers: [{ id: 'shapes' }] });
  expect(tileJson.encoding).toBe(tileFormat === 'mlt' ? 'mlt' : undefined);
  expect(tile).toEqual(await storedTile(output));
});

test('a source is served with the options of a build, and gives its bytes', async () => {
  const output = scratch().path('a.pmtiles');
  const given = { ...options, tileFormat: 'mlt', filter: ['>', 'k', 0], generateIds: true, excludeAll: true };
  await build({ ...given, output });
  const { tileJson, tile } = await served(given);
  expect(tileJson).toMatchObject({ ...labels, encoding: 'mlt' });
  expect(tile).toEqual(await storedTile(output));
});

test('each container names MLT in its own way', async () => {
  const { path } = scratch();
  for (const name of ['a.pmtiles', 'a.mbtiles', 'a'])
    await build({ ...options, output: path(name), tileFormat: 'mlt' });
  const TILE_TYPE_BYTE = 99;
  expect(readFileSync(path('a.pmtiles'))[TILE_TYPE_BYTE]).toBe(6);
  expect(readFileSync(path('a.mbtiles'), 'latin1')).toContain('formatapplication/vnd.maplibre-vector-tile');
  expect(JSON.parse(readFileSync(path('a/tiles.json')))).toMatchObject({ encoding: 'mlt', tiles: ['{z}/{x}/{y}.mlt'] });
});

test('a folder of MLT can be replaced, and is read without its metadata', async () => {
  const { path } = scratch();
  for (const force of [false, true]) await build({ ...options, output: path('a'), tileFormat: 'mlt', force });
  for (const name of ['tiles.json', 'metadata.json']) rmSync(path(`a/${name}`));
  expect((await verify({ tileset: path('a'), inputs })).ok).toBe(true);
  expect((await served({ inputs: [path('a')] })).tileJson.vector_layers).toEqual([{ id: 'shapes', fields: {} }]);
});

test('an unknown tile format is refused before the input is read', async () => {
  const given = { inputs: ['absent.geojson'], output: scratch().path('a'), tileFormat: 'png' };
  await expect(build(given)).rejects.toThrow('one of mvt, mlt');
});
