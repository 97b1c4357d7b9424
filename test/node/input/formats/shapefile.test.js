import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { fixture, PARCELS, point, read, shapefile } from './read.js';

/** A table of one row, for the shape of point.shp. A field is a name, a type and its bytes. */
function dbf(fields, { driver = 0, mark = ' ' } = {}) {
  const values = fields.map(([, , value]) => Buffer.from(value));
  const header = Buffer.alloc(32 * fields.length + 33);
  header.set([3, 0, 0, 0, 1]);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + Buffer.concat(values).length, 10);
  header[29] = driver;
  fields.forEach(([name, type], i) => {
    header.write(name.padEnd(11, '\0') + type, 32 * i + 32);
    header[32 * i + 48] = values[i].length;
  });
  header[header.length - 1] = 0x0d;
  return Buffer.concat([header, Buffer.from(mark), ...values]);
}
const withTable = (table, others) => ({ 'a.shp': fixture('point.shp'), 'a.dbf': table, ...others });
const named = (text, encoding, options) => dbf([['name', 'C', iconv.encode(text, encoding)]], options);

test.each([
  ['a Shapefile', shapefile('parcels', 'a', ['shp', 'shx', 'dbf', 'prj', 'cpg'])],
  ['a Shapefile with no index, .prj or .cpg', shapefile('parcels', 'a', ['shp', 'dbf'])],
  ['a Shapefile with upper-case endings', { 'a.SHP': fixture('parcels.shp'), 'A.DBF': fixture('parcels.dbf') }],
])('%s gives what its GeoJSON does', async (_, files) => {
  expect(await read(files)).toMatchObject({ features: PARCELS, layers: ['a', 'a'], warnings: [] });
});

test('a Shapefile with Z and M is reprojected by its .prj', async () => {
  expect((await read(shapefile('lambert'))).geometries).toEqual(PARCELS.map(({ geometry }) => geometry));
});

test('metres with no .prj get a message that names --crs', async () => {
  const files = shapefile('lambert', 'a', ['shp', 'dbf']);
  await expect(read(files)).rejects.toThrow(/a.shp, feature 1: .*--crs/);
  expect((await read(files, { crs: 'EPSG:2154' })).geometries[1]).toEqual(PARCELS[1].geometry);
});

test.each([
  ['point', 'Point', '[1,2]'],
  ['points', 'MultiPoint', '[[1,2],[4,5]]'],
  ['lines', 'MultiLineString', '[[[1,2],[3,4]],[[5,6],[7,8]]]'],
])('%s.shp alone is read, with a warning of its missing table', async (stem, type, coordinates) => {
  expect(await read(shapefile(stem, 'a', ['shp', 'shx']))).toMatchObject({
    geometries: [{ type, coordinates: JSON.parse(coordinates) }],
    warnings: [expect.stringContaining('no .dbf')],
  });
});

test('the index says where the shapes are', async () => {
  const index = fixture('parcels.shx');
  const swapped = Buffer.concat([index.subarray(0, 100), index.subarray(108), index.subarray(100, 108)]);
  const { geometries } = await read({ 'a.shp': fixture('parcels.shp'), 'a.shx': swapped });
  expect(geometries).toEqual([PARCELS[1].geometry, PARCELS[0].geometry]);
});

test.each([
  ['a .cpg of 1252', 'cœur €', 'cp1252', { cpg: '1252\r\n' }],
  ['a .cpg of ANSI 1251', 'Київ', 'cp1251', { cpg: 'ANSI 1251' }],
  ['a .cpg of 88592', 'Łódź', 'iso-8859-2', { cpg: '88592' }],
  ['a .cpg of SJIS', '東京', 'shift_jis', { cpg: 'SJIS' }],
  ["the header's DOS code page", 'Köln', 'cp850', { driver: 0x02 }],
  ["the header's Windows code page", 'Köln', 'cp1252', { driver: 0x57 }],
  ["the header's Greek code page", 'Αθήνα', 'cp737', { driver: 0x86 }],
  ["the header's Macintosh code page", 'Köln', 'macroman', { driver: 0x04 }],
  ['a .cpg of GBK, though it is valid UTF-8 by chance', '小猫', 'gbk', { cpg: 'GBK' }],
  ['nothing, in UTF-8', 'Köln', 'utf8', {}],
  ['a header that is wrong about UTF-8', 'Köln', 'utf8', { driver: 0x57 }],
  ['--encoding, over a wrong .cpg', 'Київ', 'cp1251', { cpg: 'UTF-8', encoding: 'windows-1251' }],
])('text is decoded by %s', async (_, name, actual, { cpg = '', driver, encoding }) => {
  const { properties } = await read(withTable(named(name, actual, { driver }), { 'a.cpg': cpg }), { encoding });
  expect(properties).toEqual([{ name }]);
});

test('a code page that nothing names gets a message that names --encoding', async () => {
  await expect(read(withTable(named('Köln', 'cp1252')))).rejects.toThrow(/feature 1: .*K.ln.*--encoding/);
});

test.each([
  ['1252', 'Ávila'],
  ['1251', 'Київ'],
  ['GBK', '北京市海淀区'],
])('UTF-8 under a .cpg of %s is read as what it is, unless --encoding insists', async (cpg, name) => {
  const files = withTable(named(name, 'utf8'), { 'a.cpg': cpg });
  expect(await read(files)).toMatchObject({
    properties: [{ name }],
    warnings: [expect.stringContaining(`says ${cpg}`)],
  });
  expect(await read(files, { encoding: cpg })).toMatchObject({
    properties: [{ name: iconv.decode(Buffer.from(name), cpg) }],
    warnings: expect.arrayContaining([expect.stringContaining('looks like UTF-8')]),
  });
});

test('a cell that is no number or date has no value, and is not read as far as it goes', async () => {
  const fields = ['low N -1.#INF', 'odd N 1.#QNAN', 'size N 12m', 'day D soon', 'cell N 617700169958293503.000'];
  const { properties, warnings } = await read(withTable(dbf(fields.map((field) => field.split(' ')))));
  expect(properties).toEqual([{ low: null, odd: null, size: null, day: null, cell: '617700169958293503' }]);
  expect(warnings).toHaveLength(5);
  expect(warnings[1]).toMatch(/feature 1: the value of "low" is "-1.#INF", which is no number/);
});

test('UTF-8 that the field cuts within a letter loses that letter alone', async () => {
  const table = dbf([['name', 'C', Buffer.from('Café').subarray(0, -1)]]);
  expect((await read(withTable(table, { 'a.cpg': 'UTF-8' }))).properties).toEqual([{ name: 'Caf' }]);
});

test('each type of field keeps its value, and a memo is left out with a warning', async () => {
  const fields = ['day D 20240229', 'open L T', 'known L ?', 'n N ****', 'n F 1,5e2', 'cell N 617700169958293503'];
  const found = await read(withTable(dbf([...fields, 'note M 12'].map((field) => field.split(' ')))));
  expect(found.properties).toEqual([
    { day: '2024-02-29', open: true, known: null, n: null, n_2: 150, cell: '617700169958293503' },
  ]);
  expect(found.warnings).toEqual([expect.stringContaining('"note"'), expect.stringContaining('beyond 2^53')]);
});

test('a row marked as deleted is not a feature', async () => {
  expect((await read(withTable(named('a', 'utf8')))).geometries).toEqual([point(1, 2)]);
  expect((await read(withTable(named('a', 'utf8', { mark: '*' })))).geometries).toEqual([]);
});

test("another Shapefile's table is refused", async () => {
  await expect(read(withTable(fixture('parcels.dbf')))).rejects.toThrow('1 shapes but 2 rows');
  await expect(read({ 'a.shp': fixture('parcels.shp'), 'a.dbf': named('a', 'utf8') })).rejects.toThrow('over 1 shapes');
});

test.each(['dbf', 'shx', 'prj'])('a .%s as input points to the .shp', async (ending) => {
  await expect(read(shapefile('parcels', 'a', [ending]))).rejects.toThrow('name only the .shp');
});
