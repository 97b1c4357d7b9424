import { expect, test } from 'vitest';
import { describeJoin } from '../../../../src/core/source/features/join/report.ts';
import { shaped, towns } from './shaped.js';

const coded = (...codes) => towns(...codes.map((code) => ({ code })));
const rows = (...codes) => codes.map((code, n) => ({ code, n }));
const numbers = ({ properties }) => properties.map(({ n }) => n);

test('features get their rows, and what is left on each side is counted', () => {
  const { properties, report, warnings } = shaped(coded('b', 75, 'x', null), {
    join: rows('75', 'b', 'y', 'y', ''),
    on: 'code',
  });
  expect(properties).toEqual([{ code: 'b', n: 1 }, { code: 75, n: 0 }, { code: 'x' }, {}]);
  expect(describeJoin(report)).toEqual([
    'Joined the table on "code" to 2 features in layer data',
    '2 features with no row: "x" (1 without a key)',
    '3 rows with no feature: "y" (1 without a key)',
  ]);
  expect(warnings).toEqual([]);
});

test('the key may be a column of another name, or an id on either side', () => {
  const data = towns({}, { id: 'b' });
  for (const feature of data.features) feature.id = 7;
  expect(numbers(shaped(data, { join: rows(7, 'b'), on: 'id=CODE' }))).toEqual([0, 1]);
  const table = { type: 'FeatureCollection', features: [{ type: 'Feature', id: 'a', properties: { n: 5 } }] };
  expect(numbers(shaped(coded('a'), { join: table, on: 'code=id' }))).toEqual([5]);
});

test.each([
  [1001, '01001'],
  ['01001', 1001],
  ['2a', '02A'],
  ['SW1A 1AA', 'sw1a1aa '],
  ['01001', '1001.0'],
  ['000', 0],
])('the key %j matches %j, and the report says so', (own, key) => {
  const joined = shaped(coded(own), { join: rows(key), on: 'code' });
  expect(joined.properties).toEqual([{ code: own, n: 0 }]);
  expect(joined.report.looseMatches).toEqual({ count: 1, examples: [`${own}`], rowKeys: [`${key}`] });
});

test.each([
  ['two rows are like a feature', ['1', 'z'], ['01', '001', 'z'], [undefined, 2], ['1']],
  ['a row has a feature with its very key', ['01', '1'], ['1'], [undefined, 0], ['01']],
  ['two features are like a row', ['01', '001', 'Z'], ['1', 'z'], [undefined, undefined, 1], ['001', '01']],
])('keys do not match loosely where %s', (_, own, keys, expected, examples) => {
  const joined = shaped(coded(...own), { join: rows(...keys), on: 'code' });
  expect(numbers(joined)).toEqual(expected);
  expect(joined.report.ambiguousFeatures).toEqual({ count: examples.length, examples });
  expect(joined.report.unmatchedFeatures).toEqual({ count: examples.length, examples });
  expect(joined.warnings).toEqual([expect.stringContaining('several keys are alike')]);
});

const flats = [
  { code: 'a', street: 'High', use: 'home', value: 10, area: 1 },
  { code: 'a', street: 'High', use: 'shop', value: 40, area: 4 },
  { code: 'a', street: null, use: 'shop', value: 10, area: 0 },
  { code: 'b', street: 'Low', use: 'farm', value: 7, area: 2 },
];

test.each([
  ['sum', 60],
  ['min', 10],
  ['max', 40],
  ['mean', 20],
  ['weighted-mean', 20],
  ['weighted-mean:area', 34],
  ['dominant', 10],
])('the rows of one key give their %s, and keep what they agree on', (operation, value) => {
  const aggregate = { value: operation, area: 'sum' };
  const { properties, warnings } = shaped(coded('a', 'b'), { join: flats, on: 'code', aggregate });
  expect(properties).toEqual([{ code: 'a', street: 'High', value, area: 5 }, flats[3]]);
  expect(warnings).toEqual([expect.stringContaining('no value of "use" for 1 key ("a") whose rows differ')]);
});

test('rows that differ are refused without an aggregate, unless nothing uses the difference', () => {
  const options = { join: flats, on: 'code' };
  expect(() => shaped(coded('a'), options)).toThrow(/rows 1, 2, 3: the key "a" has 3 rows, .*"use".*-E area:sum/);
  expect(shaped(coded('a'), { ...options, include: ['street'] }).properties).toEqual([{ street: 'High' }]);
  expect(shaped(coded('b'), options).properties).toEqual([flats[3]]);
});

test('a column is aggregated by its new name, and text is not summed as if it were nothing', () => {
  const options = { on: 'code', rename: { value: 'v' }, aggregate: ['v:sum'], include: ['v'] };
  expect(shaped(coded('a'), { ...options, join: flats }).properties).toEqual([{ v: 60 }]);
  const spoilt = shaped(coded('a', 'b'), { ...options, join: [...flats, { code: 'a', value: 'secret' }] });
  expect(spoilt.properties).toEqual([{}, { v: 7 }]);
  expect(spoilt.warnings).toEqual([expect.stringContaining('"value" for 1 key ("a") whose rows hold text')]);
});

test("a column with a property's name is stored beside it", () => {
  const [data, options] = [towns({ code: 'a', n: 9 }), { join: rows('a'), on: 'code' }];
  const { properties, warnings } = shaped(data, options);
  expect(properties).toEqual([{ code: 'a', n: 9, joined_n: 0 }]);
  expect(warnings).toEqual([expect.stringContaining('--rename n=own_n --rename joined_n=n')]);
  expect(shaped(data, { ...options, rename: ['n=own_n', 'joined_n=n'] })).toMatchObject({
    properties: [{ code: 'a', own_n: 9, n: 0 }],
    warnings: [],
  });
});

test('features with one key each get its row, with a warning if that is summed', () => {
  const [data, options] = [coded('a', 'a', 'b'), { join: rows('b', 'a'), on: 'code' }];
  expect(numbers(shaped(data, options))).toEqual([1, 1, 0]);
  expect(shaped(data, { ...options, aggregate: ['n:max'] }).warnings).toEqual([]);
  for (const summing of [{ aggregate: ['n:sum'] }, { layers: { all: { from: 'data', aggregate: ['n:sum'] } } }]) {
    expect(shaped(data, { ...options, ...summing }).warnings).toEqual([
      expect.stringMatching(/1 key \("a"\), so a sum of "n" .* more than once/),
    ]);
  }
});

test('a table for all layers leaves alone those that lack the key, opt out or have their own', () => {
  const data = { a: coded('x'), b: coded('y'), keyless: towns({ m: 1 }), out: coded('x'), own: coded('x') };
  const layers = { b: { minZoom: 1 }, out: { join: false }, own: { join: [{ code: 'x', m: 2 }] } };
  const { properties, joins } = shaped(data, { join: rows('x', 'y'), on: 'code', layers, exclude: ['code'] });
  expect(properties).toEqual([{ n: 0 }, { n: 1 }, { m: 1 }, {}, { m: 2 }]);
  expect(joins).toMatchObject([
    { layers: ['a', 'b'], unmatchedFeatures: { count: 0 }, unmatchedRows: { count: 0 } },
    { layers: ['own'], table: 'the table of layer "own"' },
  ]);
});

test('keys and columns may have the names that every object has', () => {
  const join = JSON.parse('[{"code":"__proto__","__proto__":1,"constructor":2}]');
  const { properties, report } = shaped(coded('__proto__', 'toString'), { join, on: 'code' });
  expect(JSON.stringify(properties)).toBe(JSON.stringify([...join, { code: 'toString' }]));
  expect(report.unmatchedFeatures.examples).toEqual(['toString']);
});

test.each([
  [{ join: rows('x'), on: 'code' }, /no row .* matches a feature: .*"a".*"x".*--on KEY=COLUMN/],
  [{ join: rows('a'), on: 'cod=code' }, /no feature has the property "cod" .* among "code"/],
  [{ join: rows('a'), on: 'code=cod' }, /no column "cod" to join on among "code", "n"/],
  [{ join: rows('a') }, /needs a key/],
  [{ on: 'code' }, /no table/],
  [{ join: [], on: 'code' }, /no rows/],
  [{ join: [['a', 1]], on: 'code' }, /row 1: a row must be an object/],
  [{ join: { a: 1 }, on: 'code' }, /join is {"a":1}; it must be/],
  [{ join: 'a.csv', on: 'code' }, /no files are read here/],
])('%j is refused', (options, message) => {
  expect(() => shaped(coded('a'), options)).toThrow(message);
});
