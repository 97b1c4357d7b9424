import { expect, test } from 'vitest';
import { areaOf, brokenPromises, drawn, indexOf, ringArea } from '../../../support/promise.js';
import { box, feature, line, multiPolygon, path, polygon } from '../../../support/shapes.js';

test.for([
  ['a bow tie keeps both lobes', polygon(path('10 10, 30 30, 30 10, 10 30')), [100, 100]],
  ['a ring wound backwards is turned', polygon(box(10, 10, 20, 20).reverse()), [100]],
  ['repeated vertices change nothing', polygon(path('10 10, 10 10, 20 10, 20 20, 20 20, 10 20')), [100]],
  ['a ring that goes round twice fills once', polygon([...box(10, 10, 20, 20), ...box(10, 10, 20, 20)]), [100]],
  ['a spike is no part of a polygon', polygon(path('10 10, 20 10, 40 10, 20 10, 20 20, 10 20')), [100]],
  [
    'a ring that touches itself gets a hole',
    polygon(path('10 10, 30 10, 30 30, 20 30, 25 20, 15 20, 20 30, 10 30')),
    [400, -50],
  ],
  ['overlapping parts become their union', multiPolygon([box(10, 10, 30, 30)], [box(20, 20, 40, 40)]), [700]],
  ['parts side by side become one', multiPolygon([box(10, 10, 20, 20)], [box(20, 10, 30, 20)]), [200]],
  ['a part inside another adds nothing', multiPolygon([box(10, 10, 30, 30)], [box(15, 15, 20, 20)]), [400]],
  [
    'overlapping holes become one',
    polygon(box(10, 10, 50, 50), box(20, 20, 30, 30), box(25, 25, 35, 35)),
    [1600, -175],
  ],
  ['a hole over the edge is a notch', polygon(box(10, 10, 30, 30), box(25, 15, 35, 25)), [350]],
  ['a hole outside its shell is an island', polygon(box(10, 10, 20, 20), box(30, 10, 35, 20)), [100, 50]],
  [
    'a hole that touches twice parts its polygon',
    polygon(box(10, 10, 30, 30), path('10 20, 20 15, 30 20, 20 25')),
    [150, 150],
  ],
])('%s', ([, shape, areas]) => {
  expect(drawn([shape])[0].geometry.map(ringArea)).toEqual(areas);
  expect(brokenPromises([shape])).toEqual([]);
});

test('a ring that is not closed is closed', () => {
  const open = polygon(box(10, 10, 20, 20));
  open.geometry.coordinates[0].pop();
  expect(areaOf(drawn([open])[0])).toBe(100);
});

test('overlapping features stay overlapping', () => {
  expect(drawn([polygon(box(10, 10, 30, 30)), polygon(box(20, 20, 40, 40))]).map(areaOf)).toEqual([400, 400]);
});

test("a vertex on a neighbour's edge becomes a vertex of both", () => {
  const shapes = [
    path('10 10, 40 21, 10 40'),
    path('10 10, 20 0, 20 13.666666666666666'),
    path('20 0, 40 21, 20 13.666666666666666'),
  ];
  const [long] = drawn(shapes.map((ring) => polygon(ring)));
  expect(long.geometry[0]).toContainEqual([20, 13.6875]);
});

test('a border that runs along a slanting edge in degrees is shared, though Mercator bends it', () => {
  const halves = ['0 40, 4 44, 0 44', '0 40, 4 40, 4 44, 2 42'].map((ring) => feature('Polygon', [path(ring)]));
  const [upper, lower] = indexOf(halves).getTile(6, 32, 23).features;
  expect(
    upper.geometry[0].filter((vertex) => lower.geometry[0].some((other) => `${other}` === `${vertex}`)).length,
  ).toBeGreaterThan(2);
  expect(brokenPromises(halves)).toEqual([]);
});

test('lines that cross meet at a vertex', () => {
  const lines = drawn([line(path('10 10, 30.1 30')), line(path('10 30, 30 10.2'))]);
  expect(lines[0].geometry[0][1]).toEqual(lines[1].geometry[0][1]);
});
