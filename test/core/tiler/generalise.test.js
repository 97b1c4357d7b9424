import { expect, test } from 'vitest';
import { cells } from '../../support/coverage.js';
import { areaOf, drawn, holds, indexOf } from '../../support/promise.js';
import { box, HOME, line, multiPolygon, point, polygon } from '../../support/shapes.js';

const grid = (count, make) =>
  Array.from({ length: count }, (_, n) => make(20 + (n % 30) * 15, 20 + Math.floor(n / 30) * 15, n));
const bytesOf = (features, options, dx = 0) =>
  indexOf(features, options).getTileBytes(HOME.z, HOME.x + dx, HOME.y).length;
const totalArea = (features) => features.reduce((sum, feature) => sum + areaOf(feature), 0);

test('a coverage fits by merging, keeps its area, and is the same on both sides of a tile edge', () => {
  const coverage = cells(30, 12);
  const options = { maxTileBytes: 3000 };
  expect(bytesOf(coverage)).toBeGreaterThan(6000);
  for (const dx of [0, 1]) expect(bytesOf(coverage, options, dx)).toSatisfy((bytes) => bytes > 1500 && bytes <= 3000);
  expect(totalArea(drawn(coverage, options)) / totalArea(drawn(coverage))).toBeCloseTo(1, 2);

  const index = indexOf(coverage, options);
  const owners = (dx, y) =>
    index
      .getTile(HOME.z, HOME.x + dx, HOME.y)
      .features.filter((f) => holds(f, [8192.5 - 8192 * dx, y * 16]))
      .map(({ id }) => id);
  for (let y = 110.3; y < 215; y += 3) {
    expect(owners(0, y)).toHaveLength(1);
    expect(owners(0, y)).toEqual(owners(1, y));
  }
});

test('borders and labels follow the polygons that remain', () => {
  const features = drawn(cells(30, 12), { maxTileBytes: 6000, borders: true, labels: true });
  const [polygons, borders, labels] = [3, 2, 1].map((type) => features.filter((feature) => feature.type === type));
  const corners = new Set(polygons.flatMap(({ geometry }) => geometry.flat().map(String)));
  expect(polygons.length).toBeLessThan(100);
  expect(borders.flatMap(({ geometry }) => geometry.flat()).filter((vertex) => !corners.has(`${vertex}`))).toEqual([]);
  expect(labels.filter(({ id }) => !polygons.some((polygon) => polygon.id === id))).toEqual([]);
});

test('points are thinned evenly, and a light layer is spared', () => {
  const layers = { many: grid(900, (x, y) => point([x, y])), few: grid(3, (x, y) => point([x, y])) };
  const features = drawn(layers, { maxTileBytes: 5000 });
  const byQuarter = [0, 0, 0, 0];
  for (const { geometry } of features) byQuarter[(geometry[0][0] > 240 ? 1 : 0) + (geometry[0][1] > 240 ? 2 : 0)]++;
  expect(bytesOf(layers, { maxTileBytes: 5000 })).toBeLessThanOrEqual(5000);
  expect(Math.min(...byQuarter) / Math.max(...byQuarter)).toBeGreaterThan(0.8);
  expect(features.filter(({ layer }) => layer === 'few')).toHaveLength(3);
});

test('the shortest lines and the smallest lone polygons go first', () => {
  const size = (n) => 2 + n / 30;
  const kinds = [
    (x, y, n) =>
      line([
        [x, y],
        [x + size(n), y],
      ]),
    (x, y, n) => polygon(box(x, y, x + size(n), y + 5)),
  ];
  for (const make of kinds) {
    const kept = drawn(grid(300, make), { maxTileBytes: 2000 }).map(({ tags }) => tags.k);
    expect(kept.length).toBeGreaterThan(30);
    expect(kept).toEqual([...Array(300).keys()].slice(-kept.length));
  }
});

test('one feature of many islands loses its smallest', () => {
  const islands = [multiPolygon(...grid(600, (x, y, n) => [box(x, y, x + 2 + n / 60, y + 5)]))];
  expect(bytesOf(islands, { maxTileBytes: 2000 })).toSatisfy((bytes) => bytes > 1000 && bytes <= 2000);
});

test('tiles that fit are left as they are', () => {
  expect(drawn(cells(6, 3), { maxTileBytes: 5000 })).toEqual(drawn(cells(6, 3)));
});
