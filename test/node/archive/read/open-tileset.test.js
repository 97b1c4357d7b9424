import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zxyToTileId } from 'pmtiles';
import { expect, onTestFinished, test } from 'vitest';
import { decompress, openTileset } from '../../../../src/node/archive/read/open-tileset.ts';
import { PmtilesWriter } from '../../../../src/node/archive/write/pmtiles-writer.ts';
import { build } from '../../../../src/node/build/build.ts';
import { seededRandom } from '../../../core/tools/verify/sketch.js';
import { scratch } from '../../../support/scratch.js';

const LAND = {
  type: 'Polygon',
  coordinates: [
    [
      [-80, -70],
      [80, -70],
      [80, 70],
      [-80, 70],
    ],
  ],
};

async function opened(path) {
  const tileset = await openTileset(path);
  onTestFinished(() => tileset.close());
  return tileset;
}

async function built(name) {
  const output = scratch().path(name);
  await build({ inputs: [{ geojson: LAND, layer: 'land' }], output, minZoom: 1, maxZoom: 4 });
  return output;
}

async function contents(tileset, zoom) {
  const tiles = {};
  for await (const tile of tileset.tiles(zoom))
    tiles[`${tile.x}/${tile.y}`] = Buffer.from(decompress(tile)).toString('latin1');
  return tiles;
}

test('an archive and a folder of one source hold the same', async () => {
  const [archive, folder] = [await opened(await built('a.pmtiles')), await opened(await built('a'))];
  for (const tileset of [archive, folder]) {
    expect(tileset).toMatchObject({
      minZoom: 1,
      maxZoom: 4,
      metadata: { generator: 'dovetile', vector_layers: [{ id: 'land' }] },
    });
    expect(await tileset.tile(4, 0, 0)).toBeUndefined();
    expect(await tileset.tile(1, 2, -1)).toBeUndefined();
  }
  expect(Object.keys(await contents(archive, 4))).toHaveLength(80);
  expect(await contents(archive, 4)).toEqual(await contents(folder, 4));
  expect((await archive.tile(4, 8, 8)).compression).toBe('gzip');
  expect((await folder.tile(4, 8, 8)).compression).toBe('none');
});

test('tiles are found through leaf directories', async () => {
  const path = scratch().path('leaves.pmtiles');
  const writer = new PmtilesWriter(path, { gzip: false, pause: async () => {} });
  const random = seededRandom(1);
  const counts = { 9: 0, 10: 0 };
  for (const zoom of [9, 10]) {
    for (let id = zxyToTileId(zoom, 0, 0); counts[zoom] < 10_000; id += 1 + random(20), counts[zoom]++) {
      await writer.add({ zoom, tileId: id, count: 1, bytes: Buffer.from(`${id}`.padEnd(8 + random(50))) });
    }
  }
  await writer.finish({ minZoom: 9, maxZoom: 10, bounds: [0, 0, 1, 1], center: [0, 0, 9], layers: [] });
  writer.close();
  expect(readFileSync(path).readBigUInt64LE(48), 'bytes of leaves').toBeGreaterThan(0n);

  const tileset = await opened(path);
  for (const zoom of [9, 10]) {
    const tiles = Object.entries(await contents(tileset, zoom)).map(([name, text]) => [
      name.split('/').map(Number),
      text,
    ]);
    expect(tiles.filter(([[x, y], text]) => Number(text) === zxyToTileId(zoom, x, y))).toHaveLength(10_000);
    const [[x, y], text] = tiles[7000];
    expect(Buffer.from((await tileset.tile(zoom, x, y)).bytes).toString()).toBe(text);
  }
});

test("another tool's folder may mix endings and compression, and have no metadata", async () => {
  const { root } = scratch({
    '2/1/1.mvt': 'a',
    '2/1/2.pbf': gzipSync('b'),
    '2/1/notes.txt': '',
    '3/0/0.pbf': 'c',
    'index.html': '',
  });
  const tileset = await opened(root);
  expect(tileset).toMatchObject({ minZoom: 2, maxZoom: 3 });
  expect(await contents(tileset, 2)).toEqual({ '1/1': 'a', '1/2': 'b' });
});

test('the metadata of MBTiles is read as TileJSON', async () => {
  const rows = { minzoom: '0', maxzoom: '5', bounds: '1,2,3,4', json: '{"vector_layers":[{"id":"a"}]}' };
  const { metadata } = await opened(scratch({ 'metadata.json': JSON.stringify(rows), '0/0/0.pbf': 'a' }).root);
  expect(metadata).toEqual({ minzoom: 0, maxzoom: 5, bounds: [1, 2, 3, 4], vector_layers: [{ id: 'a' }] });
});

test.each([
  ['absent', /absent: cannot read the tileset: no such file/],
  ['text.pmtiles', /neither a PMTiles 3 archive, MBTiles nor/],
  ['photos', /has no z\/x\/y tiles/],
  ['broken', /has no z\/x\/y tiles/],
])('%s is refused with its cause', async (name, message) => {
  const { path } = scratch({ 'text.pmtiles': 'hello', 'photos/0/0/0.png': '', 'broken/metadata.json': '{' });
  await expect(openTileset(path(name))).rejects.toMatchObject({
    code: 'BAD_TILESET',
    message: expect.stringMatching(message),
  });
});

test('an archive that is cut short or damaged is refused', async () => {
  const path = await built('a.pmtiles');
  const whole = readFileSync(path);
  writeFileSync(path, whole.subarray(0, -1));
  await expect(openTileset(path)).rejects.toThrow(/cut short/);
  writeFileSync(path, whole.fill(0, 140, 150));
  await expect((await opened(path)).tile(1, 0, 0)).rejects.toThrow(/directory is damaged/);
});
