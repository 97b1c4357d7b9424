import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { fixture, point, read } from './read.js';

const csv = (content, options) => read({ 'a.csv': content }, options);
/** The values of a column with these cells, beside whole coordinates. */
async function valuesOf(cells, delimiter = ',', options = {}) {
  const rows = ['lon,lat,v', ...cells.map((_, i) => `1,2,"${i}"`)].join('\n').replaceAll(',', delimiter);
  const text = rows.replace(/"(\d+)"/g, (_, i) => `"${cells[i]}"`);
  return (await csv(text, options)).properties.map(({ v }) => v);
}

const plain = 'name,code,area,lon,lat\nSète cœur,00420,1.5,3.7,43.4\n"A, ""B""",75056,1200,-2.25,48\n';
const semicolons = 'name;code;area;lon;lat\nSète cœur;00420;1,5;3,7;43,4\n"A, ""B""";75056;1 200;-2,25;48\n';
const towns = [
  { type: 'Feature', properties: { name: 'Sète cœur', code: '00420', area: 1.5 }, geometry: point(3.7, 43.4) },
  { type: 'Feature', properties: { name: 'A, "B"', code: '75056', area: 1200 }, geometry: point(-2.25, 48) },
];

test.each([
  ['commas', plain],
  ['semicolons and decimal commas', semicolons],
  ['tabs', semicolons.replaceAll(';', '\t')],
  ['bars', semicolons.replaceAll(';', '|')],
  ['spaces round its cells', semicolons.replaceAll(';', ' ; ')],
  ['a byte-order mark', `\ufeff${plain}`],
  ['UTF-16', iconv.encode(plain, 'utf16le', { addBOM: true })],
  ['UTF-16 with no mark', iconv.encode(plain, 'utf16be')],
  ['CRLF', plain.replaceAll('\n', '\r\n')],
  ['CR', plain.replaceAll('\n', '\r')],
  ['blank lines and rows', `\n${plain.replaceAll('\n', '\n\n,,,,\n')}`],
  ['a NUL after a text', plain.replace('cœur', 'cœur\0')],
  ['no last line break', plain.trim()],
  ['a title', `Towns by lon, lat\n\n${plain}`],
  ['a title that a spreadsheet has padded', `Towns, 2024;;;;\n;;;;\n${semicolons}`],
  ["Excel's line for the delimiter", `sep=;\n${semicolons}`],
  ['a delimiter at the end of each row', plain.replaceAll('\n', ',\n')],
])('CSV with %s gives the same features', async (_, content) => {
  expect(await csv(content)).toMatchObject({ features: towns, warnings: [] });
});

test('a legacy code page gets a message that names --encoding, which settles it', async () => {
  const content = iconv.encode(plain, 'windows-1252');
  await expect(csv(content)).rejects.toThrow(/a.csv, line 2: .*--encoding/);
  expect((await csv(content, { encoding: 'windows-1252' })).features).toEqual(towns);
});

test('totals and notes below the table have no geometry, and change no type', async () => {
  const { features } = await csv(`${plain}Total,,about 1200,,\nSource: a survey\n`);
  expect(features).toMatchObject([...towns, { geometry: null }, { geometry: null }]);
  expect((await csv('x,y\n1,2\nSource: a survey (2024)')).geometries).toEqual([point(1, 2), null]);
});

test.each([
  'Latitude,Longitude',
  'stop_lat,stop_lon',
  'decimalLatitude,decimalLongitude',
  'Breitengrad,Längengrad (WGS84)',
  'POINT_Y,POINT_X',
  'lat,lng,x,y',
])('the columns %s hold a position', async (header) => {
  expect((await csv(`${header}\n2,1`)).geometries).toEqual([point(1, 2)]);
});

test.each([
  ['WKT', 'POINT Z (1 2 3)'],
  ['WKT with its system', 'SRID=4326;POINT(1 2)'],
  ["PostGIS's hexadecimal", '0101000020E6100000000000000000F03F0000000000000040'],
  ['GeoJSON', '"{""coordinates"": [1, 2], ""type"": ""Point""}"'],
])('a column of %s is found by its content, and wins over coordinates', async (_, cell) => {
  const { features } = await csv(`Title\nwhere,lon,lat\n,5,6\n${cell},5,6`);
  expect(features).toMatchObject([{ geometry: null }, { geometry: point(1, 2), properties: { lon: 5, lat: 6 } }]);
});

test('a first row of WKT longer than the sample is found', async () => {
  const { geometries } = await csv(`id;where\n1;"LINESTRING (${'1 2,'.repeat(30_000)}3 4)"`);
  expect(geometries[0].coordinates).toHaveLength(30_001);
});

test('CSV is reprojected by the .prj beside it, by an SRID, or by --crs', async () => {
  const metres = 'x,y\n700000,6600000';
  const results = [
    await read({ 'a.csv': metres, 'a.prj': fixture('lambert.prj') }),
    await csv('g\nSRID=2154;POINT(700000 6600000)'),
    await csv(metres, { crs: 'EPSG:2154' }),
  ];
  expect(results.map(({ geometries }) => geometries)).toEqual(Array(3).fill([point(3, 46.5)]));
});

test.each([
  ['metres', 'x,y\n700000,6600000', /line 2: .*--crs/, { crs: '2154' }, point(3, 46.5)],
  ['swapped columns', 'x,y\n35,139', /line 2: .*--swap-axes.*--crs/, { swapAxes: true }, point(139, 35)],
  ['unknown columns', 'e,n\n1,2', /"e", "n".*--lon-column/, { lonColumn: 'E', latColumn: 'n' }, point(1, 2)],
  [
    'two pairs of columns',
    'from_lon,from_lat,to_lon,to_lat\n1,2,3,4',
    /"from_lon", "to_lon".*--lon-column/,
    { lonColumn: 'to_lon', latColumn: 'to_lat' },
    point(3, 4),
  ],
  ['two columns of WKT', 'a,b\nPOINT(1 2),POINT(3 4)', /--geometry-column/, { geometryColumn: 'b' }, point(3, 4)],
  ['another delimiter', 'lon:lat\n1:2', /--delimiter/, { delimiter: ':' }, point(1, 2)],
  ['1.234', 'x;y;n\n1;2;1.234', /line 2: "1.234" .*"n".*--decimal/, { decimal: 'comma' }, point(1, 2)],
])('a file with %s gets a message that names the option that settles it', async (_, text, message, options, place) => {
  await expect(csv(text)).rejects.toThrow(message);
  expect((await csv(text, options)).geometries).toEqual([place]);
});

test.each([
  ['a leading zero', ['75056', '00420']],
  ['a letter', ['75056', '2A004']],
  ['an E between digits', ['12', '12E34']],
  ['a plus', ['+33123456789']],
  ['more digits than a number holds', ['1', '617700169958293503']],
  ['dates', ['01/02/2024', '1.2.2024']],
])('a column with %s stays text', async (_, cells) => {
  expect(await valuesOf(cells)).toEqual(cells);
});

test('textColumns keeps numbers as text', async () => {
  expect(await valuesOf(['75056'], ',', { textColumns: ['v'] })).toEqual(['75056']);
});

test('numbers are read however they are spelled', async () => {
  expect(await valuesOf(['1,234.5', '−2', '.5', '1e-3', '1.234', ''])).toEqual([1234.5, -2, 0.5, 0.001, 1.234, null]);
  expect(await valuesOf(['1.234,5', '1.234', '1\u202f234'], ';')).toEqual([1234.5, 1234, 1234]);
  expect(await valuesOf(['1.234'], ';', { decimal: 'comma' })).toEqual([1234]);
  expect(await valuesOf(['1.234'], ';', { decimal: 'point' })).toEqual([1.234]);
});

test('whole numbers may have several groups of thousands, and wide digits', async () => {
  expect(await valuesOf(['1,084,831', '44,576', '２４．５'])).toEqual([1084831, 44576, 24.5]);
});

test('a word among numbers keeps the column text, with a warning that a code does not get', async () => {
  const { properties, warnings } = await csv('x,y,n,code\n1,2,3,75056\n1,2,4,13055\n1,2,<5,2A004');
  expect(properties[0]).toEqual({ n: '3', code: '75056' });
  expect(warnings).toEqual([expect.stringContaining('line 4: "<5" makes the column "n" text')]);
});

test('a column called WKT is the geometry though its first hundred rows are blank', async () => {
  expect((await csv(`n,WKT\n${'1,\n'.repeat(100)}2,POINT (1 2)`)).geometries.at(-1)).toEqual(point(1, 2));
});

test('true and false are booleans', async () => {
  expect(await valuesOf(['TRUE', 'false', ''])).toEqual([true, false, null]);
});

test('a guess at thousands, and a mark for no value, each get a warning', async () => {
  const { properties, warnings } = await csv('x;y;a;b;country\n1,5;2;1.234;NA;NA\n1,5;2;7;3;FR');
  expect(properties[0]).toEqual({ a: 1234, b: null, country: 'NA' });
  expect(warnings).toEqual([expect.stringMatching(/line 2: "1.234".*--decimal/), expect.stringContaining('"NA"')]);
});

test('columns with one name or none are all kept', async () => {
  expect((await csv(',x,y,a,a\n0,1,2,3,4')).properties).toEqual([{ field_1: 0, a: 3, a_2: 4 }]);
});

test('a quote within a cell is a letter like any other', async () => {
  expect((await csv('x,y,a\n1,2,5" pipe\n1,2,"""Hi"",\nthere"')).properties).toEqual([
    { a: '5" pipe' },
    { a: '"Hi",\nthere' },
  ]);
});

test.each([
  ['a cell too many', 'x,y,a\n1,2,"b\nc"\n1,2,b,c', 'line 4: the row has 4 cells'],
  ['one coordinate', 'x,y\n1,2\n1,', 'line 3: the column "y" holds nothing'],
  ['degrees and minutes', "x,y\n1,2\n2°21',48", `line 3: the column "x" holds "2°21'"`],
  ['an open quote', 'x,y,a\n1,2,b\n1,2,"c\n1,2,d', 'line 3: a quote opens'],
  ['a quote that runs into the next', 'x,y,a\n1,2,"c\n1,2,"d"\n', 'line 2: a quote opens'],
  ['WKT that is cut short', 'wkt\nPOINT (1 2)\n"LINESTRING (1 2,"', 'line 3: the WKT ends'],
])('a row with %s is refused with its line by a strict reading', async (_, text, message) => {
  await expect(csv(text, { strict: true })).rejects.toThrow(message);
});

test.each(['LINESTRING (0 0, 5 5)', 'SRID=4326;LINESTRING (0 0, 5 5)'])(
  '%s may stand alone and unquoted',
  async (wkt) => {
    const { geometries } = await read({ 'a.tsv': `geometry\n${wkt}\n` });
    expect(geometries).toEqual([{ type: 'LineString', coordinates: JSON.parse('[[0,0],[5,5]]') }]);
  },
);

test.each(['Home_LatLongAccuracy', 'long_name', 'Home_Longitude_Error', 'how_long'])(
  'the column %s is not taken for a second longitude',
  async (other) => {
    const { geometries } = await read({ 'a.csv': `${other},Home_Latitude,Home_Longitude\n7,40.5,-100.5\n` });
    expect(geometries).toEqual([point(-100.5, 40.5)]);
  },
);
