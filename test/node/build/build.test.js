import { readFileSync } from 'node:fs';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { PMTiles } from 'pmtiles';
import { expect, test } from 'vitest';
import { build } from '../../../src/node.ts';
import { scratch } from '../../support/scratch.js';

const geometry = JSON.parse('{"type":"Polygon","coordinates":[[[10,10],[20,10],[20,20],[10,20],[10,10]]]}');
const geojson = { type: 'Feature', id: 0, properties: { name: 'Acre', share: 0.1 }, geometry };
const inputs = [{ geojson, layer: 'fields' }];

test('the pmtiles package finds in an archive the tile that a folder holds', async () => {
  const { path } = scratch({ 'fields.json': JSON.stringify(geojson) });
  await build({ inputs, output: path('a.pmtiles'), maxZoom: 2 });
  await build({ inputs: [path('fields.json')], output: path('out'), maxZoom: 2 });

  const file = new Uint8Array(readFileSync(path('a.pmtiles')));
  const getBytes = async (offset, length) => ({ data: file.buffer.slice(offset, offset + length) });
  const { data } = await new PMTiles({ getKey: () => 'a', getBytes }).getZxy(2, 2, 1);
  expect(Buffer.from(data)).toEqual(readFileSync(path('out/2/2/1.pbf')));
  const { id, properties } = new VectorTile(new PbfReader(data)).layers.fields.feature(0);
  expect({ id, properties: { ...properties } }).toEqual({ id: 0, properties: geojson.properties });
});

test('progress passes through the stages in order', async () => {
  const { path } = scratch({ 'a.json': JSON.stringify(geojson) });
  const stages = new Set();
  await build({
    inputs: [path('a.json')],
    output: path('out'),
    maxZoom: 1,
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect([...stages]).toEqual(['reading', 'joining', 'tiling', 'finishing']);
});

test.each(['reading', 'joining', 'tiling', 'finishing'])('a build aborted while %s leaves nothing', async (when) => {
  const { path, list } = scratch({ 'a.json': JSON.stringify(geojson) });
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === when && controller.abort('enough');
  const options = { inputs: [path('a.json')], output: path('out'), maxZoom: 1, signal: controller.signal, onProgress };
  await expect(build(options)).rejects.toBe('enough');
  expect(list()).toEqual(['a.json']);
});

test('the output is checked before the input is read', async () => {
  const { path } = scratch({ 'a.json': '{', 'a.pmtiles': '' });
  await expect(build({ inputs: [path('a.json')], output: path('a.pmtiles') })).rejects.toThrow('use --force');
});

test.each([
  ['an empty collection', { type: 'FeatureCollection', features: [] }, 'there are no features'],
  ['a null geometry', { ...geojson, geometry: null }, '1 feature left out for having no geometry'],
  ['a polygon of no area', JSON.parse('{"type":"Polygon","coordinates":[[[1,1],[2,2],[1,1]]]}'), 'no length or area'],
])('%s is nothing to draw', async (_, geojson, cause) => {
  const { path, list } = scratch();
  await expect(build({ inputs: [{ geojson, layer: 'a' }], output: path('out') })).rejects.toMatchObject({
    code: 'NOTHING_TO_DRAW',
    message: expect.stringContaining(cause),
  });
  expect(list()).toEqual([]);
});
