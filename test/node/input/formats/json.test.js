import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { PARCELS, point, read, readInputs } from './read.js';

const text = JSON.stringify({ type: 'FeatureCollection', features: PARCELS });
const crs = (name) => ({ type: 'name', properties: { name } });
const lambert = crs('urn:ogc:def:crs:EPSG::2154');
const feature = (geometry, properties = null) => ({ type: 'Feature', properties, geometry });
const origin = feature(point(700000, 6600000));
const readJson = (value, options) => read({ 'a.json': JSON.stringify(value) }, options);

test.each([
  ['UTF-16 with a mark', iconv.encode(text, 'utf16le', { addBOM: true })],
  ['big-endian UTF-16 with none', iconv.encode(text, 'utf16be')],
  ['UTF-32', iconv.encode(text, 'utf32le', { addBOM: true })],
  ['gzipped UTF-16', gzipSync(iconv.encode(text, 'utf16le'))],
  ['UTF-8 with a mark and blank lines', `\ufeff\r\n\r\n${text}`],
  ['record separators', PARCELS.map((parcel) => `\x1e${JSON.stringify(parcel)}\n`).join('')],
])('GeoJSON in %s gives the same features', async (_, content) => {
  expect((await read({ 'a.GEOJSON': content })).features).toEqual(PARCELS);
});

test('a legacy code page gets a message that names --encoding, which settles it', async () => {
  const files = { 'a.json': iconv.encode(text, 'windows-1252') };
  await expect(read(files)).rejects.toThrow(/feature 1: .*--encoding/);
  expect((await read(files, { encoding: 'windows-1252' })).features).toEqual(PARCELS);
});

test('a byte-order mark wins over --encoding', async () => {
  expect((await read({ 'a.json': `\ufeff${text}` }, { encoding: 'cp850' })).features).toEqual(PARCELS);
});

test.each([
  ['before the features', { crs: lambert, features: [origin] }],
  ['after the features', { features: [origin], crs: lambert }],
  ['in a feature', { ...origin, crs: lambert }],
  ['in a geometry', feature({ ...origin.geometry, crs: crs('EPSG:2154') })],
  ['in a bare geometry', { ...origin.geometry, crs: { type: 'EPSG', properties: { code: 2154 } } }],
])('a crs %s is followed, in a file and in memory', async (_, value) => {
  const geojson = { type: 'FeatureCollection', ...structuredClone(value) };
  expect((await readJson(geojson)).geometries).toEqual([point(3, 46.5)]);
  expect((await readInputs([{ geojson, layer: 'a' }])).geometries).toEqual([point(3, 46.5)]);
  expect(geojson).toMatchObject(value);
});

test('a crs holds for its own collection alone', async () => {
  const sequence = [{ features: [origin], crs: lambert }, point(1, 2), { features: [point(1, 2)] }];
  const { geometries } = await read({ a: sequence.map((value) => JSON.stringify(value)).join('\n') });
  expect(geometries).toEqual([point(3, 46.5), point(1, 2), point(1, 2)]);
});

test('a late crs is followed where the metres could be degrees', async () => {
  const { geometries } = await readJson({ features: [point(0, 0), point(1.1131949, 0)], crs: crs('EPSG:3857') });
  expect(geometries).toEqual([point(0, 0), point(0.00001, 0)]);
});

const large = (geometry) => Array.from({ length: 30 }, (_, n) => feature(geometry, { n, pad: 'x'.repeat(1e5) }));

test('a late crs is followed in a large collection, whose order is kept', async () => {
  const { geometries, properties } = await readJson({ features: large(origin.geometry), crs: lambert });
  expect(geometries).toEqual(Array(30).fill(point(3, 46.5)));
  expect(properties.map(({ n }) => n)).toEqual([...Array(30).keys()]);
});

test('a late crs that would move features already read gets a message that names --crs', async () => {
  const features = large(point(139, 35));
  expect((await readJson({ features, crs: crs('urn:ogc:def:crs:OGC:1.3:CRS84') })).features).toHaveLength(30);
  await expect(readJson({ features, crs: crs('EPSG:4301') })).rejects.toThrow('add --crs EPSG:4301');
});

test('metres with no crs, or an unknown one, get a message that names --crs, which settles it', async () => {
  for (const collection of [{ features: [origin] }, { features: [origin], crs: crs('EPSG:1') }]) {
    await expect(readJson(collection)).rejects.toThrow(/a.json, line 1.*--crs/);
    expect((await readJson(collection, { crs: 'EPSG:2154' })).geometries).toEqual([point(3, 46.5)]);
  }
});

test('empty and missing parts, Z and M pass through a reprojection', async () => {
  const empty = [null, { type: 'GeometryCollection', geometries: [] }, { type: 'Polygon', coordinates: [[]] }];
  const features = [...empty, { type: 'Point', coordinates: [700000, 6600000, 5, 6] }].map((one) => feature(one));
  expect((await readJson({ crs: lambert, features })).geometries).toEqual([...empty, point(3, 46.5)]);
});

test.each([{ type: 'name', properties: {} }, { type: 'name', properties: { name: '' } }, {}, ''])(
  'a crs of %j names no system',
  async (crs) => {
    const collection = { type: 'FeatureCollection', crs, features: [{ type: 'Feature', geometry: point(1, 2) }] };
    expect((await read({ 'a.json': JSON.stringify(collection) })).geometries).toEqual([point(1, 2)]);
  },
);
