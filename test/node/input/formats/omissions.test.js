import { appendFileSync, writeFileSync } from 'node:fs';
import { geojsonToWkb } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { readFeatures } from '../../../../src/node/input/read-features.ts';
import { readSource } from '../../../../src/node/input/read-source.ts';
import { scratch } from '../../../support/scratch.js';
import { fixture, PARCELS, parquet, point, read, shapefile } from './read.js';

const lines = (...texts) => texts.join('\n');
const at = (x, y, properties = '{}') =>
  `{"type":"Feature","properties":${properties},"geometry":{"type":"Point","coordinates":[${x},${y}]}}`;
const collection = (...features) => `{"type":"FeatureCollection","features":[\n${features.join(',\n')}]}`;
const placemark = (coordinates) => `<Placemark><Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;
const topology = (...geometries) =>
  JSON.stringify({ type: 'Topology', arcs: [], objects: { t: { type: 'GeometryCollection', geometries } } });

function withWord(bytes, offset, word) {
  const copy = Buffer.from(bytes);
  copy.writeUInt32LE(word, offset);
  return copy;
}

describe.each([
  ['half a position', { 'a.csv': lines('lon,lat', '1,2', ',4') }, /a.csv, line 3: the column "lon" holds nothing/],
  ['a cell too many', { 'a.csv': lines('n,lon,lat', 'a,1,2', 'b,c,3,4') }, /a.csv, line 3: the row has 4 cells/],
  ['broken WKT', { 'a.csv': lines('wkt', 'POINT (1 2)', 'POINT (3 4') }, /a.csv, line 3: the WKT ends/],
  ['a stand-in position', { 'a.csv': lines('lon,lat', '1,2', '-9999,-9999') }, /line 3: the position \[-9999/],
  ['a line that is not JSON', { 'a.json': lines(at(1, 2), at(1, '2 3')) }, /line 2, feature 2: this is not valid JSON/],
  ['a position off the Earth', { 'a.json': collection(at(999, 0), at(1, 2)) }, /line 2, feature 1: the position/],
  ['a position of NaN', { 'a.json': collection(at(1, 2), at('NaN', 'NaN')) }, /line 3, feature 2: the position/],
  ['a missing arc', { 'a.json': topology(point(1, 2), { type: 'LineString', arcs: [7] }) }, /feature 2: .*no arc 7/],
  ['a word in KML', { 'a.kml': lines('<kml>', placemark('1,2'), placemark('1,x'), '</kml>') }, /line 3: "1,x"/],
  [
    'cut WKB',
    { 'a.parquet': parquet({ geometry: ['BYTE_ARRAY', geojsonToWkb(point(1, 2)), Uint8Array.of(1, 1)] }) },
    /a.parquet, feature 2: /,
  ],
])('%s', (_, files, fault) => {
  test('costs that feature alone, with a warning that locates it', async () => {
    const { geometries, warnings } = await read(files);
    expect(geometries).toEqual([point(1, 2)]);
    expect(warnings).toEqual([expect.stringMatching(fault)]);
    expect(warnings[0]).toMatch(/This feature is left out.$/);
  });

  test('fails a strict reading', () => expect(read(files, { strict: true })).rejects.toThrow(fault));
});

describe.each([
  [
    'a shape of no known type',
    'a.shp',
    withWord(fixture('parcels.shp'), 108, 99),
    1,
    /a.shp, feature 1: .*shape type 99/,
  ],
  ['an index that points astray', 'a.shx', withWord(fixture('parcels.shx'), 108, 0x39000000), 2, /\.shx does not fit/],
  ['an empty index', 'a.shx', '', 2, /\.shx does not fit/],
  ['an unknown code page', 'a.cpg', 'runes', 2, /\.cpg names the unknown code page "runes"/],
  ['a table with no header', 'a.dbf', 'junk', 2, /header of its \.dbf is damaged/],
  ['a table that is cut short', 'a.dbf', fixture('parcels.dbf').subarray(0, -9), 2, /features from 2 to 2 have no/],
])('a Shapefile with %s', (_, name, content, count, fault) => {
  const files = { ...shapefile('parcels', 'a'), [name]: content };

  test('gives the rest', async () => {
    expect(await read(files)).toMatchObject({
      geometries: PARCELS.slice(-count).map(({ geometry }) => geometry),
      warnings: [expect.stringMatching(fault)],
    });
  });

  test('fails a strict reading', () => expect(read(files, { strict: true })).rejects.toThrow(fault));
});

test('one warning counts all bad rows, and locates the first few', async () => {
  const rows = Array.from({ length: 30 }, (_, n) => (n % 3 === 0 ? '1,' : '1,2'));
  const { features, warnings } = await read({ 'a.csv': lines('lon,lat', ...rows) });
  expect(features).toHaveLength(20);
  expect(warnings).toEqual([
    expect.stringMatching(/line 2: .* 10 features are left out, also at line 5; line 8; .*…$/),
  ]);
});

test('a file of which most is bad is refused', async () => {
  await expect(read({ 'a.csv': lines('lon,lat', '1,2', '650000,6800000', '651000,6800000') })).rejects.toThrow('--crs');
});

test('a position that looks swapped is left out only if under one in a hundred do', async () => {
  const among = (count) => read({ 'a.csv': lines('lon,lat', '35,139', ...Array(count).fill('48,2')) });
  await expect(among(50)).rejects.toThrow('--swap-axes');
  expect((await among(100)).features).toHaveLength(100);
});

test("Python's NaN and Infinity are no values, and stay words within text", async () => {
  const files = { 'a.json': lines(at(1, 2, '{"a":NaN,"b":"NaN","c":[-Infinity]}'), at(1, 2, '{"a":Infinity}')) };
  const { properties, warnings } = await read(files);
  expect(properties).toEqual([{ a: null, b: 'NaN', c: [null] }, { a: null }]);
  expect(warnings).toEqual([expect.stringMatching(/"a" is NaN.* 2 values .*line 2/), expect.stringContaining('"c"')]);
  await expect(read(files, { strict: true })).rejects.toThrow(/line 1, feature 1: the value of "a"/);
});

test('a bad value is no loss in a property that is dropped, unless an option reads it', async () => {
  const { path } = scratch({ 'a.json': at(1, 2, '{"a":NaN,"b":1}') });
  const strictly = (options) => readSource([path('a.json')], { buffer: 0, extent: 8192, strict: true, ...options });
  for (const options of [{ exclude: ['a'] }, { include: ['b'] }, { layers: { a: { excludeAll: true } } }]) {
    expect((await strictly(options)).featureType).toHaveLength(1);
  }
  for (const options of [{ filter: ['has', 'a'] }, { idProperty: 'a' }, { generateIds: true }]) {
    await expect(strictly({ exclude: ['a'], ...options })).rejects.toThrow('"a" is NaN');
  }
});

test.each([
  ['grows', 'a.json', { 'a.json': at(1, 2) }, (path) => appendFileSync(path, `\n${at(3, 4)}`)],
  ['is cut within a feature', 'a.json', { 'a.json': at(1, 2) }, (path) => appendFileSync(path, '\n{"type"')],
  ['gets another .prj', 'a.prj', shapefile('parcels', 'a'), (path) => writeFileSync(path, fixture('lambert.prj'))],
])('a source that %s while it is read fails', async (_, name, files, change) => {
  const { path } = scratch(files);
  let features = 0;
  const onFeature = () => features++ === 0 && change(path(name));
  await expect(readFeatures([path(Object.keys(files)[0])], {}, { onFeature })).rejects.toThrow(`${name} changed while`);
});
