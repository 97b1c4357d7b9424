import { expect, test } from 'vitest';
import { cells } from '../../support/coverage.js';
import { areaOf, drawn, indexOf } from '../../support/promise.js';
import { box, line, multiPolygon, path, polygon } from '../../support/shapes.js';
import { featuresAt, having, strips } from './maps.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const areasById = (features) => Object.fromEntries(features.map((one) => [one.id, areaOf(one)]));
const populous = (features) => features.map((one, n) => having(one, { pop: n }, n));

test('a small face goes to the neighbour with the longest border, which sums their figures', () => {
  const features = [box(10, 10, 12, 30), box(12, 10, 40, 30), box(0, 30, 40, 80)].map((ring, id) =>
    having(polygon(ring), { name: `face ${id}`, pop: 2 ** id }, id),
  );
  const shown = drawn(features, { minArea: 50, aggregate: ['pop:sum'] });
  expect(areasById(shown)).toEqual({ 1: 600, 2: 2000 });
  expect(shown.map(({ tags }) => tags)).toEqual([
    { name: 'face 1', pop: 3, member_count: 2, k: 1 },
    { name: 'face 2', pop: 4, k: 2 },
  ]);
});

test('it prefers a neighbour with its own value', () => {
  const features = strips([20, { cover: 'field' }], [1, { cover: 'wood' }], [10, { cover: 'wood' }]);
  expect(areasById(drawn(features, { minArea: 50 }))).toEqual({ 0: 840, 2: 400 });
  expect(areasById(drawn(features, { minArea: 50, mergeBy: 'cover' }))).toEqual({ 0: 800, 2: 440 });
});

test('a small face that is higher in rank gives its name to both', () => {
  expect(areasById(drawn(strips([20, { pop: 1 }], [1, { pop: 9 }]), { minArea: 50, rank: 'pop' }))).toEqual({ 1: 840 });
});

test('a feature that loses an exclave keeps its figures, and a face is measured without its holes', () => {
  const features = [
    multiPolygon([box(10, 10, 40, 40)], [box(60, 20, 62, 22)]),
    polygon(box(50, 10, 80, 40), box(60, 20, 62, 22)),
    polygon(box(100, 10, 140, 50), box(100.25, 10.25, 139.75, 49.75)),
    polygon(box(100.25, 10.25, 139.75, 49.75)),
  ];
  const shown = drawn(populous(features), { minArea: 50, aggregate: ['pop:sum'] });
  expect(areasById(shown)).toEqual({ 0: 900, 1: 900, 3: 1600 });
  expect(shown.map(({ tags }) => tags.pop)).toEqual([0, 1, 5]);
});

test('the faces of dissolved groups are measured as they are drawn', () => {
  const features = strips([1, { a: 1 }], [1, { a: 1 }], [10, { a: 2 }], [1, { a: 1 }]);
  expect(drawn(features, { dissolve: 'a', minArea: 50 }).map(areaOf)).toEqual([80, 440]);
});

test.each([{ minArea: 150 }, { maxTileBytes: 1500 }])('a coverage keeps its area and its total with %j', (options) => {
  const coverage = populous(cells(12, 12));
  const index = indexOf(coverage, { aggregate: ['pop:sum'], ...options });
  const plain = indexOf(coverage);
  for (const zoom of [3, 4, 5]) {
    const shown = featuresAt(index, zoom).concat(
      index.getTile(zoom, (33 >> (6 - zoom)) + 1, 22 >> (6 - zoom))?.features ?? [],
    );
    const byId = new Map(shown.map(({ id, tags }) => [id, tags.pop]));
    expect(byId.size).toBeLessThan(100);
    expect(sum([...byId.values()])).toBe((143 * 144) / 2);
    expect(sum(featuresAt(index, zoom).map(areaOf)) / sum(featuresAt(plain, zoom).map(areaOf))).toBeCloseTo(1, 1);
  }
});

test('small polygons with no neighbour keep their share of the area and their total, as squares of the least size', () => {
  const fields = Array.from({ length: 3600 }, (_, n) => [100 + (n % 60) * 2, 100 + Math.floor(n / 60) * 2]);
  const index = indexOf(populous(fields.map(([x, y]) => polygon(box(x, y, x + 1, y + 1)))), {
    minArea: 4,
    aggregate: ['pop:sum'],
  });
  for (const zoom of [2, 3, 4, 5, 6]) {
    const shown = featuresAt(index, zoom);
    const areas = shown.map((one) => areaOf(one) / 256);
    expect(sum(areas) / (3600 * 4 ** (zoom - 6))).toBeCloseTo(1, 1);
    expect(Math.min(...areas)).toBeGreaterThan(3.6);
    expect(sum(shown.map(({ tags }) => tags.pop))).toBe((3599 * 3600) / 2);
  }
  expect(featuresAt(index, 1)).toEqual([]);
});

test('an island that is too small to draw leaves its figures to a polygon near it', () => {
  const features = [box(10, 10, 40, 40), box(300, 300, 340, 340), box(290, 290, 291, 291)].map((ring) => polygon(ring));
  expect(drawn(populous(features), { minArea: 4, aggregate: ['pop:sum'] }).map(({ tags }) => tags.pop)).toEqual([0, 3]);
});

test('a short line is left out, unless it is part of a longer dissolved one', () => {
  const features = ['10 10, 13 10', '13 10, 16 10', '10 20, 13 20', '10 30, 19 30'].map((text) =>
    having(line(path(text)), { ref: 1 }),
  );
  expect(drawn(features, { minLength: 5 }).map(({ tags }) => tags.k)).toEqual([3]);
  expect(drawn(features, { minLength: 5, dissolve: 'ref' })[0].geometry).toEqual(
    ['10 10, 16 10', '10 30, 19 30'].map(path),
  );
});

test('the last zoom that is picked shows the small faces', () => {
  const features = strips([30, {}], [0.01, {}], [30, {}]);
  const index = indexOf(features, { maxZoom: undefined, minArea: 9000 });
  expect(index.info.maxZoom).toBe(14);
  expect(index.info.concessions).toEqual(['In layer "shapes", faces under 9000 square pixels are merged.']);
});

test('a limit that no tile can meet leaves the greatest face, though its hole is greater', () => {
  const frame = having(polygon(box(1, 1, 400, 400), box(9, 9, 390, 390)), { text: 'x'.repeat(200) });
  expect(featuresAt(indexOf([frame], { maxTileBytes: 100 }), 6)).toHaveLength(1);
});
