import { brotliCompressSync, gzipSync } from 'node:zlib';
import { parquetMetadata } from 'hyparquet';
import { ByteWriter, geojsonToWkb } from 'hyparquet-writer';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { expect, test } from 'vitest';
import { readSource } from '../../../../src/node/input/read-source.ts';
import { scratch } from '../../../support/scratch.js';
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

/** A table of points whose other columns have these schemas. The writer is given raw values, and then the types. */
function typed(columns) {
  const plain = Object.entries(columns).map(([name, [type, , ...values]]) => [name, [type, ...values]]);
  const rows = plain[0][1].slice(1);
  const bytes = parquet({ geometry: wkb(...rows.map(() => point(1, 2))), ...Object.fromEntries(plain) }, undefined, {
    statistics: false,
  });
  const metadata = parquetMetadata(new Uint8Array(bytes).buffer);
  for (const element of metadata.schema) Object.assign(element, columns[element.name]?.[1]);
  const writer = new ByteWriter();
  writer.appendBytes(bytes.subarray(0, -8 - metadata.metadata_length));
  writeMetadata(writer, metadata);
  return Buffer.concat([Buffer.from(writer.getBuffer()), Buffer.from('PAR1')]);
}

test('decimals are numbers where those are exact, and else text or announced', async () => {
  const decimal = (scale) => ({ converted_type: 'DECIMAL', scale, precision: 18 });
  const file = typed({
    code: ['INT64', decimal(0), 617700169958293503n, 617700169958293504n],
    price: ['BYTE_ARRAY', decimal(2), Uint8Array.of(0xfb, 0x1e), null],
    third: ['INT64', decimal(18), 333333333333333333n, 0n],
  });
  expect(await read({ a: file })).toMatchObject({
    properties: [
      { code: '617700169958293503', price: -12.5, third: 1 / 3 },
      { code: '617700169958293504', price: null, third: 0 },
    ],
    warnings: [expect.stringContaining('beyond 2^53'), expect.stringMatching(/"third".*rounded/)],
  });
});

test('a time has a zone only if the file gives one, and a float is as it was written', async () => {
  const time = (type, isAdjustedToUTC) => ({ logical_type: { type, isAdjustedToUTC, unit: 'MICROS' } });
  const file = typed({
    local: ['INT64', time('TIMESTAMP', false), 1n],
    utc: ['INT64', time('TIMESTAMP', true), 0n],
    opens: ['INT64', time('TIME', false), 34_200_000_000n],
    closes: ['INT32', { converted_type: 'TIME_MILLIS' }, 61_200_000],
    share: ['FLOAT', {}, 0.1],
  });
  expect((await read({ a: file })).properties).toEqual([
    {
      local: '1970-01-01T00:00:00.000001',
      utc: '1970-01-01T00:00:00.000Z',
      opens: '09:30:00',
      closes: '17:00:00',
      share: 0.1,
    },
  ]);
});

test('floats within lists and structs are converted too', async () => {
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'geometry', type: 'BYTE_ARRAY', repetition_type: 'REQUIRED' },
    { name: 'list', converted_type: 'LIST', repetition_type: 'OPTIONAL', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'OPTIONAL', num_children: 1 },
    { name: 'share', type: 'FLOAT', repetition_type: 'OPTIONAL' },
  ];
  const columns = { geometry: [undefined, geojsonToWkb(point(1, 2))], list: [undefined, [{ share: 0.1 }]] };
  expect((await read({ a: parquet(columns, undefined, { schema }) })).properties).toEqual([{ list: [{ share: 0.1 }] }]);
});

test.each([
  ['has no meaning in a tile', 'INTERVAL', /the column "odd" is of the type INTERVAL/],
  ['cannot be decoded', 'JSON', /feature 1: the value of "odd" cannot be decoded/],
])('a column that %s is left out, and is not read if it is dropped', async (_, type, warning) => {
  const file = typed({ odd: ['BYTE_ARRAY', { converted_type: type }, new Uint8Array(12)], n: ['INT32', {}, 7] });
  expect(await read({ a: file })).toMatchObject({ properties: [{ n: 7 }], warnings: [expect.stringMatching(warning)] });
  const strictly = { buffer: 0, extent: 8192, strict: true, exclude: ['odd'] };
  expect((await readSource([scratch({ a: file }).path('a')], strictly)).attributes.keys).toEqual(['n']);
});

test('spherical edges follow great circles', async () => {
  const line = { type: 'LineString', coordinates: JSON.parse('[[-60,45],[60,45]]') };
  for (const file of [parquet({ g: wkb(line) }, geo({ edges: 'spherical' })), parquet({ g: ['GEOGRAPHY', line] })]) {
    const [{ coordinates }] = (await read({ a: file })).geometries;
    expect(Math.max(...coordinates.map(([, latitude]) => latitude))).toBeCloseTo(63.435);
  }
});
