import { readFileSync } from 'node:fs';
import { feature as fromTopoJson } from 'topojson-client';
import { expect, test } from 'vitest';
import { simplify } from '../../../src/node/tools/simplify.ts';
import { scratch } from '../../support/scratch.js';
import { feature, path } from '../../support/shapes.js';

const featuresWith = (bump) => [
  { ...feature('Polygon', [path(`0 0 1, ${bump}2 0 1, 1 2.123456789012345 1, 0 0 1`)], { name: 'north' }), id: 7 },
  feature('MultiPolygon', [[path(`0 0 1, 1 -2 1, 2 0 1, ${bump}0 0 1`)]]),
  feature('MultiLineString', [path('5 5, 6 6'), path('8 8, 8 8')]),
  {
    type: 'Feature',
    properties: {},
    geometry: { type: 'GeometryCollection', geometries: [feature('Point', [9, 9]).geometry] },
  },
  { type: 'Feature', properties: {}, geometry: null },
];
const collection = (features) => ({ type: 'FeatureCollection', features });
const SOURCE = JSON.stringify(collection(featuresWith('1 0.01 1, ')));

async function written(name, options) {
  const folder = scratch({ 'land.geojson': SOURCE });
  const summary = await simplify({
    input: folder.path('land.geojson'),
    output: folder.path(name),
    tolerance: 2000,
    ...options,
  });
  return { summary, text: readFileSync(folder.path(name), 'utf8') };
}

test('a .geojson is one collection, and the summary counts what it holds', async () => {
  const { summary, text } = await written('out.geojson');
  expect(JSON.parse(text)).toEqual(collection(featuresWith('')));
  expect(summary).toEqual({
    features: 5,
    verticesBefore: 14,
    verticesAfter: 12,
    worstError: expect.closeTo(1105.7, 0),
    outputBytes: text.length,
    warnings: [],
  });
});

test('a .geojsonl has one feature a line', async () => {
  const { text } = await written('out.geojsonl');
  expect(
    text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(featuresWith(''));
});

test.each(['out.topojson', 'out.topo.json'])('%s holds the same features, and a shared border once', async (name) => {
  const topology = JSON.parse((await written(name)).text);
  expect(fromTopoJson(topology, topology.objects.land)).toEqual(collection(featuresWith('')));
  expect(topology.arcs).toHaveLength(5);
});

test('the topology off is warned of', async () => {
  expect((await written('out.json', { topology: 'off' })).summary.warnings).toEqual([
    expect.stringMatching(/may cross/),
  ]);
});

test.each([
  ['an existing file', { output: 'old.geojson' }, 'OUTPUT_EXISTS'],
  ['the input as output, even with force', { output: 'land.geojson', force: true }, 'OUTPUT_EXISTS'],
  ['an unknown ending', { output: 'out.shp' }, 'BAD_OPTION'],
  ['an input that is cut short', { input: 'short.geojson', output: 'old.geojson', force: true }, 'INPUT_MALFORMED'],
])('%s is refused, and the disk stays as it was', async (_, { input = 'land.geojson', output, force }, code) => {
  const folder = scratch({ 'land.geojson': SOURCE, 'old.geojson': 'old', 'short.geojson': SOURCE.slice(0, 300) });
  await expect(
    simplify({ input: folder.path(input), output: folder.path(output), force, zoom: 5 }),
  ).rejects.toMatchObject({ code });
  expect(folder.list()).toEqual(['land.geojson', 'old.geojson', 'short.geojson']);
  expect(readFileSync(folder.path('old.geojson'), 'utf8')).toBe('old');
});

test('stopping it while it writes leaves no output', async () => {
  const folder = scratch({ 'land.geojson': SOURCE });
  const controller = new AbortController();
  const onStage = (stage) => stage === 'writing' && controller.abort('enough');
  const options = { input: folder.path('land.geojson'), output: folder.path('new/out.geojson'), zoom: 5 };
  await expect(simplify({ ...options, signal: controller.signal, onStage })).rejects.toBe('enough');
  expect(folder.list()).toEqual(['land.geojson']);
});

test('the objects of a TopoJSON input stay apart in TopoJSON, and GeoJSON says that it joins them', async () => {
  const object = { type: 'GeometryCollection', geometries: [{ type: 'LineString', arcs: [0] }] };
  const given = { type: 'Topology', objects: { roads: object, routes: object }, arcs: [path('0 0, 1 0.01, 2 0')] };
  const folder = scratch({ 'in.topojson': JSON.stringify(given) });
  const run = (name) => simplify({ input: folder.path('in.topojson'), output: folder.path(name), tolerance: 2000 });
  expect((await run('out.geojson')).warnings).toEqual([expect.stringMatching(/roads, routes are written as one/)]);
  await run('out.topojson');
  expect(JSON.parse(readFileSync(folder.path('out.topojson'), 'utf8'))).toMatchObject({
    ...given,
    arcs: [path('0 0, 2 0')],
  });
});
