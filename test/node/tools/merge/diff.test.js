import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { diff } from '../../../../src/node/tools/diff.ts';
import { area, dot, layer, merged, mvt, stroke, tileset } from './tiles.js';

async function differences(...args) {
  const lines = [];
  for await (const { z, x, y, change } of diff(...args)) lines.push(`${z}/${x}/${y} ${change}`);
  return lines;
}
const [ash, oak] = [dot('1 1', { name: 'Ash', pop: 5 }, 2n ** 60n), dot('2 2', { name: 'Oak' })];
const towns = layer('towns', [ash, oak]);
const others = layer('others', [stroke('0 0, 5 5'), area('0 0, 9 0, 9 9')]);
const single = (content) => tileset({ '0/0/0': content });

test('tiles that are changed, added and removed are listed, in the zooms that are asked for', async () => {
  const before = tileset({ '0/0/0': towns, '1/0/0': towns, '1/1/1': towns });
  const after = tileset({ '0/0/0': towns, '1/0/0': others, '2/3/1': towns });
  expect(await differences(before, after)).toEqual(['1/0/0 changed', '1/1/1 removed', '2/3/1 added']);
  expect(await differences(before, after, { minZoom: 2 })).toEqual(['2/3/1 added']);
  expect(await differences(before, after, { maxZoom: 0 })).toEqual([]);
});

test('each tile of a run is listed', async () => {
  const { file } = await merged(tileset({ '1/0/0': towns, '1/0/1': towns, '1/1/1': towns }));
  expect(await differences(file, tileset({ '1/0/1': towns }))).toEqual(['1/0/0 removed', '1/1/1 removed']);
});

test.each([{ output: 'a.pmtiles' }, { output: 'a.mbtiles' }, { output: 'a', tileFormat: 'mlt' }])(
  'a copy as %j does not differ',
  async (options) => {
    const input = tileset({ '0/0/0': [towns, others], '1/1/0': others });
    expect(await differences(input, (await merged(input, options)).file)).toEqual([]);
  },
);

test.each([
  ['compression', gzipSync(mvt(towns, others), { level: 1 })],
  ['order of layers', [others, towns]],
  ['order of properties', [layer('towns', [{ ...ash, properties: { pop: 5, name: 'Ash' } }, oak]), others]],
  ['storage of a number', [layer('towns', [{ ...ash, properties: { name: 'Ash', pop: [6 << 3, 10] } }, oak]), others]],
])('the %s does not count', async (_, content) => {
  expect(await differences(single([towns, others]), single(content))).toEqual([]);
});

test.each([
  ['a value', [{ ...ash, properties: { name: 'Ash', pop: 6 } }, oak]],
  ["a value's type", [{ ...ash, properties: { name: 'Ash', pop: '5' } }, oak]],
  ['one property more', [ash, dot('2 2', { name: 'Oak', pop: 0 })]],
  ['the last bit of an id', [{ ...ash, id: 2n ** 60n + 1n }, oak]],
  ['a vertex', [ash, { ...oak, geometry: '2 3' }]],
  ['the order of features', [oak, ash]],
  ['the extent', [ash, oak], { extent: 8192 }],
  ["a layer's name", [ash, oak], { name: 'cities' }],
])('%s counts', async (_, features, more) => {
  expect(await differences(single(towns), single(layer('towns', features, more)))).toEqual(['0/0/0 changed']);
});

test('a damaged tile is an error that names it', async () => {
  const damaged = single(mvt(towns).subarray(0, 20));
  await expect(differences(single(towns), damaged)).rejects.toThrow(`${damaged}: tile 0/0/0 is damaged`);
});
