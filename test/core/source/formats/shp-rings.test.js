import { expect, test } from 'vitest';
import { groupRings } from '../../../../src/core/source/formats/shp-rings.ts';
import { box } from '../../../support/shapes.js';

const hole = (...sides) => [...box(...sides), box(...sides)[0]];
const shell = (...sides) => hole(...sides).reverse();
const round = (latitude) => [0, 90, 179, -90, 0].map((longitude) => [longitude, latitude]);

test.each([
  ['a hole past its shell', [[shell(0, 0, 10, 10), hole(8, 2, 12, 8)]]],
  ['a hole that only clips a corner', [[shell(0, 0, 10, 10), hole(9.9, 9.9, 12, 12)]]],
  ['a hole larger than its shell', [[shell(0, 0, 4, 4), hole(2, -5, 15, 9)]]],
  ['a hole across a shell', [[shell(0, 0, 10, 10), hole(-5, 4, 15, 6)]]],
  ['a hole past the second of two shells', [[shell(0, 0, 10, 10)], [shell(20, 0, 25, 5), hole(24, 1, 26, 2)]]],
  ['a hole in a hole', [[shell(0, 0, 10, 10), hole(1, 1, 9, 9), hole(2, 2, 3, 3)]]],
  ['a shell in a shell', [[shell(0, 0, 10, 10)], [shell(1, 1, 9, 9)]]],
  [
    'a pond on an island in a lake',
    [
      [shell(0, 0, 10, 10), hole(1, 1, 9, 9)],
      [shell(2, 2, 8, 8), hole(3, 3, 4, 4)],
    ],
  ],
  ['an island wound the wrong way, with a hole', [[shell(0, 0, 10, 10)], [hole(20, 0, 25, 5), shell(21, 1, 22, 2)]]],
  ['a hole beyond the antimeridian', [[shell(170, 0, -170, 10), hole(-178, 2, -174, 8)]]],
  ['a hole across it', [[shell(170, 0, -170, 10), hole(176, 2, -176, 8)], [shell(150, 0, 160, 10)]]],
  ['a hole in a shell that runs past 180', [[shell(170, 0, 190, 10), hole(-178, 2, -174, 8)]]],
  ['a hole in a cap over the pole', [[round(70), hole(10, 75, 20, 80)]]],
  ['a band round the pole', [[round(70), round(80).reverse()]]],
])('%s is grouped as its GeoJSON is, in any order', (_, polygons) => {
  const inAnyOrder = (list) => list.map(([first, ...holes]) => JSON.stringify([first, holes.sort()])).sort();
  expect(groupRings(polygons.flat())).toEqual(polygons);
  expect(inAnyOrder(groupRings(polygons.flat().reverse()))).toEqual(inAnyOrder(polygons));
});

test('a wide box that is read as written keeps the hole in its middle', () => {
  const rings = [shell(-170, -50, 170, 50), hole(0, 0, 10, 10)];
  expect(groupRings(rings, 'as-written')).toEqual([rings]);
});
