import { expect, test } from 'vitest';
import { idOfGroup } from '../../../../src/core/source/columns.ts';
import { box, having, hole, kindsOf, line, polygon, reportOf, tile } from './sketch.js';

const SOURCE = [
  having(polygon('a', box(100, 100, 400, 400)), { region: 'west', people: 10, land: 'France' }),
  having(polygon('b', box(400, 100, 1300, 400)), { region: 'west', people: 30, land: 'France' }),
  having(polygon('c', box(1300, 100, 1600, 400)), { region: 'east', people: 5 }),
];
const by = (...aggregate) => ({ builtWith: { dissolve: 'region', aggregate } });
const group = (shape, region, more) =>
  having(shape, { id: idOfGroup('region', region), ...(region && { region }), ...more });
const west = (more, paths = [box(100, 100, 1300, 400)]) =>
  group(polygon('', ...paths), 'west', { land: 'France', people: 40, member_count: 2, ...more });
const EAST = group(polygon('c', box(1300, 100, 1600, 400)), 'east', { people: 5, member_count: 1 });
const SUMS = by('people:sum');

test('groups that are drawn as their unions pass, and their totals are reported', () => {
  const { faults, totals, checked } = reportOf(SOURCE, [tile([west(), EAST])], SUMS);
  expect(faults).toEqual([]);
  expect(checked).toContain('Totals');
  expect(totals).toMatchObject([
    { property: 'member_count', source: 3, tiles: [3, 3] },
    { property: 'people', source: 45, tiles: [45, 45] },
  ]);
});

test('a border between members is a stray', () => {
  const halves = [box(100, 100, 400, 400), box(400, 100, 1300, 400)].map((ring) => west({}, [ring]));
  expect(kindsOf(SOURCE, [...halves, EAST], SUMS)).toContain('stray');
});

test('a group that lacks a member has lost its outline', () => {
  expect(kindsOf(SOURCE, [west({}, [box(400, 100, 1300, 400)]), EAST], SUMS)).toContain('lost');
});

test('groups must share their border', () => {
  expect(kindsOf(SOURCE, [west({}, [box(100, 100, 1297, 400)]), EAST], SUMS)).toEqual(['torn']);
});

test('a group that is in no tile is missing, and so are its figures', () => {
  expect(kindsOf(SOURCE, [west()], SUMS)).toEqual(expect.arrayContaining(['missing', 'total']));
});

test('features that are not dissolved are unknown', () => {
  expect(kindsOf(SOURCE, SOURCE, SUMS)).toContain('unknown');
});

test('a level holds only at its zooms, and only in a layer that has its key', () => {
  for (const dissolve of ['region:5-', 'county'])
    expect(kindsOf(SOURCE, SOURCE, { builtWith: { dissolve } })).toEqual([]);
});

test.for([
  [{ people: 41 }, 'has "people" 41, where its members give "people" 40'],
  [{ member_count: 3 }, 'has "member_count" 3, where its members give "member_count" 2'],
  [{ land: 'Spain' }, 'has "land" "Spain", where its members give "land" "France"'],
  [{ k: 'a' }, 'has "k" "a", where its members give no "k"'],
])('a group with %o is miscounted', ([wrong, message]) => {
  expect(reportOf(SOURCE, [tile([west(wrong), EAST])], SUMS).faults[0]).toMatchObject({ kind: 'miscounted', message });
});

test.for([
  ['min', 10, 30],
  ['max', 30, 10],
  ['mean', 20, 25],
  ['weighted-mean', 25, 20],
  ['weighted-mean:people', 25, 25.001],
  ['dominant', 30, 10],
])('%s gives %d, not %d', ([operation, right, wrong]) => {
  const kinds = (people) => kindsOf(SOURCE, [west({ people }), EAST], by(`people:${operation}`));
  expect([kinds(right), kinds(wrong)]).toEqual([[], ['miscounted']]);
});

test('features with no key or a blank one are one group', () => {
  const source = [
    SOURCE[2],
    polygon('a', box(100, 100, 400, 400)),
    having(polygon('b', box(400, 100, 1300, 400)), { region: '' }),
  ];
  const rest = group(polygon('', box(100, 100, 1300, 400)), undefined, { member_count: 2 });
  expect(kindsOf(source, [rest, EAST], SUMS)).toEqual([]);
});

test('members that overlap are united, and those that ring a gap leave a hole', () => {
  const bars = [box(100, 100, 900, 300), box(100, 700, 900, 900), box(100, 200, 300, 800), box(700, 200, 900, 800)];
  const source = bars.map((ring) => having(polygon('', ring), { region: 'west' }));
  const kinds = (...rings) => kindsOf(source, [group(polygon('', ...rings), 'west', { member_count: 4 })], by());
  expect(kinds(box(100, 100, 900, 900), hole(300, 300, 700, 700))).toEqual([]);
  expect(kinds(box(100, 100, 900, 900))).toContain('lost');
});

test('lines are joined, so they may cross where they end, and short ones count as one long one', () => {
  const steps = Array.from({ length: 20 }, (_, n) =>
    having(line('', [100 + 10 * n, 500, 110 + 10 * n, 500]), { region: 'west' }),
  );
  const source = { roads: steps, rivers: [line('r', [200, 100, 200, 900])] };
  const kinds = (path) =>
    kindsOf(source, { ...source, roads: [group(line('', path), 'west', { member_count: 20 })] }, by());
  expect(kinds([100, 500, 300, 500])).toEqual([]);
  expect(kinds([100, 500, 250, 500])).toEqual(['lost']);
});
