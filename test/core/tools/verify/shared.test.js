import { expect, test } from 'vitest';
import { box, kindsIn, kindsOf, line, polygon, tile } from './sketch.js';

/** Two squares either side of x = 500, whose common side bends east by `bend`. */
const west = (bend, k = 'west') => polygon(k, [100, 100, 500, 100, 500 + bend, 300, 500, 500, 100, 500]);
const east = (bend, k = 'east') => polygon(k, [500, 100, 900, 100, 900, 500, 500, 500, 500 + bend, 300]);

test('neighbours may move their border together', () => {
  expect(kindsOf([west(0), east(0)], [west(5), east(5)])).toEqual([]);
});

test('a gap or an overlap of one grid step is torn', () => {
  expect(kindsOf([west(0), east(0)], [west(0), east(1)])).toEqual(['torn']);
  expect(kindsOf([west(0), east(0)], [west(1), east(0)])).toContain('torn');
});

test('a border is the same whatever vertices lie along it', () => {
  const drawn = [west(0), polygon('east', box(500, 100, 900, 500))];
  expect(kindsOf([west(0), east(0)], drawn)).toEqual([]);
  expect(kindsIn([west(0), east(0)], [tile(drawn, { extent: 3000 })])).toEqual([]);
});

test('a gap in the source may stay', () => {
  const apart = [polygon('west', box(100, 100, 499, 500)), east(0)];
  expect(kindsOf(apart, apart)).toEqual([]);
});

test('a border is shared across a T-junction', () => {
  const source = [polygon('west', box(100, 100, 500, 500)), polygon('east', box(500, 200, 900, 400))];
  expect(kindsOf(source, source)).toEqual([]);
  expect(kindsOf(source, [source[0], polygon('east', box(501, 200, 900, 400))])).toEqual(['torn']);
});

test('neighbours may close over a sliver, but not leave its place empty', () => {
  const source = [polygon('west', box(100, 100, 499, 500)), polygon('sliver', box(499, 100, 500, 500)), east(0)];
  expect(kindsOf(source, [west(0), east(0)])).toEqual([]);
  expect(kindsOf(source, [source[0], east(0)])).toEqual(['torn']);
});

test('neighbours in two layers share their border', () => {
  const source = { a: [west(0)], b: [east(0)] };
  expect(kindsOf(source, { a: [west(3)], b: [east(3)] })).toEqual([]);
  expect(kindsOf(source, { a: [west(0)], b: [east(3)] })).toEqual(['torn']);
});

test.each([
  ['names', undefined],
  ['no properties', ''],
])('states follow their counties, with %s', (_, k) => {
  const layers = (state, county) => ({
    states: [west(state, k), east(state, k)],
    counties: [west(county, k), east(county, k)],
  });
  expect(kindsOf(layers(0, 0), layers(3, 3))).toEqual([]);
  expect(kindsOf(layers(0, 0), layers(0, 3))).toContain('torn');
});

test('a line along a border follows it', () => {
  const river = (bend) => line('river', [500, 100, 500 + bend, 300, 500, 500]);
  expect(kindsOf([west(0), river(0)], [west(3), river(3)])).toEqual([]);
  expect(kindsOf([west(0), river(0)], [west(3), river(0)])).toEqual(['torn']);
});

test('without a buffer, a line on a seam may have its polygon in the next tile', () => {
  const [land, river] = [polygon('land', box(100, -400, 500, 0)), line('river', [100, 0, 500, 0])];
  expect(kindsIn([land, river], [tile([land], { south: -1 }), tile([river])])).toEqual([]);
});

test('a coast that strays is not torn', () => {
  expect(kindsOf([west(0)], [west(20)])).toEqual(['stray', 'lost']);
});
