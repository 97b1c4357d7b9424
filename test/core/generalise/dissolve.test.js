import { expect, test } from 'vitest';
import { areaOf, drawn, indexOf } from '../../support/promise.js';
import { box, feature, line, multiPolygon, path, point, polygon } from '../../support/shapes.js';
import { adviceOf, featuresAt, having, strips } from './maps.js';

const COUNTY = strips(
  [10, { state: 'a', county: 1, pop: 10, income: 1, cover: 'wood', country: 'x' }],
  [10, { state: 'a', county: 1, pop: 30, income: 2, cover: 'wood', country: 'x' }],
  [60, { state: 'a', county: 2, pop: 60, income: 6, cover: 'field', country: 'x' }],
  [20, { state: 'b', county: 3, pop: 5, income: 4, cover: 'town', country: 'x' }],
);
const LEVELS = { dissolve: ['state:-4', 'county:5'] };

test('a union has only its corners, what its members share, and their count', () => {
  const [union] = drawn(COUNTY.slice(0, 3), { dissolve: 'state' });
  expect(union.geometry.map((ring) => ring.slice(1).sort())).toEqual([box(100, 100, 180, 140).sort()]);
  expect(union.tags).toEqual({ state: 'a', country: 'x', member_count: 3 });
});

test('each level has its zooms, the features have the others, and the total is the same at all', () => {
  const index = indexOf(COUNTY, { ...LEVELS, aggregate: ['pop:sum'] });
  const populations = [3, 4, 5, 6].map((zoom) => featuresAt(index, zoom).map(({ tags }) => tags.pop));
  expect(populations).toEqual([
    [100, 5],
    [100, 5],
    [40, 60, 5],
    [10, 30, 60, 5],
  ]);
  expect(index.info.layers[0].fields.member_count).toBe('Number');
});

test.each([
  ['income:min', 1],
  ['income:max', 6],
  ['income:mean', 3],
  ['income:weighted-mean:pop', 4.3],
  ['income:weighted-mean', 4.875],
  ['cover:dominant', 'field'],
  ['cover:max', 'wood'],
])('%s gives %s', (aggregate, expected) => {
  const [{ tags }] = drawn(COUNTY, { dissolve: 'state', aggregate: [aggregate] });
  expect(tags[aggregate.split(':')[0]]).toEqual(typeof expected === 'number' ? expect.closeTo(expected, 6) : expected);
});

test("a group's id depends on its key and value alone, and never changes", () => {
  const idsOf = (features) => drawn(features, { dissolve: 'state' }).map(({ id }) => id);
  expect(idsOf(COUNTY.slice(1).reverse())).toEqual(idsOf(COUNTY).reverse());
  expect(idsOf(COUNTY)[0]).toBe(3277866763746005);
});

test('features with no key or a blank one are one group, with a warning', () => {
  const features = strips([10, { state: 'a' }], [10, { state: '' }], [10, {}]);
  expect(drawn(features, { dissolve: 'state' }).map((one) => [areaOf(one), one.tags.member_count])).toEqual([
    [400, 1],
    [800, 2],
  ]);
  expect(adviceOf(features, { dissolve: 'state' })).toEqual([expect.stringContaining('2 features with no "state"')]);
});

test('a layer that lacks the key is left alone, and a key that all lack gets a warning', () => {
  const layers = { counties: COUNTY, lakes: strips([3, {}], [4, {}]), towns: [having(point([1, 1]), { state: 'a' })] };
  expect(drawn(layers, { dissolve: 'state' }).map(({ layer }) => layer)).toEqual([
    'counties',
    'counties',
    'lakes',
    'lakes',
    'towns',
  ]);
  expect(adviceOf(layers, { dissolve: 'state' })).toEqual([]);
  expect(adviceOf(layers, { dissolve: 'State' })).toEqual([expect.stringContaining('"State", which --dissolve names')]);
});

test('text in a summed property is passed over, with a warning', () => {
  const features = strips([10, { state: 'a', pop: 4 }], [10, { state: 'a', pop: 'n/a' }]);
  const options = { dissolve: 'state', aggregate: ['pop:sum'] };
  expect(drawn(features, options)[0].tags.pop).toBe(4);
  expect(adviceOf(features, options)).toEqual([expect.stringContaining('1 feature whose "pop" is no number')]);
});

test.each([false, true])(
  'members that overlap, or enclose a gap, make their true union (independent: %s)',
  (independent) => {
    const frame = [
      box(10, 10, 50, 20),
      box(40, 10, 50, 50),
      box(10, 40, 50, 50),
      box(10, 10, 20, 50),
      box(12, 12, 14, 14),
    ];
    const [union] = drawn(
      frame.map((ring) => having(polygon(ring), { a: 1 })),
      { dissolve: 'a', independent },
    );
    expect([union.geometry.length, areaOf(union)]).toEqual([2, 1200]);
  },
);

test('a member in the hole of another fills it', () => {
  const features = [multiPolygon([box(10, 10, 50, 50), box(20, 20, 30, 30)]), polygon(box(20, 20, 30, 30))];
  const [union] = drawn(
    features.map((one) => having(one, { a: 1 })),
    { dissolve: 'a' },
  );
  expect([union.geometry.length, areaOf(union)]).toEqual([1, 1600]);
});

test.each([false, true])(
  'lines are joined where just two end, whichever way they run (independent: %s)',
  (independent) => {
    const lines = ['20 10, 30 10', '20 10, 10 10', '30 10, 40 10', '40 10, 50 20', '40 10, 50 5'];
    const [road] = drawn(
      lines.map((text) => having(line(path(text)), { ref: 'A1' })),
      { dissolve: 'ref', independent },
    );
    expect(road.geometry).toEqual(['10 10, 40 10', '40 10, 50 20', '40 10, 50 5'].map(path));
  },
);

test('a border has the highest level that it divides, at every zoom', () => {
  const index = indexOf(COUNTY, { ...LEVELS, borders: true });
  const levelsAt = (zoom) => featuresAt(index, zoom).flatMap(({ tags }) => (tags.outer === false ? tags.level : []));
  expect([4, 5, 6].map(levelsAt)).toEqual([[1], [2, 1], [3, 2, 1]]);
  expect(
    featuresAt(index, 6)
      .filter(({ tags }) => tags.outer)
      .map(({ tags }) => tags.level),
  ).toEqual([0, 0, 0, 0]);
});

test('borders and labels have their own layers, zooms and properties', () => {
  const options = { layers: { a: { borderZooms: '6-', labelZooms: '-5', labelProperties: ['state'], ...LEVELS } } };
  const index = indexOf({ a: COUNTY, b: strips([5, {}]) }, options);
  const layersAt = (zoom) => [...new Set(featuresAt(index, zoom).map(({ layer }) => layer))];
  expect([5, 6].map(layersAt)).toEqual([
    ['a', 'b', 'a-labels'],
    ['a', 'b', 'a-borders'],
  ]);
  const labels = featuresAt(index, 4).filter(({ layer }) => layer === 'a-labels');
  expect(labels.map(({ tags }) => Object.keys(tags))).toEqual([
    ['area_m2', 'state'],
    ['area_m2', 'state'],
  ]);
  expect(index.info.layers.slice(2)).toMatchObject([{ minZoom: 6 }, { maxZoom: 5 }]);
});

test("a label has its polygon's area on the ground", () => {
  const ring = [
    [0, 0],
    [90, 0],
    [90, 30],
    [0, 30],
    [0, 0],
  ];
  const index = indexOf([{ type: 'Feature', geometry: { type: 'Polygon', coordinates: [ring] } }], { labels: true });
  // A sixteenth of the sphere.
  expect(index.getTile(0, 0, 0).features[1].tags.area_m2).toBe(Number(((Math.PI * 6378137 ** 2) / 4).toPrecision(4)));
});

test('the last zoom that is picked goes past the levels', () => {
  const lastZoomOf = (options) => indexOf(COUNTY, { maxZoom: undefined, ...options }).info.maxZoom;
  expect(lastZoomOf({})).toBeLessThan(14);
  expect(lastZoomOf({ dissolve: 'state:-13' })).toBe(14);
});

test('a property that only groups can work out is in their tiles and among the fields, though its inputs are dropped', () => {
  const set = { each: ['/', ['get', 'pop'], ['get', 'member_count']] };
  const index = indexOf(COUNTY, { dissolve: 'county', aggregate: ['pop:sum'], set, include: ['each'] });
  expect(featuresAt(index, 6)[0].tags).toEqual({ each: 20, member_count: 2 });
  expect(index.info.layers[0].fields).toEqual({ each: 'Number', member_count: 'Number' });
});

test('a member near the antimeridian weighs what it covers, and not its copy too', () => {
  const square = (west, v) =>
    feature('Polygon', [[0, 2, 2, 0, 0].map((dx, n) => [west + dx, [0, 0, 2, 2, 0][n]])], { v, all: 1 });
  const index = indexOf([square(176, 0), square(100, 10)], { dissolve: 'all', aggregate: ['v:weighted-mean'] });
  expect(index.getTile(0, 0, 0).features[0].tags.v).toBeCloseTo(5);
});
