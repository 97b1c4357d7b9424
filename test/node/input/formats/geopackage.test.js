import { gunzipSync } from 'node:zlib';
import sqlite from 'node-sqlite3-wasm';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../../../support/scratch.js';
import { fixture, PARCELS, read, readInputs } from './read.js';

const two = gunzipSync(fixture('two.gpkg.gz'));

/** The fixture after some SQL. */
function changed(sql, { staysOpen = false } = {}) {
  const folder = scratch({ 'a.gpkg': two });
  const database = new sqlite.Database(folder.path('a.gpkg'));
  database.exec(`PRAGMA locking_mode = EXCLUSIVE; ${sql}`);
  if (staysOpen) onTestFinished(() => database.close());
  else database.close();
  return { ...folder, read: () => readInputs([folder.path('a.gpkg')], { sourceLayers: ['parcels'] }) };
}

test('each table is a layer, in its own system, and its keys are the ids', async () => {
  const withIds = PARCELS.map((feature, i) => ({ ...feature, id: i + 1 }));
  const { features, layers } = await read({ 'a.gpkg': two });
  expect(features).toEqual([...withIds, ...withIds]);
  expect(layers).toEqual(['parcels', 'parcels', 'lambert', 'lambert']);
});

test('an input that names its layer puts all tables in it', async () => {
  expect((await read({ 'a.gpkg.gz': fixture('two.gpkg.gz') }, {}, 'all')).layers).toEqual(Array(4).fill('all'));
});

test('sourceLayers picks tables, and a wrong name is answered with the right ones', async () => {
  expect((await read({ 'a.gpkg': two }, { sourceLayers: ['lambert'] })).layers).toEqual(['lambert', 'lambert']);
  await expect(read({ 'a.gpkg': two }, { sourceLayers: ['roads'] })).rejects.toThrow(/"roads".*"parcels", "lambert"/);
});

test('booleans, long integers, bytes and a null geometry are read for what they are', async () => {
  const columns = ['open BOOLEAN', 'cell INTEGER', 'photo BLOB'].map((column) => `ALTER TABLE parcels ADD ${column};`);
  const update = "UPDATE parcels SET open = 0, cell = 617700169958293503, photo = x'ff00', geom = NULL";
  const { features, warnings } = await changed(columns.join('') + update).read();
  expect(features[1]).toMatchObject({
    geometry: null,
    properties: { open: false, cell: '617700169958293503', photo: null },
  });
  expect(warnings).toEqual([expect.stringContaining('beyond 2^53'), expect.stringContaining('"photo"')]);
});

test("a key with a name of the user's is a property too", async () => {
  const { properties } = await changed('ALTER TABLE parcels RENAME fid TO parcel').read();
  expect(properties.map(({ parcel }) => parcel)).toEqual([1, 2]);
});

test('a file in WAL mode is read twice at once, and nothing is written beside it', async () => {
  const { read, list } = changed('PRAGMA journal_mode = WAL');
  expect((await Promise.all([read(), read()])).map(({ features }) => features.length)).toEqual([2, 2]);
  expect(list()).toEqual(['a.gpkg']);
});

test('changes that are still in the log are seen', async () => {
  const { read } = changed("PRAGMA journal_mode = WAL; UPDATE parcels SET name = 'new'", { staysOpen: true });
  expect((await read()).properties[0].name).toBe('new');
});

test('a damaged geometry is left out, and named by its layer and feature', async () => {
  const { read } = changed('UPDATE parcels SET geom = substr(geom, 1, 60) WHERE fid = 2');
  const warning = expect.stringContaining('a.gpkg, layer "parcels", feature 2: the feature is damaged');
  expect(await read()).toMatchObject({ layers: ['parcels'], warnings: [warning] });
});

test('another SQLite database is refused as such', async () => {
  await expect(changed('DROP TABLE gpkg_geometry_columns').read()).rejects.toThrow('no GeoPackage features');
});

test('a generated column is read, and a 32-bit float is as it was written', async () => {
  const sql = `ALTER TABLE parcels ADD twice INTEGER AS (2 * fid); ALTER TABLE parcels ADD share FLOAT;
    UPDATE parcels SET share = ${Math.fround(0.1)}`;
  expect((await changed(sql).read()).properties[1]).toMatchObject({ twice: 4, share: 0.1 });
});

const withView = (columns) =>
  changed(`PRAGMA foreign_keys = OFF; CREATE VIEW seen AS SELECT ${columns} FROM parcels;
    INSERT INTO gpkg_geometry_columns SELECT 'seen', 'geom', 'GEOMETRY', srs_id, 0, 0 FROM gpkg_geometry_columns LIMIT 1`);

test.each(['fid, geom', 'name, geom, fid', 'fid AS number, geom'])('a view of %s has ids', async (columns) => {
  const { features } = await readInputs([withView(columns).path('a.gpkg')], { sourceLayers: ['seen'] });
  expect(features.map(({ id }) => id)).toEqual([1, 2]);
});

test("a view that needs another program's function is left out, and the tables are read", async () => {
  const inputs = [withView('fid, geom, ST_MinX(geom) AS x').path('a.gpkg')];
  expect(await readInputs(inputs)).toMatchObject({
    layers: ['parcels', 'parcels', 'lambert', 'lambert'],
    warnings: [expect.stringMatching(/"seen".*ST_MinX/)],
  });
  expect((await readInputs(inputs, { sourceLayers: ['parcels'], strict: true })).warnings).toEqual([]);
  await expect(readInputs(inputs, { sourceLayers: ['seen'] })).rejects.toThrow(/"seen".*ST_MinX/);
});

test('MBTiles is named for what it is', async () => {
  const { read } = changed('DROP TABLE gpkg_geometry_columns; CREATE TABLE tiles (a); CREATE TABLE metadata (a)');
  await expect(read()).rejects.toThrow('a.gpkg is an MBTiles tileset');
});
