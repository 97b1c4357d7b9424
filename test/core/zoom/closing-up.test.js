import { expect, test } from 'vitest';
import { areaOf, brokenPromises, drawn, holds } from '../../support/promise.js';
import { box, line, multiPolygon, path, point, polygon } from '../../support/shapes.js';

test('two arcs between the same junctions keep the face between them', () => {
  const [upper, lower] = ['10 20, 20 19.7, 30 20', '10 20, 20 20.3, 30 20'].map(path);
  const shapes = [
    polygon([...upper, lower[1]]),
    polygon([...upper, ...path('30 10, 10 10')]),
    polygon([...lower, ...path('30 30, 10 30')]),
  ];
  expect(areaOf(drawn(shapes)[0])).toBeGreaterThan(2);
  expect(brokenPromises(shapes)).toEqual([]);
});

test('a long thin island does not flatten', () => {
  expect(areaOf(drawn([polygon(box(10, 10, 40, 10.4))])[0])).toBeGreaterThan(5);
});

test('a narrow inlet keeps its tip', () => {
  const shore = polygon(path('0 10, 20 10, 19.8 11, 19.8 30, 20 30.1, 20.2 30, 20.2 11, 20.01 10, 40 10, 40 40, 0 40'));
  expect(
    drawn([shore])[0]
      .geometry.flat()
      .filter(([, y]) => y > 29 && y < 31),
  ).not.toEqual([]);
  expect(brokenPromises([shore])).toEqual([]);
});

test('an archipelago of islets, each under a pixel, does not vanish', () => {
  const islets = multiPolygon(...[10, 12, 14, 16, 18, 20, 22, 24].map((x) => [box(x, 10, x + 0.4, 10.4)]));
  expect(drawn([islets])).toHaveLength(1);
});

test('a coarse tolerance does not make an island of a few pixels vanish', () => {
  expect(drawn([polygon(box(10, 10, 13, 13))], { pixelRatio: 0.025 })).toHaveLength(1);
});

test('a town in a bulge of the border stays inside', () => {
  const district = polygon(path('10 10, 20 9.6, 30 10, 30 30, 10 30'));
  expect(drawn([district])[0].geometry[0]).toHaveLength(5);
  const [kept, town] = drawn({ districts: [district], towns: [point([20, 9.8])] });
  expect(holds(kept, town.geometry[0])).toBe(true);
});

test('an island in a bulge of the border stays inside', () => {
  const [district, island] = drawn([
    polygon(path('10 10, 20 9.6, 30 10, 30 30, 10 30')),
    polygon(path('19 9.85, 21 9.85, 20 15')),
  ]);
  expect(island.geometry[0].map((vertex) => holds(district, vertex))).not.toContain(false);
});

test('a sliver across a tile edge is drawn alike on both sides', () => {
  for (let width = 0.01; width < 0.1; width += 0.007) {
    const sliver = polygon(path(`400 100, 700 100.2, 700 ${100.2 + width}, 400 ${100 + width}`));
    expect(brokenPromises([sliver], { zooms: [6], maxZoom: 14 })).toEqual([]);
  }
});

test('a vertex that rounding puts in line is dropped', () => {
  const [{ geometry }] = drawn([line(path('10 10, 20 10.03, 30 9.97'))], { maxZoom: 6 });
  expect(geometry).toEqual([path('10 10, 30 10')]);
});
