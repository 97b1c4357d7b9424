import { readFileSync } from 'node:fs';
import { PMTiles, tileIdToZxy } from 'pmtiles';
import { expect, test } from 'vitest';
import { PmtilesWriter } from '../../../../src/node/archive/write/pmtiles-writer.ts';
import { scratch } from '../../../support/scratch.js';
import { madeUpTiles, run } from './made-up-tiles.js';

async function write(runs, more) {
  const folder = scratch();
  const path = folder.path('a.pmtiles');
  const writer = new PmtilesWriter(path, { gzip: false, pause: async () => {} });
  for (const run of runs) writer.add(run);
  const size = await writer.finish({ ...madeUpTiles(runs).info, ...more });
  writer.close();
  expect(folder.list()).toEqual(['a.pmtiles']);
  const file = new Uint8Array(readFileSync(path));
  expect(size).toBe(file.length);
  const getBytes = async (offset, length) => ({ data: file.buffer.slice(offset, offset + length) });
  const archive = new PMTiles({ getKey: () => path, getBytes });
  const textAt = async (tileId) => {
    const tile = await archive.getZxy(...tileIdToZxy(tileId));
    return tile && Buffer.from(tile.data).toString();
  };
  return { archive, file: Buffer.from(file), header: await archive.getHeader(), textAt };
}

test('the header and metadata give the zooms, bounds, centre and layers', async () => {
  const { archive, header } = await write([run([1, 0, 0], 'a'), run([5, 0, 0], 'b')]);
  expect(header).toMatchObject({ specVersion: 3, tileType: 1, clustered: true, minZoom: 1, maxZoom: 5 });
  expect(header).toMatchObject({ minLon: -10, minLat: -20, maxLon: 30, maxLat: 20 });
  expect(header).toMatchObject({ centerLon: 10, centerLat: 0, centerZoom: 1 });
  expect((await archive.getMetadata()).vector_layers).toEqual([
    { id: 'towns', fields: { name: 'String' }, minzoom: 1, maxzoom: 5 },
  ]);
});

test('the JSON has only text besides the layers, as tile-join wants', async () => {
  const { archive } = await write([run([1, 0, 0], 'a')], {
    concessions: ['One.', 'Two.'],
    built: { minZoom: 0, maxZoom: 1 },
  });
  const { vector_layers: _, ...others } = await archive.getMetadata();
  expect(others).toEqual({ name: 'towns', generator: 'dovetile', concessions: 'One.\nTwo.', built_minzoom: '0' });
});

test('a run of equal tiles ends with its zoom, so that the last entry starts in the last zoom', async () => {
  const { header } = await write([run([0, 0, 0], 'sea'), run([1, 0, 0], 'sea', 4)]);
  expect(header).toMatchObject({ numAddressedTiles: 5, numTileEntries: 2, numTileContents: 1 });
});

test('equal tiles are stored once, and share an entry where they follow each other', async () => {
  const at = (tileId, text, count) => run(tileIdToZxy(tileId), text, count);
  const { header, textAt } = await write([at(5, 'sea', 2), at(7, 'sea'), at(8, 'land'), at(9, 'sea'), at(11, 'sea')]);
  expect(header).toMatchObject({ numAddressedTiles: 6, numTileEntries: 4, numTileContents: 2, tileDataLength: 7 });
  const texts = await Promise.all([5, 6, 7, 8, 9, 10, 11].map(textAt));
  expect(texts).toEqual(['sea', 'sea', 'sea', 'land', 'sea', undefined, 'sea']);
});

test('entries that overflow the root are found through leaves', async () => {
  const runs = Array.from({ length: 30_000 }, (_, i) => run(tileIdToZxy(100 + 3 * i), `${i % 20_000}`.repeat(20)));
  const { header, textAt } = await write(runs);
  expect(header.leafDirectoryLength).toBeGreaterThan(0);
  expect(header.numTileContents).toBe(20_000);
  for (const i of [0, 4095, 4096, 19_999, 20_000, 29_999]) {
    expect(await textAt(runs[i].tileId)).toBe(runs[i].bytes.toString());
    expect(await textAt(runs[i].tileId + 1)).toBeUndefined();
  }
});

test('a run too long for 32 bits is split', async () => {
  const ocean = run([17, 0, 0], 'sea', 2 ** 32);
  const { header, textAt } = await write([ocean]);
  expect(header).toMatchObject({ numAddressedTiles: 2 ** 32, numTileEntries: 3 });
  expect(await textAt(ocean.tileId + 2 ** 32 - 1)).toBe('sea');
  expect(await textAt(ocean.tileId + 2 ** 32)).toBeUndefined();
});

test('a tile of several megabytes keeps its place between small ones', async () => {
  const texts = ['a', 'b'.repeat(3e6), 'c'];
  const { textAt } = await write(texts.map((text, i) => run(tileIdToZxy(i), text)));
  expect(await Promise.all([0, 1, 2].map(textAt))).toEqual(texts);
});

test('an archive does not depend on how equal neighbours are split into runs', async () => {
  const whole = Array.from({ length: 20_000 }, (_, i) => run(tileIdToZxy(100 + 2 * i), `${i % 7}`, 2));
  const split = whole.flatMap((both) => [0, 1].map((i) => ({ ...both, tileId: both.tileId + i, count: 1 })));
  expect((await write(split)).file.equals((await write(whole)).file)).toBe(true);
});
