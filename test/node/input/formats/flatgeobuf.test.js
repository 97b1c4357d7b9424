import { expect, test } from 'vitest';
import { parseWkt } from '../../../../src/core/source/formats/wkt.ts';
import { fixture, PARCELS, read, readInputs } from './read.js';

const readFixture = (name) => read({ [name]: fixture(name) });

test.each([
  ['with an index, in degrees', 'parcels.fgb'],
  ['with Z and M, in metres', 'lambert.fgb'],
])('FlatGeobuf %s gives what its GeoJSON does', async (_, name) => {
  const { features } = await readFixture(name);
  const { floors, ...withoutNull } = PARCELS[1].properties;
  features.sort((a, b) => a.properties.code.localeCompare(b.properties.code));
  expect(features).toEqual([PARCELS[0], { ...PARCELS[1], properties: withoutNull }]);
});

test.each([
  ['mixed.fgb', 'GEOMETRYCOLLECTION (POINT (1 2),MULTIPOINT (1 2,3 4),MULTILINESTRING ((1 2,3 4),(5 6,7 8)))'],
  ['curved.fgb', 'MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0,1 1,2 0),(2 0,0 0))))'],
])('%s holds the geometry that it was made from', async (name, wkt) => {
  const expected = await readInputs([{ geojson: parseWkt(wkt).geometry, layer: 'a' }]);
  expect((await readFixture(name)).geometries).toEqual(expected.geometries);
});
