import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { refuseLongObject, refuseLongRow } from '../../../../src/core/input/files/long-features.ts';
import { UnpackBudget } from '../../../../src/core/input/files/unpack.ts';
import { Framer } from '../../../../src/core/source/geojson/framer.ts';
import { gunzip } from '../../../../src/node/input/formats/gunzip.ts';
import { fixture, read, zip } from './read.js';

const nested = (open, core, close) => open.repeat(5000) + core + close.repeat(5000);
const collections = nested('{"type":"GeometryCollection","geometries":[', '', ']}');

test.each([
  ['GeoJSON', collections],
  ['a property', `{"geometry":null,"properties":{"a":${nested('[', '', ']')}}}`],
  ['TopoJSON', `{"type":"Topology","objects":{"a":${collections}}}`],
  ['WKT', `wkt\n${nested('GEOMETRYCOLLECTION(', 'POINT(1 2)', ')')}`],
  ['WKB', `wkb\n${nested('010700000001000000', '010700000000000000', '')}`],
])('%s nested 5,000 deep is refused', async (_, text) => {
  await expect(read({ a: text })).rejects.toThrow('nested over 100 deep');
});

test('zips nested four deep are refused', async () => {
  const inZips = (depth) => (depth === 0 ? 'x,y\n1,2' : zip({ a: inZips(depth - 1) }));
  expect((await read({ a: inZips(3) })).features).toHaveLength(1);
  await expect(read({ a: inZips(4) })).rejects.toThrow('nested over 3 deep');
});

test('a zip whose entry is said to be gigabytes is refused before it is unpacked', async () => {
  const bytes = zip({ 'a.csv': 'x,y\n1,2' });
  bytes.writeUInt32LE(3e9, bytes.indexOf('PK\x01\x02') + 24);
  await expect(read({ 'a.zip': bytes })).rejects.toThrow('a.zip/a.csv unpacks to more than 500 MB plus 250 times');
});

test('gzip is refused once it has grown past the limit', async () => {
  const budget = new UnpackBudget();
  budget.spend(500e6 - 10, 'a.gz');
  await expect(budget.spendOn(gunzip([gzipSync('x'.repeat(11))], 'a.gz'), 'a.gz').next()).rejects.toThrow(
    'a.gz unpacks to more',
  );
});

test.each([
  ['a.shp', 'parcels.shp', (bytes) => bytes.writeUInt32BE(2e8, 104)],
  ['a.fgb', 'parcels.fgb', (bytes) => bytes.writeUInt32LE(4e8, 8)],
])('a record of %s that is said to be 400 MB is refused', async (name, source, change) => {
  const bytes = fixture(source);
  change(bytes);
  await expect(read({ [name]: bytes })).rejects.toThrow('over 250 MB');
});

test('an object of GeoJSON is refused once it passes 250 MB', () => {
  const framer = new Framer({ fault: (cause) => expect.fail(cause) });
  framer.push(Buffer.alloc(250e6 + 1, '{"a":"').fill('a', 6));
  expect(() => framer.push(Buffer.from('"}'))).toThrow('over 250 MB');
});

test('a topology that draws one arc into millions of positions is refused', async () => {
  const arcs = [Array(4000).fill([0, 0])];
  const topology = { type: 'Topology', arcs, objects: { a: { type: 'LineString', arcs: Array(4000).fill(0) } } };
  await expect(read({ a: JSON.stringify(topology) })).rejects.toThrow('over 15 million positions');
});

const circles = (count) => `CIRCULARSTRING (0 0${',1 0,0 0'.repeat(count)})`;

test('curves past the limit are refused, even beside sound rows, and those below it are stroked whole', async () => {
  const table = (count) => `wkt\nPOINT (1 2)\n"MULTICURVE (${circles(count)},${circles(count)})"`;
  await expect(read({ a: table(21_000) })).rejects.toThrow('line 3: the feature has over 15 million positions');
  const { geometries } = await read({ a: table(200) });
  expect(geometries[1].coordinates.map(({ length }) => length)).toEqual([72_001, 72_001]);
});

test('a row of CSV is measured by its quotes, and not by its lines or by a quote within a cell', async () => {
  const megabyte = Buffer.alloc(1e6, 'a');
  const half = Array(126).fill(megabyte);
  const gauge = (start) => refuseLongRow([Buffer.from(start), ...half, Buffer.from('\n'), ...half], ',');
  await expect(gauge('a,b\n1, "say ""hi""')).rejects.toMatchObject({
    message: expect.stringContaining('250 MB'),
    line: 2,
  });
  await expect(gauge('a,b\n1,5" pipe')).resolves.toBeUndefined();
});

test('a long feature in a GeoJSON file is found by the gap between two braces', () => {
  const half = Array(126).fill(Buffer.alloc(1e6, '0'));
  const gauge = (middle) => () => refuseLongObject([Buffer.from('{}{'), ...half, Buffer.from(middle), ...half], 'a');
  expect(gauge(']')).toThrow(/^a, byte 1: .*over 250 MB/);
  expect(gauge('}')).not.toThrow();
});
