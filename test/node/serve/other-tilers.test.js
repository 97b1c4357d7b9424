// Tilesets that bend their specification, but that a map could draw.
import { readFileSync, writeFileSync } from 'node:fs';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { PbfWriter } from 'pbf';
import { zxyToTileId } from 'pmtiles';
import { expect, test } from 'vitest';
import { sniffCompression } from '../../../src/node/archive/read/compression.ts';
import { PmtilesWriter } from '../../../src/node/archive/write/pmtiles-writer.ts';
import { loadSqlite } from '../../../src/node/system/sqlite.ts';
import { inspect, inspectTile } from '../../../src/node/tools/inspect.ts';
import { scratch } from '../../support/scratch.js';
import { bytesOf, handlerOf } from './serving.js';

const POINT = { type: 1, geometry: [9, 100, 100] };

function tileOf(features, name = 'wells') {
  const writeFeature = ({ type, geometry, tags }, writer) => {
    if (tags) writer.writePackedVarint(2, tags);
    if (type !== undefined) writer.writeVarintField(3, type);
    if (geometry) writer.writeBytesField(4, Uint8Array.from(geometry));
  };
  const writer = new PbfWriter();
  writer.writeMessage(3, () => {
    writer.writeStringField(1, name);
    for (const feature of features) writer.writeMessage(2, writeFeature, feature);
  });
  return Buffer.from(writer.finish());
}

const TILE = tileOf([POINT]);
/** Tile 4/8/5 lies in them. Counted from the south, its row is 10. */
const BOUNDS = '1,42,20,55';

function mbtiles(metadata, bytes = TILE, row = 10) {
  const path = scratch().path('a.mbtiles');
  const database = new (loadSqlite().Database)(path);
  database.exec(
    'CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)',
  );
  for (const entry of Object.entries(metadata)) database.run('INSERT INTO metadata VALUES (?, ?)', entry);
  database.run('INSERT INTO tiles VALUES (4, 8, ?, ?)', [row, bytes]);
  database.close();
  return path;
}

function folder(files) {
  return scratch(Object.fromEntries(Object.entries(files).map(([name, content]) => [`a/${name}`, content]))).path('a');
}

async function pmtiles({ bytes = TILE, gzip = false, change = () => {}, ...info }) {
  const path = scratch().path('a.pmtiles');
  const writer = new PmtilesWriter(path, { gzip, pause: async () => {} });
  writer.add({ zoom: 4, tileId: zxyToTileId(4, 8, 5), count: 1, bytes });
  await writer.finish({ minZoom: 4, maxZoom: 4, bounds: [1, 42, 20, 55], center: [9, 50, 4], layers: [], ...info });
  writer.close();
  const file = readFileSync(path);
  change(file);
  writeFileSync(path, file);
  return path;
}

const LAYERS = '"vector_layers":[{"id":"wells","fields":{"inf":"Number"}}]';
const TMS = JSON.stringify({ scheme: 'tms', bounds: BOUNDS });

test.each([
  ['tiles in zlib', () => mbtiles({}, deflateSync(TILE))],
  ['tiles in the fastest zlib', () => mbtiles({}, deflateSync(TILE, { level: 1 }))],
  ['tiles in Brotli', () => mbtiles({ compression: 'br' }, brotliCompressSync(TILE))],
  ['tiles bound as text', () => mbtiles({}, TILE.toString('latin1'))],
  ['vector tiles that are called images', () => mbtiles({ format: 'png' }, gzipSync(TILE))],
  ['MBTiles with XYZ rows', () => mbtiles({ scheme: 'xyz', bounds: BOUNDS }, TILE, 5)],
  ['MBTiles that only says it has XYZ rows', () => mbtiles({ scheme: 'xyz', bounds: BOUNDS })],
  ['a TMS folder', () => folder({ '4/8/10.pbf': TILE, 'tiles.json': TMS })],
  ['a TMS folder without bounds', () => folder({ '4/8/10.pbf': TILE, 'metadata.json': '{"scheme":"tms"}' })],
  ['a folder that only says it is TMS', () => folder({ '4/8/5.pbf': TILE, 'metadata.json': TMS })],
  ['files without an ending', () => folder({ '4/8/5': deflateSync(TILE) })],
  ['files in Brotli', () => folder({ '4/8/5.pbf.br': brotliCompressSync(TILE) })],
  ['a zoom folder with no tile', () => folder({ '4/8/5.vector.pbf': TILE, '5/.keep': '' })],
  ['a byte-order mark', () => folder({ '4/8/5.pbf': TILE, 'tiles.json': `\uFEFF{${LAYERS}}` })],
  ['PMTiles that calls zlib gzip', () => pmtiles({ bytes: deflateSync(TILE), gzip: true })],
  ['PMTiles that calls gzip plain', () => pmtiles({ bytes: gzipSync(TILE) })],
  ['a first zoom with no tile', () => mbtiles({ minzoom: '0' })],
  [
    'a last zoom with no tile',
    () => mbtiles({ maxzoom: '14', center: '9,50,14' }),
    /gives 14 .* end at 4/,
    { center: [9, 50, 4] },
  ],
  ['a last zoom before the tiles', () => mbtiles({ minzoom: '0', maxzoom: '2' }), /gives 2 .* end at 4/],
  ['a header with too deep a zoom', () => pmtiles({ maxZoom: 14 }), /gives 14 .* end at 4/],
  [
    'inf and nan in JSON',
    () => mbtiles({ json: `{${LAYERS},"tilestats":[inf,-inf,NaN,-Infinity]}` }),
    /holds inf or nan/,
    { vector_layers: [{ fields: { inf: 'Number' } }] },
  ],
  ['JSON that is cut short', () => mbtiles({ json: '{"vector_la' }), /"json" in its metadata is not a JSON object/],
  ['a list for metadata', () => folder({ '4/8/5.pbf': TILE, 'metadata.json': '[]' }), /metadata.json is not a JSON/],
  ['PMTiles with damaged metadata', () => pmtiles({ change: (file) => file.fill(0, file.length - 20) }), /unpacked/],
  ['layers without names', () => mbtiles({ json: '{"vector_layers":[null]}' }), /"vector_layers" .* is not a list/],
  ['bounds in metres', () => mbtiles({ bounds: '0,5000000,2000000,7000000' }), /"bounds" in its metadata is not/],
  ['bounds of zeros', () => mbtiles({ bounds: '0,0,0,0' }), /"bounds" in its metadata is not/],
  [
    'bounds across the antimeridian',
    () => mbtiles({ bounds: '1,42,-170,55' }),
    undefined,
    { bounds: [-180, 42, 180, 55] },
  ],
  ['a centre that is no place', () => mbtiles({ center: 'nan,nan,0' }), /"center" in its metadata is not/],
])('a tileset with %s is inspected and served', async (_, make, warning = undefined, described = {}) => {
  const path = await make();
  const expected = warning ? [expect.stringMatching(warning)] : [];
  const told = [];
  const inspection = await inspect(path, {}, (message) => told.push(message));
  expect([inspection, told]).toMatchObject([{ zooms: [{ zoom: 4, tiles: 1, largestTile: { x: 8, y: 5 } }] }, expected]);
  expect(await inspectTile(path, 4, 8, 5)).toMatchObject([{ geometry: { type: 'Point' } }]);

  const { get, warnings } = await handlerOf([path]);
  const tileJson = await (await get('/a.json')).json();
  expect(tileJson).toMatchObject({ minzoom: 4, maxzoom: 4, vector_layers: [{ id: 'wells' }], ...described });
  expect(await bytesOf(get('/a/4/8/5.mvt'))).toEqual(TILE);
  expect(warnings).toEqual(expected);
});

test.each([
  ['of unknown type', { ...POINT, type: 0 }, 1],
  ['of no type', { geometry: POINT.geometry }, 1],
  ['without geometry', { type: 3 }, 1],
  ['with empty geometry', { type: 2, geometry: [] }, 1],
  ['with a tag that its layer lacks', { ...POINT, tags: [3, 4] }, 2],
])('a feature %s does not cost its tile', async (_, odd, printed) => {
  const path = folder({ '0/0/0.mvt': tileOf([odd, POINT]) });
  expect((await inspectTile(path, 0, 0, 0)).map(({ geometry }) => geometry.type)).toEqual(Array(printed).fill('Point'));
  expect((await inspect(path)).layers).toMatchObject([{ features: 2 }]);
});

test('a layer that starts after the first zoom is listed, though the tileset lists none', async () => {
  const { get } = await handlerOf([folder({ '0/0/0.pbf': TILE, '1/0/0.pbf': tileOf([POINT], 'pumps') })]);
  expect((await (await get('/a.json')).json()).vector_layers.map(({ id }) => id)).toEqual(['wells', 'pumps']);
});

test('a MapLibre Tile that starts as zlib does is not taken for it', () => {
  expect(sniffCompression(Buffer.from('\x78\x01\x05wells'))).toBe('none');
});
