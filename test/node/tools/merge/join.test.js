import { expect, test } from 'vitest';
import { scratch } from '../../../support/scratch.js';
import { dot, layer, merged, tileset } from './tiles.js';

/** Each feature is in three tiles. */
function towns(...all) {
  const features = all.map((properties) => dot('5 5', properties));
  return tileset(Object.fromEntries(['0/0/0', '1/0/0', '1/1/0'].map((address) => [address, layer('towns', features)])));
}
const propertiesIn = ({ tiles }) => tiles['1/1/0'].towns.map(({ properties }) => properties);
const csv = (text) => scratch({ 'week.csv': text }).path('week.csv');

test("a column replaces the property of its name, a blank takes it away, and a feature with no row keeps last week's", async () => {
  const input = towns({ code: '01', cases: 1 }, { code: '02', cases: 2 }, { code: '03', cases: 3 }, { cases: 4 });
  const result = await merged(input, { join: csv('code,cases,trend\n01,10,up\n02,,flat\n09,90,up\n'), on: 'code' });
  expect(propertiesIn(result)).toEqual([
    { code: '01', cases: 10, trend: 'up' },
    { code: '02', trend: 'flat' },
    { code: '03', cases: 3 },
    { cases: 4 },
  ]);
  expect(result.warnings).toEqual(['in layer "towns", features with no row keep their old "cases"']);
});

test('the report counts a feature once, however many tiles draw it', async () => {
  const input = towns({ code: 1 }, { code: 'b' }, { code: 'c' });
  const { summary } = await merged(input, { join: csv('insee,n\n001,1\nb,2\nz,3\n'), on: 'code=insee' });
  expect(summary.joins).toMatchObject([
    {
      matchedFeatures: 2,
      looseMatches: { count: 1, examples: ['1'], rowKeys: ['001'] },
      unmatchedFeatures: { count: 1, examples: ['c'] },
      unmatchedRows: { count: 1, examples: ['z'] },
    },
  ]);
});

test('a row that features with different keys would share goes only to its very key', async () => {
  const result = await merged(towns({ code: '01' }, { code: '1' }), { join: [{ code: '1', n: 5 }], on: 'code' });
  expect(propertiesIn(result)).toEqual([{ code: '01' }, { code: '1', n: 5 }]);
  expect(result.warnings).toEqual([expect.stringContaining('no row is given to 1 feature ("01")')]);
});

test('several rows of a key are added up as asked, and refused otherwise', async () => {
  const options = { join: csv('code,cases\na,1\na,2\n'), on: 'code' };
  const summed = await merged(towns({ code: 'a' }), { ...options, aggregate: ['cases:sum'] });
  expect([propertiesIn(summed), summed.warnings]).toEqual([[{ code: 'a', cases: 3 }], []]);
  await expect(merged(towns({ code: 'a' }), options)).rejects.toThrow('-E cases:sum');
});

test('a rate is computed again from the new figures, and the filter sees it before it is rounded', async () => {
  const input = towns({ code: 'a', people: 3, rate: 0 }, { code: 'b', people: 4, rate: 0 });
  const result = await merged(input, {
    join: csv('code,cases\na,1\nb,1\n'),
    on: 'code',
    set: { rate: ['/', ['get', 'cases'], ['get', 'people']] },
    filter: ['>', 'rate', 0.32],
    round: { rate: 1 },
    include: ['rate'],
  });
  expect(propertiesIn(result)).toEqual([{ rate: 0.3 }]);
});

test('a tile whose figures are the same as before is copied', async () => {
  const input = tileset({
    '1/0/0': layer('towns', [dot('5 5', { code: 'a', cases: 1 })]),
    '1/1/0': layer('towns', [dot('5 5', { code: 'b', cases: 2 })]),
  });
  const { summary } = await merged(input, { join: csv('code,cases\na,1\nb,3\n'), on: 'code' });
  expect(summary.zooms).toMatchObject([{ tiles: 2, copiedTiles: 1 }]);
});

test("a column with the name of the features' key does not replace the key", async () => {
  const result = await merged(towns({ code: 'a' }), { join: csv('insee,code\na,x\n'), on: 'code=insee' });
  expect(propertiesIn(result)).toEqual([{ code: 'a', joined_code: 'x' }]);
});

test.each([
  ['code', 'no row of'],
  ['zip=code', 'no feature has the property "zip"'],
])('a table that matches nothing on %s is refused', async (on, message) => {
  await expect(merged(towns({ code: 'a' }), { join: csv('code,n\nb,1\n'), on })).rejects.toThrow(message);
});
