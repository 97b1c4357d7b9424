import { chmodSync, copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { isTileset, openTileset } from '../../../../src/node/archive/read/open-tileset.ts';
import { planOutput } from '../../../../src/node/archive/write/output.ts';
import { writeTileset } from '../../../../src/node/build/write-tileset.ts';
import { loadSqlite } from '../../../../src/node/system/sqlite.ts';
import { scratch } from '../../../support/scratch.js';
import { CENTER, madeUpTiles, run } from './made-up-tiles.js';

const { Database } = loadSqlite();
const tiles = madeUpTiles([run([0, 0, 0], 'sea'), run([1, 0, 0], 'land', 2), run([1, 1, 0], 'sea')]);
const write = (path, options) => writeTileset(tiles, planOutput(path, true, []), { center: CENTER, ...options });

function withDatabase(path, work) {
  const database = new Database(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}
const query = (path, sql) => withDatabase(path, (database) => database.all(sql).map(Object.values));

async function opened(path) {
  const tileset = await openTileset(path);
  onTestFinished(() => tileset.close());
  return tileset;
}

/** The layout of tippecanoe's older files and of GDAL's: one plain table. */
const PLAIN = `
CREATE TABLE metadata (name text, value text);
CREATE TABLE tiles (zoom_level integer, tile_column integer, tile_row integer, tile_data blob);
INSERT INTO tiles VALUES (2, 1, 3, x'6869'), (3, 0, 0, x'6c6f');`;

test('rows count from the south, tiles are gzipped, and equal tiles are stored once', async () => {
  const { path, list } = scratch();
  const { outputBytes } = await write(path('a.mbtiles'));
  const rows = query(path('a.mbtiles'), 'SELECT * FROM tiles ORDER BY 1, 2, 3');
  const places = rows.map(([z, x, row, data]) => `${z}/${x}/${row} ${gunzipSync(data)}`);
  expect(places).toEqual(['0/0/0 sea', '1/0/0 land', '1/0/1 land', '1/1/1 sea']);
  expect(query(path('a.mbtiles'), 'SELECT count(*) FROM tiles_data')).toEqual([[2]]);
  expect(outputBytes).toBe(readFileSync(path('a.mbtiles')).length);
  expect(list()).toEqual(['a.mbtiles']);
});

test('tiles that are stored under a number lie in the tables where Martin looks for them', async () => {
  const { path } = scratch();
  await write(path('a.mbtiles'));
  const columnsOf = (table) =>
    query(path('a.mbtiles'), `SELECT name || ' ' || type FROM pragma_table_info('${table}')`).flat();
  expect(columnsOf('tiles_data')).toEqual(['tile_data_id INTEGER', 'tile_data BLOB']);
  expect(columnsOf('tiles_shallow')).toEqual(
    ['zoom_level', 'tile_column', 'tile_row', 'tile_data_id'].map((name) => `${name} INTEGER`),
  );
});

test('the metadata has the rows that MBTiles 1.3 asks for', async () => {
  const { path } = scratch();
  await write(path('a.mbtiles'), { name: "L'Île", attribution: '© IGN' });
  const { json, ...rows } = Object.fromEntries(query(path('a.mbtiles'), 'SELECT name, value FROM metadata'));
  expect(rows).toMatchObject({ name: "L'Île", attribution: '© IGN', format: 'pbf', minzoom: '0', maxzoom: '1' });
  expect(rows).toMatchObject({ bounds: '-10,-20,30,20', center: '10,0,1' });
  expect(JSON.parse(json).vector_layers).toEqual([{ id: 'towns', fields: { name: 'String' }, minzoom: 0, maxzoom: 1 }]);
});

test('the same tiles give the same bytes, however they are split into runs', async () => {
  const { path } = scratch();
  const split = [run([0, 0, 0], 'sea'), run([1, 0, 0], 'land'), run([1, 0, 1], 'land'), run([1, 1, 0], 'sea')];
  const other = planOutput(path('other/b.MBTILES'), true, []);
  await Promise.all([write(path('a.mbtiles')), writeTileset(madeUpTiles(split), other, { center: CENTER })]);
  expect(readFileSync(path('a.mbtiles')).equals(readFileSync(path('other/b.MBTILES')))).toBe(true);
});

test.each(['tiling', 'finishing'])('aborting while %s keeps the old file and leaves nothing else', async (stage) => {
  const { path, list } = scratch({ 'a.mbtiles': 'old' });
  const controller = new AbortController();
  const onProgress = (progress) => progress.stage === stage && progress.zoom !== 0 && controller.abort();
  await expect(write(path('a.mbtiles'), { signal: controller.signal, onProgress })).rejects.toThrow('aborted');
  expect(list()).toEqual(['a.mbtiles']);
  expect(readFileSync(path('a.mbtiles'), 'utf8')).toBe('old');
});

test('a file with no metadata and plain tiles is read, whatever its name', async () => {
  const { path } = scratch();
  withDatabase(path('theirs.db'), (database) => database.exec(PLAIN));
  expect(await isTileset(path('theirs.db'))).toBe(true);
  const tileset = await opened(path('theirs.db'));
  expect(tileset).toMatchObject({ minZoom: 2, maxZoom: 3, format: 'mvt' });
  expect(await tileset.tile(2, 1, 0)).toEqual({ bytes: new TextEncoder().encode('hi'), compression: 'none' });
  expect(await tileset.tile(2, 1, 3)).toBeUndefined();
  const places = [];
  for await (const { x, y } of tileset.tiles(3)) places.push([x, y]);
  expect(places).toEqual([[0, 7]]);
});

test('two readers share a file in a read-only folder, and leave nothing beside it', async () => {
  const { root, path, list } = scratch();
  await write(path('a.mbtiles'));
  chmodSync(root, 0o555);
  onTestFinished(() => chmodSync(root, 0o755));
  for (const tileset of [await opened(path('a.mbtiles')), await opened(path('a.mbtiles'))]) {
    expect(`${gunzipSync((await tileset.tile(1, 1, 0)).bytes)}`).toBe('sea');
  }
  expect(list()).toEqual(['a.mbtiles']);
});

test('tiles that are still in a write-ahead log are read', async () => {
  const { path } = scratch();
  withDatabase(path('live'), (database) => {
    database.exec(`PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = WAL; ${PLAIN}`);
    for (const ending of ['', '-wal']) copyFileSync(path(`live${ending}`), path(`a.mbtiles${ending}`));
  });
  expect(await (await opened(path('a.mbtiles'))).tile(2, 1, 0)).toBeDefined();
});

test.each([
  ['images', `${PLAIN} INSERT INTO metadata VALUES ('format', 'png')`, 'holds images'],
  ['unnamed images', `${PLAIN} UPDATE tiles SET tile_data = x'89504e47'`, 'holds images'],
  ['Zstandard', `${PLAIN} UPDATE tiles SET tile_data = x'28b52ffd'`, 'compressed with Zstandard'],
  ['other tables', 'CREATE TABLE gpkg_contents (a)', 'is not MBTiles'],
])('a database of %s is refused with its cause', async (_, sql, message) => {
  const { path } = scratch();
  withDatabase(path('a.db'), (database) => database.exec(sql));
  expect(await isTileset(path('a.db'))).toBe(false);
  await expect(openTileset(path('a.db'))).rejects.toMatchObject({
    code: 'BAD_TILESET',
    message: expect.stringContaining(message),
  });
});

test('a file that is cut short is called damaged', async () => {
  const { path } = scratch();
  await write(path('a.mbtiles'));
  writeFileSync(path('a.mbtiles'), readFileSync(path('a.mbtiles')).subarray(0, 5000));
  await expect(openTileset(path('a.mbtiles'))).rejects.toThrow('is damaged');
});
