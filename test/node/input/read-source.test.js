import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readSource } from '../../../src/node/input/read-source.ts';
import { scratch } from '../../support/scratch.js';

const geojson = { type: 'Point', coordinates: [1, 2] };
const text = JSON.stringify(geojson);
const read = (inputs, hooks) => readSource(inputs, { buffer: 128, extent: 8192 }, hooks);
const layersOf = (source) => [...source.featureLayer].map((layer) => source.layers[layer].name);

test('a layer is named after its file without endings, and equal names share a layer', async () => {
  const files = { 'a.geojsonl.gz': gzipSync(text), 'b.v2.JSON': text, 'old/a.geo.json': text, c: text };
  const source = await read(Object.keys(files).map(scratch(files).path));
  expect(layersOf(source)).toEqual(['a', 'b.v2', 'a', 'c']);
  expect(source.layers).toHaveLength(3);
});

test('a file and GeoJSON in memory can share a named layer', async () => {
  const path = scratch({ 'a.json': text }).path('a.json');
  const inputs = [{ path }, { geojson }].map((input) => ({ ...input, layer: 'towns' }));
  expect(layersOf(await read(inputs))).toEqual(['towns', 'towns']);
});

test('gzip is told from the content, not the name', async () => {
  const { path } = scratch({ 'a.json': gzipSync(text), 'b.json.gz': text });
  expect(layersOf(await read([path('a.json'), path('b.json.gz')]))).toEqual(['a', 'b']);
});

test('gzip data that is cut short or damaged is refused', async () => {
  const { path } = scratch({ short: gzipSync(text).subarray(0, -4), damaged: gzipSync(text).fill(255, 10, 14) });
  await expect(read([path('short')])).rejects.toThrow('short: the gzip data is cut short');
  await expect(read([path('damaged')])).rejects.toThrow('damaged: the gzip data is damaged');
});

test('a missing file is found before the others are read', async () => {
  const { path } = scratch({ 'broken.json': '{' });
  await expect(read([path('broken.json'), path('gone.json')])).rejects.toMatchObject({
    code: 'INPUT_UNREADABLE',
    message: expect.stringContaining('gone.json: no such file'),
  });
});

test('a folder is not an input', async () => {
  await expect(read([scratch().root])).rejects.toThrow('is a folder');
});

test('a file without features gets a warning', async () => {
  const warnings = [];
  await read([scratch({ 'a.json': '' }).path('a.json')], { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringContaining('a.json has no features')]);
});

test.each([[[]], ['a.json'], [[null]], [[geojson]], [[{ geojson }]], [[{ path: 'a.json', layer: '' }]]])(
  '%j is not a list of inputs',
  async (inputs) => {
    await expect(read(inputs)).rejects.toMatchObject({ code: 'BAD_OPTION' });
  },
);
