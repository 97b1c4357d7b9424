import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { expect, test } from 'vitest';
import { readTable } from '../../../../src/node/input/read-table.ts';
import { scratch } from '../../../support/scratch.js';
import { fixture, PARCELS, parquet, shapefile, zip } from '../formats/read.js';

/** Reads the first of `files`, and gives its rows by key. */
async function read(files, plan = {}, options = {}) {
  const warnings = [];
  const hooks = { needs: () => true, onWarning: (warning) => warnings.push(warning) };
  const path = scratch(files).path(Object.keys(files)[0]);
  const { columns, keys, cells, lines } = await readTable(path, { column: 'code', ...plan }, options, hooks);
  const rowOf = (row) => Object.fromEntries(columns.map((column, n) => [column, cells[row][n]]));
  return { rows: keys.flatMap((key, row) => (key ? [[key, rowOf(row)]] : [])), lines, warnings };
}

function geoPackageWith(sql) {
  const path = scratch({ a: gunzipSync(fixture('two.gpkg.gz')) }).path('a');
  const database = new sqlite.Database(path);
  database.exec(`PRAGMA locking_mode = EXCLUSIVE; ${sql}`);
  database.close();
  return readFileSync(path);
}

const CSV = 'code,name,n\n01,Aïn,1.5\n1.10,Var,2\n';
const OBJECTS = [
  { code: '01', name: 'Aïn', n: 1.5 },
  { code: '1.10', name: 'Var', n: 2 },
];
const inMetres = OBJECTS.map((properties) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [7e5, 6e6] },
}));
const FIGURES = `CREATE TABLE figures (fid INTEGER PRIMARY KEY, code TEXT, name TEXT, n REAL);
  INSERT INTO figures VALUES (1, '01', 'Aïn', 1.5), (2, '1.10', 'Var', 2);
  INSERT INTO gpkg_contents (table_name, data_type) VALUES ('figures', 'attributes')`;

test.each([
  ['CSV', { a: CSV }],
  ['gzipped TSV', { a: gzipSync(CSV.replaceAll(',', '\t')) }],
  ['UTF-16', { a: Buffer.from(`\ufeff${CSV}`, 'utf16le') }],
  ['a code page', { a: Buffer.from(CSV, 'latin1') }, { encoding: 'windows-1252' }],
  [
    'titles, notes and decimal commas',
    { a: 'Code\nBy code; 2024\n\nname;CODE;n\nAïn;01;1,5\nVar;1.10;2\nTotal;;x\nSource: INSEE\n' },
  ],
  ['a note with the delimiter in it', { a: `${CSV}Source: INSEE, 2024\nFigures are for January,,\n` }],
  ['a column of WKT', { a: 'code,shape,name,n\n01,POINT(1 2),Aïn,1.5\n1.10,,Var,2' }],
  [
    'a zip with other files',
    { a: zip({ 'a.csv': CSV, 'meta.csv': 'var,text\nn,count', 'b.json': '{"v":', 'c.pdf': '' }) },
  ],
  ['JSON rows', { a: JSON.stringify(OBJECTS) }],
  ['GeoJSON in an unknown system', { a: JSON.stringify({ type: 'FeatureCollection', features: inMetres }) }],
  [
    'Parquet',
    {
      a: parquet({
        code: ['STRING', '01', '1.10'],
        name: ['STRING', 'Aïn', 'Var'],
        n: ['DOUBLE', 1.5, 2],
        geometry: ['BYTE_ARRAY', Buffer.from([0]), null],
      }),
    },
  ],
])('a table is read from %s', async (_, files, plan) => {
  const { rows, warnings } = await read(files, plan);
  expect([rows, warnings]).toEqual([OBJECTS.map(({ code, ...row }) => [code, row]), []]);
});

test.each([
  ['a lone .dbf', shapefile('parcels', 'a', ['dbf', 'cpg'])],
  ['a zipped .dbf', { a: zip(shapefile('parcels', 'a', ['dbf', 'cpg'])) }],
  ['a zipped Shapefile', { a: zip(shapefile('parcels', 'a', ['shp', 'dbf', 'cpg'])) }],
  ['FlatGeobuf', { a: fixture('lambert.fgb') }],
  ['a feature table', { a: fixture('two.gpkg.gz') }, { sourceLayer: 'lambert' }],
])('a table is read from %s', async (_, files, plan) => {
  const expected = PARCELS.map(({ properties: { code, name, area } }) => [code, { name, area }]);
  expect((await read(files, plan)).rows).toMatchObject(expected);
});

test('of the tables in a GeoPackage, the one that has the column is read, or the one that is named', async () => {
  const files = { a: geoPackageWith(FIGURES) };
  expect((await read(files, { column: 'n' })).rows.map(([key]) => key)).toEqual(['1.5', '2']);
  expect((await read(files, { sourceLayer: 'figures' })).rows[0]).toEqual(['01', { name: 'Aïn', n: 1.5 }]);
  await expect(read(files)).rejects.toThrow(/"parcels", "lambert", "figures" has the column "code".*--join-layer/);
  await expect(read(files, { sourceLayer: 'figure' })).rejects.toThrow(/"figure", which is not in .*"figures"/);
  await expect(read(files, { column: 'cod' })).rejects.toThrow(/no column "cod" to join on among "code"/);
});

test('a row that is damaged is left out with a warning, and the others keep their lines', async () => {
  const files = { a: 'code,n\nNA,1\nb,2,3\n\nc,4' };
  const { rows, lines, warnings } = await read(files);
  expect([rows.map(([key]) => key), lines]).toEqual([
    ['NA', 'c'],
    [2, 5],
  ]);
  expect(warnings).toEqual([expect.stringMatching(/line 3: the row has 3 cells.*This row is left out/)]);
  await expect(read(files, {}, { strict: true })).rejects.toThrow(/line 3/);
});

test.each([
  [{ a: 'id;n\n1;2' }, /no column "code" to join on among "id", "n"/],
  [{ a: parquet({ id: ['INT32', 1] }) }, /no column "code" to join on among "id"/],
  [{ a: 'code,n\n' }, /has no rows/],
  [{ a: '' }, /has no rows/],
  [{ a: Buffer.from(CSV, 'latin1') }, /line 2: .* not UTF-8; .*--join-encoding/],
  [{ 'a.dbf': 'nothing like one' }, /header of its .dbf is damaged/],
])('a table that cannot be joined is refused: %#', async (files, message) => {
  await expect(read(files)).rejects.toThrow(message);
});
