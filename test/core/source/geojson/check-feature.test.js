import { expect, test } from 'vitest';
import { checkFeature } from '../../../../src/core/source/geojson/check-feature.ts';

const check = (value) => checkFeature(value, () => 'a.json');
const feature = (geometry, properties = {}) => ({ type: 'Feature', geometry, properties });
const shape = (type, coordinates) => feature({ type, coordinates: JSON.parse(coordinates) });
const failure = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

test.each([
  ['an unclosed ring', shape('Polygon', '[[[0,0],[1,0],[1,1]]]')],
  ['a ring of one vertex', shape('MultiPolygon', '[[[[0,0]]]]')],
  ['a repeated vertex', shape('LineString', '[[0,0],[0,0]]')],
  ['an empty point', shape('Point', '[]')],
  ['an empty part', shape('MultiLineString', '[[]]')],
  ['a Z and an M', shape('MultiPoint', '[[0,0,1000,null]]')],
  ['a longitude past 180', shape('Point', '[359,0]')],
  ['a pole with float noise', shape('Point', '[0,-90.0000001]')],
  ['null geometry and properties', feature(null, null)],
  ['an empty array for properties', feature(null, [])],
  ['an empty GeometryCollection', feature({ type: 'GeometryCollection', geometries: [] })],
])('%s is ordinary input', (_, value) => {
  expect(check(value)).toBe(value);
});

test.each([
  ['a polygon nested too little', shape('Polygon', '[[0,0],[1,1]]'), 'must be [[[longitude, latitude], …], …]'],
  ['a line nested too much', shape('LineString', '[[[0,0],[1,1]]]'), 'instead of two numbers'],
  ['a coordinate in quotes', shape('Point', '["1","2"]'), 'found ["1", "2"]'],
  ['a position of one number', shape('MultiPoint', '[[1]]'), 'found [1]'],
  ['a geometry without coordinates', feature({ type: 'Point' }), 'found nothing'],
  ['an unknown geometry type', shape('Circle', '[0,0]'), '"Circle"'],
  ['text for a geometry', feature('POINT (0 0)'), '"geometry" is "POINT (0 0)"'],
  ['text for properties', feature(null, 'x'), '"properties" is "x"'],
  ['TopoJSON', { type: 'Topology' }, 'topo2geo'],
  ['null for a feature', null, 'a.json: found null'],
])('%s is refused with its cause', (_, value, text) => {
  expect(() => check(value)).toThrow(failure('INPUT_MALFORMED', text));
});

test.each([
  ['metres', [652000, 6862000], '--crs'],
  ['swapped axes', [35.7, 139.7], 'swap'],
  ['NaN', [Number.NaN, 0], '[NaN, 0]'],
])('%s are not degrees, even deep in a collection', (_, coordinates, text) => {
  const geometry = { type: 'GeometryCollection', geometries: [{ type: 'Point', coordinates }] };
  expect(() => check(feature(geometry))).toThrow(failure('BAD_COORDINATES', text));
});

test('a property or a collection that holds itself is refused', () => {
  const loop = { type: 'GeometryCollection', geometries: [] };
  loop.geometries.push(loop);
  expect(() => check(feature(loop))).toThrow(failure('INPUT_MALFORMED', 'nested over 100'));
  expect(() => check(feature(null, { loop }))).toThrow(failure('INPUT_MALFORMED', 'nested over 100'));
});
