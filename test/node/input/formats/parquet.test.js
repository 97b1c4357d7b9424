import { brotliCompressSync, gzipSync } from 'node:zlib';
import { geojsonToWkb } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { PARCELS, parquet, point, read } from './read.js';

const geo = (column) => ({ version: '1.1.0', primary_column: 'g', columns: { g: { encoding: 'WKB', ...column } } });
const wkb = (...geometries) => ['BYTE_ARRAY', ...geometries.map((geometry) => geometry && geojsonToWkb(geometry))];
const column = (type, name) => [type, ...PARCELS.map(({ properties }) => properties[name])];
const parcels = {
  g: wkb(...PARCELS.map(({ geometry }) => geometry)),
  code: column('STRING', 'code'),
  name: column('STRING', 'name'),
  area: column('DOUBLE', 'area'),
  floors: column('INT32', 'floors'),
};

test.each([
  ['Snappy', {}],
  ['gzip', { codec: 'GZIP', compressors: { GZIP: gzipSync } }],
  ['Brotli', { codec: 'BROTLI', compressors: { BROTLI: brotliCompressSync } }],
  ['a row group for each row', { rowGroupSize: 1 }],
])('GeoParquet with %s gives what its GeoJSON does', async (_, options) => {
  expect((await read({ 'a.parquet': parquet(parcels, geo(), options) })).features).toEqual(PARCELS);
});

test('GeoParquet is reprojected by its PROJJSON', async () => {
  const ellipsoid = { name: 'GRS 1980', semi_major_axis: 6378137, inverse_flattening: 298.257222101 };
  const parameters = [
    { name: 'Longitude of natural origin', value: 9, unit: 'degree' },
    { name: 'False easting', value: 500000, unit: 'metre' },
  ];
  const crs = {
    type: 'ProjectedCRS',
    name: 'A grid of its own',
    base_crs: { name: 'ETRS89', datum: { name: 'ETRS89', ellipsoid } },
    conversion: { name: 'Its own', method: { name: 'Transverse Mercator' }, parameters },
  };
  const { geometries } = await read({ 'a.parquet': parquet({ g: wkb(point(500000, 0), null) }, geo({ crs })) });
  expect(geometries).toEqual([point(9, 0), null]);
});

test("Parquet's own geometry type needs no other metadata", async () => {
  expect((await read({ a: parquet({ where: ['GEOMETRY', point(1, 2)] }) })).geometries).toEqual([point(1, 2)]);
});

test('GeoArrow points are read, and the column of boxes is not a property', async () => {
  const struct = (name, ...fields) => [
    { name, repetition_type: 'REQUIRED', num_children: fields.length },
    ...fields.map((field) => ({ name: field, type: 'DOUBLE', repetition_type: 'REQUIRED' })),
  ];
  const schema = [{ name: 'root', num_children: 2 }, ...struct('g', 'x', 'y'), ...struct('box', 'xmin')];
  const metadata = geo({ encoding: 'point', covering: { bbox: { xmin: ['box', 'xmin'] } } });
  const file = parquet({ g: [undefined, { x: 1, y: 2 }], box: [undefined, { xmin: 1 }] }, metadata, { schema });
  expect((await read({ a: file })).features).toEqual([{ type: 'Feature', geometry: point(1, 2), properties: {} }]);
});

test('a plain table is placed by its coordinates, and its values become those of JSON', async () => {
  const place = { lon: ['DOUBLE', 1], lat: ['FLOAT', 2] };
  const others = { n: ['INT64', 7n], big: ['INT64', 2n ** 60n], at: ['TIMESTAMP', new Date(0)], x: ['DOUBLE', NaN] };
  expect(await read({ a: parquet({ ...place, ...others }) })).toMatchObject({
    geometries: [point(1, 2)],
    properties: [{ n: 7, big: '1152921504606846976', at: '1970-01-01T00:00:00.000Z', x: null }],
  });
});

test('a table with no geometry gets a message that lists its columns and names the options', async () => {
  const file = parquet({ e: ['DOUBLE', 1], n: ['DOUBLE', 2] });
  await expect(read({ a: file })).rejects.toThrow(/"e", "n".*--lon-column/);
  expect((await read({ a: file }, { lonColumn: 'e', latColumn: 'n' })).geometries).toEqual([point(1, 2)]);
});
