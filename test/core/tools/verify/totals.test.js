import { expect, test } from 'vitest';
import { box, having, kindsIn, kindsOf, line, point, polygon, reportOf, SIDE, tile } from './sketch.js';

const SUMS = { builtWith: { aggregate: ['people:sum'] } };
const MERGING = { builtWith: { aggregate: ['people:sum'], minArea: 4 } };
const field = (k, ring, people, more) => having(polygon(k, ring), { people, ...more });
const ACROSS = box(SIDE - 100, 100, SIDE + 100, 400);
const bothTiles = (west, east = west) => [tile(west), tile(east, { east: 1 })];

test('a feature in two tiles counts once, with or without an id', () => {
  for (const more of [{}, { id: 7 }]) {
    const source = [field('a', ACROSS, 10, more)];
    expect(reportOf(source, bothTiles(source), SUMS)).toMatchObject({
      faults: [],
      totals: [{ tiles: [1, 1] }, { tiles: [10, 10] }],
    });
  }
});

test('a changed value shows in the total, even where a key matches its feature', () => {
  const { faults } = reportOf(
    [having(point('a', 9, 9), { people: 1000 })],
    [tile([having(point('a', 9, 9), { people: 999 })])],
    { ...SUMS, key: 'k' },
  );
  expect(faults).toMatchObject([
    { kind: 'total', message: 'has points whose "people" adds up to 999, and to 1,000 in the source' },
  ]);
});

test('a feature must have the same figures in all its tiles', () => {
  const source = [field('a', ACROSS, 10)];
  expect(kindsIn(source, bothTiles(source, [field('a', ACROSS, 11)]), { ...SUMS, key: 'k' })).toEqual(['miscounted']);
});

test('a point that is drawn twice in a tile counts twice, and its copy in a buffer does not', () => {
  const town = having(point('a', SIDE - 9, 9), { people: 5 });
  expect(kindsIn([town], bothTiles([town]), SUMS)).toEqual([]);
  expect(kindsOf([town], [town, town], SUMS)).toEqual(['total']);
});

test('a polygon that is cut for its holes counts once', () => {
  const comb = (west) =>
    Array.from({ length: 800 }, (_, n) => [west + n, 100])
      .flat()
      .concat(west + 800, 100, west + 800, 400, west, 400);
  const { totals } = reportOf(
    [field('a', box(100, 100, 1700, 400), 10)],
    [tile([field('a', comb(100), 10), field('a', comb(900), 10)])],
    SUMS,
  );
  expect(totals.map(({ tiles }) => tiles)).toEqual([
    [1, 1],
    [10, 10],
  ]);
});

test('features that look alike are counted exactly in one tile, and within a range across several', () => {
  const twins = [field('', box(100, 100, 400, 400), 10), field('', box(500, 100, 800, 400), 10)];
  expect(reportOf(twins, [tile(twins)], SUMS)).toMatchObject({
    unchecked: [],
    totals: [{ tiles: [2, 2] }, { tiles: [20, 20] }],
  });
  const apart = [twins[0], field('', box(SIDE + 500, 100, SIDE + 800, 400), 10)];
  expect(reportOf(apart, bothTiles([apart[0]], [apart[1]]), SUMS)).toMatchObject({
    faults: [],
    unchecked: [{ reason: 'ambiguous' }],
    totals: [{ tiles: [1, 2] }, { tiles: [10, 20] }],
  });
});

test('only what may vanish takes its figures along', () => {
  const [large, speck] = [field('a', box(100, 100, 400, 400), 10), field('b', box(500, 100, 501, 101), 3)];
  const short = having(line('c', [600, 100, 605, 100]), { people: 2 });
  expect(kindsOf([large, speck, short], [large], SUMS)).toEqual([]);
  const { faults } = reportOf([large, speck], [tile([field('a', ...large.paths, 9)])], { ...SUMS, key: 'k' });
  expect(faults.map(({ message }) => message)).toEqual([
    'has polygons whose "people" adds up to 9, and to 13 in the source, of which 3 may vanish',
  ]);
});

test('a face that is merged must leave its figures, however thin it is', () => {
  const source = [field('a', box(100, 100, 400, 400), 10), field('b', box(400, 100, 401, 400), 3)];
  const kinds = (people, member_count) =>
    kindsOf(source, [field('a', box(100, 100, 401, 400), people, member_count && { member_count })], MERGING);
  expect([kinds(13, 2), kinds(10), kinds(12, 2), kinds(14, 2), kinds(13, 3)]).toEqual([
    [],
    ...new Array(4).fill(['total']),
  ]);
});

test('a sliver that is too large to be merged may close up with its figures', () => {
  const source = [field('a', box(100, 100, 400, 3000), 10), field('b', box(400, 100, 401, 3000), 3)];
  expect(kindsOf(source, [source[0]], MERGING)).toEqual([]);
});

test('a polygon that took in no other keeps its own figures', () => {
  const [a, b] = [box(100, 100, 400, 400), box(500, 100, 800, 400)];
  expect(kindsOf([field('a', a, 10), field('b', b, 3)], [field('a', a, 3), field('b', b, 10)], MERGING)).toEqual([
    'miscounted',
  ]);
});

test('a total that the tiles do not keep is said to be unchecked', () => {
  const ring = box(100, 100, 400, 400);
  const builtWith = { aggregate: ['people:sum'], exclude: ['people'] };
  expect(reportOf([field('a', ring, 10)], [tile([polygon('a', ring)])], { builtWith })).toMatchObject({
    faults: [],
    unchecked: [{ layer: 'shapes', reason: 'uncounted', points: ['Totals'], zooms: [4] }],
  });
});

test('a fault does not show working values', () => {
  const source = [having(point('a', 9, 9), { '\0working people': 1.5 })];
  expect(reportOf(source, [], {}).faults[0].feature.properties).toEqual({ k: 'a' });
});
