import { expect, test } from 'vitest';
import { mergedPropertiesStep } from '../../../../src/core/source/features/merged-properties.ts';
import { needsOfLayer } from '../../../../src/core/source/features/needed-properties.ts';
import { workingKeyOf } from '../../../../src/core/source/workings.ts';
import { shaped, towns } from './shaped.js';

const RATE = ['/', ['get', 'yes'], ['get', 'votes']];
const one = (properties, options) => shaped(towns(properties), options).properties[0];
const merged = (options, values, layer = 'data') =>
  mergedPropertiesStep(options, layer)(new Map(Object.entries(values)), ['member_count']);

test('the order is join, rename, set, filter, id, include, round', () => {
  const { properties, source, warnings } = shaped(towns({ k: 'a', votes: 3 }, { k: 'b', votes: 3 }), {
    join: [
      { k: 'a', OUI: 1 },
      { k: 'b', OUI: 0 },
    ],
    on: 'k',
    rename: ['OUI=yes'],
    set: [`rate=${JSON.stringify(RATE)}`, 'n=["*",["get","rate"],30]'],
    filter: ['>', ['get', 'rate'], 0.333],
    idProperty: 'n',
    include: ['rate'],
    round: ['rate:2'],
  });
  expect([properties, [...source.attributes.ids], warnings]).toEqual([[{ rate: 0.33 }], [10], []]);
});

test.each([
  ['text', 'text'],
  [['slice', ['get', 'code'], 0, 2], '01'],
  [['geometry-type'], 'Point'],
  [['==', ['get', 'code'], 'x'], false],
  [['to-color', 'red'], 'rgba(255,0,0,1)'],
  [['literal', [1, 2]], '[1,2]'],
  [['get', 'constructor'], undefined],
])('the expression %j gives %j', (x, value) => {
  expect(one({ code: '01001' }, { set: { x } }).x).toBe(value);
});

test('an expression that fails leaves no value, and the failures are counted in one warning', () => {
  const data = towns({ yes: 1, votes: 0, rate: 5 }, { yes: 0, votes: 0 }, { yes: 'x', votes: 1 }, { yes: 1, votes: 2 });
  const set = { rate: RATE, twice: ['*', 2, ['get', 'rate']], none: ['get', 'nothing'] };
  const { properties, warnings } = shaped(data, { set, exclude: ['yes', 'votes'] });
  expect(properties).toEqual([{}, {}, {}, { rate: 0.5, twice: 1 }]);
  expect(warnings).toEqual([expect.stringMatching(/"rate" for 3 features \(.*string.*"twice" for 3 features/)]);
});

test('what is computed from a count is missed on no plain feature', () => {
  const set = { size: ['sqrt', ['get', 'point_count']], twice: ['*', 2, ['get', 'size']] };
  const options = { set, round: { twice: 0 }, include: ['twice', 'point_count'] };
  expect(shaped(towns({}), options)).toMatchObject({ properties: [{}], warnings: [] });
  expect(merged(options, { point_count: 10 })).toEqual({ point_count: 10, twice: 6 });
});

test('names are given all at once, and a value that is replaced or a name that is missing is told', () => {
  expect(shaped(towns({ a: 1, b: 2 }), { rename: { a: 'b', b: 'a' } })).toMatchObject({
    properties: [{ b: 1, a: 2 }],
    warnings: [],
  });
  const { properties, warnings } = shaped(towns({ a: 1, b: 2 }, { b: 3 }), { rename: ['a=b', 'c=d'], round: ['e:1'] });
  expect(properties).toEqual([{ b: 1 }, { b: 3 }]);
  expect(warnings).toEqual(
    ['replaced the "b" that 1 feature had', '"c" was to be renamed', '"e" was to be rounded'].map((text) =>
      expect.stringContaining(text),
    ),
  );
});

test.each([
  [1.256, 2, 1.26],
  [-2.5, 0, -3],
  [-0.001, 1, 0],
  [12_500, -3, 13_000],
  [1e300, 2, 1e300],
  ['1.26', 1, '1.26'],
])('%j to %i decimals is %j', (n, digits, expected) => {
  expect(one({ n }, { round: { n: digits } }).n).toBe(expected);
});

test.each([
  [{ set: ['rate'] }, /set is "rate"; it must be a name and an expression/],
  [{ set: ['["==",1,1]'] }, /a name and an expression/],
  [{ set: ['rate=yes/votes'] }, /the expression for "rate" is not JSON/],
  [{ set: { a: ['plus', 1] } }, /the expression for "a" is not valid at \[0\]: Unknown expression "plus"/],
  [{ layers: { b: { set: { a: ['+', 1, 'x'] } } } }, /"a" of layer "b" is not valid at \[2\]/],
  [{ set: { a: ['zoom'] } }, /the same at all zooms/],
  [{ set: { a: ['feature-state', 'x'] } }, /only a map knows/],
  [{ set: { a: ['global-state', 'x'] } }, /only a map knows/],
  [{ set: { a: ['distance', { type: 'Point', coordinates: [0, 0] }] } }, /not supported/],
  [{ set: { yes: RATE }, aggregate: ['votes:sum'], cluster: 9 }, /"yes" cannot be computed again/],
  [{ rename: ['a'] }, /like OLD=NEW/],
  [{ rename: ['a=b', 'a=c'] }, /the only one for "a"/],
  [{ round: ['a'] }, /as in rate:2/],
  [{ round: { a: 1.5 } }, /round is {"a":1.5}/],
  [{ layers: { a: { from: 'b' }, b: { from: 'a' } } }, /"a" from "b" from "a"/],
  [{ layers: { a: { from: 'date' } } }, /made from "date", but the layers are data/],
  [{ layers: { data: { from: 'a' } } }, /an input has a layer of that name too/],
])('%j is refused', (options, message) => {
  expect(() => one({}, options)).toThrow(message);
});

const election = { set: { rate: RATE }, aggregate: ['yes:sum'], dissolve: 'region' };

test('what merging reads is kept whole, after the properties, where the tiles drop or round it', () => {
  const given = { region: 'a', yes: 1.5, votes: 4, name: 'x' };
  const options = { ...election, include: ['yes', 'rate', 'region'], round: { yes: 0, rate: 1 } };
  expect(Object.entries(one(given, options))).toEqual([
    ['region', 'a'],
    ['yes', 2],
    ['rate', 0.4],
    [workingKeyOf('yes'), 1.5],
    [workingKeyOf('votes'), 4],
  ]);
  expect(one(given, { set: { rate: RATE }, excludeAll: true })).toEqual({});
});

test('a merged feature is computed again from its aggregates, then rounded and pruned', () => {
  const set = { rate: RATE, percent: ['*', 100, ['get', 'rate']], label: ['upcase', ['get', 'name']] };
  const options = { ...election, set, round: { percent: 1 }, include: ['percent', 'label'] };
  const values = { yes: 1, votes: 3, rate: 0.9, percent: 90, label: 'A', member_count: 2 };
  expect(merged(options, values)).toEqual({ percent: 33.3, label: 'A', member_count: 2 });
  expect(merged(options, { ...values, votes: 0 })).toEqual({ label: 'A', member_count: 2 });
  expect(merged({ ...options, aggregate: ['yes:sum', 'rate:mean'] }, values).percent).toBe(90);
});

test('a derived layer gets what passes the filter of its parent, changed once, and has its own zooms and properties', () => {
  const { byLayer, source, report, warnings } = shaped(towns({ k: 'a', n: 1 }, { k: 'b', n: 2 }), {
    join: [{ k: 'a', m: 5 }],
    on: 'k',
    set: { n: ['*', 10, ['get', 'n']] },
    layers: {
      third: { from: 'second', set: { n: ['+', 1, ['get', 'n']] }, include: ['n'] },
      second: { from: 'data', maxZoom: 4, exclude: ['k'] },
      data: { minZoom: 8, filter: ['has', 'm'], include: ['k'] },
    },
  });
  expect(byLayer).toEqual({ data: [{ k: 'a' }], second: [{ n: 10, m: 5 }], third: [{ n: 11 }] });
  expect(source.layers.map(({ minZoom, maxZoom }) => `${minZoom}-${maxZoom}`)).toEqual(['8-24', '0-4', '0-24']);
  expect([report.matchedFeatures, report.unmatchedFeatures.count, warnings]).toEqual([1, 1, []]);
});

test("a derived layer computes its parent's properties again, by its own names", () => {
  const regions = { from: 'data', rename: { yes: 'oui', rate: 'taux' }, aggregate: ['oui:sum'], dissolve: 'region' };
  const options = { layers: { data: { set: { rate: RATE } }, regions } };
  expect(merged(options, { oui: 1, votes: 4 }, 'regions')).toEqual({ oui: 1, votes: 4, taux: 0.25 });
});

test('a layer needs what any option reads, and no more', () => {
  const needs = needsOfLayer(
    {
      ...election,
      join: 'a.csv',
      on: 'code=insee',
      rename: { NOM: 'name', rank: 'other' },
      include: ['name', 'joined_area'],
      layers: { b: { from: 'a', rank: 'size' } },
    },
    'a',
  );
  const needed = ['code', 'NOM', 'yes', 'votes', 'region', 'size', 'area'];
  expect([...needed, 'insee', 'rank', 'get'].filter(needs)).toEqual(needed);
});
