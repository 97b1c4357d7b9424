import { expect, test } from 'vitest';
import { box, hole, kindsIn, kindsOf, point, polygon, SIDE, tile } from './sketch.js';

const layers = (eastSide, townX) => ({
  land: [polygon('land', box(100, 100, eastSide, 500))],
  towns: [point('town', townX, 300)],
});

test('a point may not be left outside its polygon, nor on its border', () => {
  expect(kindsOf(layers(500, 497), layers(498, 497))).toEqual([]);
  expect(kindsOf(layers(500, 497), layers(497, 497))).toEqual(['moved']);
  expect(kindsOf(layers(500, 497), layers(496, 497))).toEqual(['moved']);
});

test('a point within a grid step of the border may end on it, but not beyond', () => {
  expect(kindsOf(layers(500, 499.6), layers(500, 500))).toEqual([]);
  expect(kindsOf(layers(500, 499.6), layers(499, 500))).toEqual(['moved']);
});

test('a point may be left outside when its thin part closes up', () => {
  const land = polygon('land', [100, 100, 500, 100, 500, 300, 700, 300, 700, 300.4, 500, 300.4, 500, 500, 100, 500]);
  const town = point('town', 600, 300.2);
  expect(kindsOf([land, town], [polygon('land', box(100, 100, 500, 500)), town])).toEqual([]);
});

test('a small island may not vanish from under a point', () => {
  const town = point('town', 105, 105);
  expect(kindsOf([polygon('isle', box(100, 100, 110, 110)), town], [town])).toEqual(['moved']);
});

test('a point in a hole is held by nothing', () => {
  const shapes = [polygon('land', box(100, 100, 500, 500), hole(200, 200, 400, 400)), point('boat', 300, 300)];
  expect(kindsOf(shapes, shapes)).toEqual([]);
});

test('a point on the cut at a tile side is inside', () => {
  const town = point('town', SIDE, 300);
  const tiles = [
    tile([polygon('land', box(8000, 100, SIDE, 500))]),
    tile([polygon('land', box(SIDE, 100, 8400, 500)), town], { east: 1 }),
  ];
  expect(kindsIn([polygon('land', box(8000, 100, 8400, 500)), town], tiles)).toEqual([]);
});
