import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { merge } from '../../../../src/node/tools/merge.ts';
import { scratch } from '../../../support/scratch.js';
import { area, dot, layer, merged, mvt, read, stroke, tileset, varint } from './tiles.js';

const field = area('0 0, 90 0, 90 90 | 60 10, 80 30, 80 10', { crop: 'rye', hectares: 2.5, wet: true, depth: -3 }, 7);
const road = stroke('-5 5, 50 60 | 70 70, 4100 9', { lanes: 2 });
const wells = dot('1 2, 3 4', {}, 0);
const farm = { '0/0/0': layer('fields', [field]), '1/1/0': [layer('fields', [field]), layer('roads', [road, wells])] };

test.each([
  ['a.pmtiles', 'mvt'],
  ['a.pmtiles', 'mlt'],
  ['a.mbtiles', 'mvt'],
  ['a.mbtiles', 'mlt'],
  ['a', 'mvt'],
  ['a', 'mlt'],
])('features come back from %s as %s as they went in', async (output, tileFormat) => {
  const there = await merged(tileset(farm), { output, tileFormat });
  const [again, back] = [await merged(there.file), await merged(there.file, { tileFormat: 'mvt' })];
  expect([there.format, again.format, back.format]).toEqual([tileFormat, tileFormat, 'mvt']);
  expect(again.summary.zooms.map(({ copiedTiles }) => copiedTiles)).toEqual([1, 1]);
  for (const { tiles } of [there, again, back]) {
    expect(tiles).toEqual({ '0/0/0': { fields: [field] }, '1/1/0': { fields: [field], roads: [road, wells] } });
  }
});

test('a tile that needs no change keeps its very bytes, and the others do not', async () => {
  const [plain, named] = [dot('1 1', { n: 1 }), dot('1 1', { n: 1, name: 'Ash' })];
  const zipped = (feature) => gzipSync(mvt(layer('a', [feature])), { level: 0 });
  const first = tileset({ '1/0/0': zipped(plain), '1/0/1': zipped(named), '1/1/1': zipped(plain) });
  const second = tileset({ '1/1/1': layer('b', [plain]), '1/0/0': layer('b', [dot('1 1', { n: 2 })]) });
  const { stored, tiles, summary } = await merged([first, second], { exclude: ['name'], filter: ['==', 'n', 1] });
  expect(stored['1/0/0']).toEqual(zipped(plain));
  expect(tiles).toEqual({ '1/0/0': { a: [plain] }, '1/0/1': { a: [plain] }, '1/1/1': { a: [plain], b: [plain] } });
  expect(summary.zooms).toMatchObject([{ zoom: 1, tiles: 3, copiedTiles: 1 }]);
});

test('a run of equal tiles is split where another input has a tile', async () => {
  const sea = area('0 0, 4096 0, 4096 4096, 0 4096');
  const addresses = ['1/0/0', '1/0/1', '1/1/1', '1/1/0'];
  const runs = await merged(tileset(Object.fromEntries(addresses.map((address) => [address, layer('sea', [sea])]))));
  const { tiles } = await merged([runs.file, tileset({ '1/0/1': layer('wells', [wells]) })]);
  expect(addresses.map((address) => Object.keys(tiles[address]))).toEqual([
    ['sea'],
    ['sea', 'wells'],
    ['sea'],
    ['sea'],
  ]);
});

test.each([
  [[4096, 8192], 8192, ['6 -2, 10 14', '3 -1, 5 7']],
  [[8192, 2048], 8192, ['3 -1, 5 7', '12 -4, 20 28']],
  [[512, 768], 1536, ['9 -3, 15 21', '6 -2, 10 14']],
])('layers of one name at extents %j become one at %i, and no vertex moves', async (given, extent, lines) => {
  const inputs = given.map((own, n) => tileset({ '0/0/0': layer('a', [stroke('3 -1, 5 7', { n })], { extent: own }) }));
  const { tiles, extents } = await merged(inputs);
  expect(extents['0/0/0']).toEqual([extent]);
  expect(tiles['0/0/0'].a).toEqual(lines.map((line, n) => stroke(line, { n })));
});

test('extents that no grid holds are refused', async () => {
  const inputs = [65537, 65539].map((extent) => tileset({ '0/0/0': layer('a', [wells], { extent }) }));
  await expect(merged(inputs)).rejects.toThrow(
    /tile 0\/0\/0 cannot be merged: layer "a" has the extents 65537 and 65539/,
  );
});

test('polygons whose rings turn the old way are still filled in a layer with others, and as MLT', async () => {
  const old = () => tileset({ '0/0/0': layer('a', [area('0 0, 0 9, 9 9 | 20 0, 20 9, 29 9')], { version: 1 }) });
  expect((await merged(old(), { tileFormat: 'mlt' })).tiles['0/0/0'].a).toEqual([
    area('9 9, 0 9, 0 0 | 29 9, 20 9, 20 0'),
  ]);
  const { stored } = await merged([old(), tileset({ '0/0/0': layer('a', [field]) })], { output: 'out' });
  expect(stored['0/0/0'].includes(Buffer.from([15 << 3, 1]))).toBe(true);
});

describe('64-bit ids and values stay whole', () => {
  const [id, cell, debt] = [2n ** 64n - 3n, 2n ** 63n + 5n, -(2n ** 62n) - 1n];
  const wide = () =>
    tileset({
      '0/0/0': layer('a', [dot('1 1', { cell, debt, n: 1.25 }, id), dot('2 2', { cell: 4, debt: 6, n: 1.25 }, 9)]),
    });
  const holds = (bytes, ...some) => bytes.includes(Buffer.from(some));
  const expectWhole = ({ stored }) => {
    const bytes = Object.values(stored).at(-1);
    expect(holds(bytes, 8, ...varint(id))).toBe(true);
    expect(holds(bytes, 5 << 3, ...varint(cell))).toBe(true);
    expect(holds(bytes, 4 << 3, ...varint(debt)) || holds(bytes, 6 << 3, ...varint(-2n * debt - 1n))).toBe(true);
  };

  test.each([
    ['a property is dropped', { exclude: ['n'] }],
    ['features are filtered', { filter: ['>', ['get', 'cell'], 5] }],
    [
      'properties are computed',
      { set: { half: ['/', ['get', 'cell'], 2] }, rename: { debt: 'owed' }, round: { n: 0 } },
    ],
    ['a table is joined', { join: [{ cell: `${cell}`, n: 3 }], on: 'cell' }],
  ])('where %s', async (_, options) => expectWhole(await merged(wide(), { ...options, output: 'out' })));

  test('where layers are combined and overzoomed', async () => {
    expectWhole(await merged([wide(), tileset({ '1/0/0': layer('a', [wells], { extent: 8192 }) })], { output: 'out' }));
  });

  test('through MLT and back', async () => {
    const output = scratch().path('mlt.pmtiles');
    await merge({ tilesets: [wide()], output, tileFormat: 'mlt' });
    expectWhole(await merged(output, { output: 'out', tileFormat: 'mvt' }));
  });

  test('as the keys of a join, where doubles would be equal', async () => {
    const input = tileset({ '0/0/0': layer('a', [dot('1 1', {}, id), dot('2 2', {}, id - 1n)]) });
    const { tiles } = await merged(input, { join: [{ id: `${id - 1n}`, n: 2 }], on: 'id' });
    expect(tiles['0/0/0'].a.map(({ properties }) => properties)).toEqual([{}, { n: 2 }]);
  });
});

describe('the output is whole or not there', () => {
  test.each([
    ['is cut short', mvt(layer('a', [field])).subarray(0, 30), 'it is cut short'],
    ['has a geometry that ends early', mvt(layer('a', [dot([17, 2, 2, 2])])), 'a geometry is cut short'],
    ['draws before it moves', mvt(layer('a', [stroke([10, 2, 2])])), 'a geometry has a wrong command'],
    ['is half a gzip', gzipSync(mvt(layer('a', [field]))).subarray(0, 20), 'unexpected end of file'],
  ])('a tile that %s is named, and the old output stays', async (_, bytes, cause) => {
    const { path, list } = scratch({ 'out.pmtiles': 'old' });
    const input = tileset({ ...farm, '1/1/1': bytes });
    await expect(merge({ tilesets: [input], output: path('out.pmtiles'), force: true })).rejects.toMatchObject({
      code: 'BAD_TILESET',
      message: `${input}: tile 1/1/1 is damaged: ${cause}`,
    });
    expect([list(), readFileSync(path('out.pmtiles'), 'utf8')]).toEqual([['out.pmtiles'], 'old']);
  });

  test('a merge that is stopped leaves nothing', async () => {
    const { path, list } = scratch();
    const stop = new AbortController();
    const onProgress = ({ zoom }) => zoom === 1 && stop.abort(new Error('stopped'));
    const options = { tilesets: [tileset(farm)], output: path('out'), signal: stop.signal, onProgress };
    await expect(merge(options)).rejects.toThrow('stopped');
    expect(list()).toEqual([]);
  });

  test.each(['a.pmtiles', 'a.mbtiles', 'a'])(
    '%s is not written over as its own input, even with force',
    async (output) => {
      const { file, stored } = await merged(tileset(farm), { output });
      await expect(merge({ tilesets: [file], output: file, force: true, maxZoom: 0 })).rejects.toThrow(
        'is also an input',
      );
      expect((await read(file)).stored).toEqual(stored);
    },
  );

  test('an input that is given twice is refused', async () => {
    const input = tileset(farm);
    await expect(merged([input, `${input}/`])).rejects.toThrow('is given twice');
  });
});
