import { expect, test } from 'vitest';
import { point, read } from './read.js';

const topology = (objects, rest = '') =>
  `{"arcs":[[[0,0],[2,0],[0,2]],[[0,0],[2,2]]],${rest}"objects":${JSON.stringify(objects)},"type":"Topology"}`;
const triangle = { type: 'Polygon', arcs: [[0, -2]], id: 7, properties: { code: '00420' } };
const collection = (...geometries) => ({ type: 'GeometryCollection', geometries });

test('each object of a quantized topology is a layer, wherever its type stands', async () => {
  const objects = { areas: collection(triangle, { type: null }), town: point(2, 2) };
  const text = topology(objects, '"transform":{"scale":[0.5,0.5],"translate":[10,20]},');
  const { features, layers, geometries } = await read({ 'a.json': text });
  expect(layers).toEqual(['areas', 'areas', 'town']);
  expect(features[0]).toMatchObject({ id: 7, properties: { code: '00420' } });
  expect(JSON.stringify(geometries[0].coordinates)).toBe('[[[10,20],[11,20],[11,21],[10,20]]]');
  expect(geometries.slice(1)).toEqual([null, point(11, 21)]);
});

test('a topology is reprojected by its crs', async () => {
  const text = topology({ town: point(700000, 6600000) }, '"crs":{"type":"name","properties":{"name":"EPSG:2154"}},');
  expect((await read({ 'a.topojson': text })).geometries).toEqual([point(3, 46.5)]);
});

test.each([
  ['an arc that is not there', { type: 'LineString', arcs: [5] }, 'no arc 5'],
  ['an unknown type', { type: 'Circle' }, 'no geometry type "Circle"'],
])('%s is refused with its place by a strict reading', async (_, geometry, cause) => {
  const refusal = expect(read({ a: topology({ areas: collection(triangle, geometry) }) }, { strict: true })).rejects;
  await refusal.toThrow(new RegExp(`layer "areas", feature 2: .*${cause}`));
});
