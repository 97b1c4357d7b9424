import { expect, test } from 'vitest';
import { faultsOf } from '../../../support/verify.js';
import { box, kindsIn, kindsOf, line, multiPolygon, point, polygon, SIDE, tile } from './sketch.js';

test('a point may not vanish, nor be only in a buffer', () => {
  expect(kindsOf([point('a', 100, 100)], [])).toEqual(['missing']);
  expect(kindsOf([point('a', SIDE + 20, 100)], [point('a', SIDE + 20, 100)])).toEqual(['missing']);
});

test('a point may be rounded into the next tile', () => {
  expect(kindsIn([point('a', SIDE - 0.2, 100)], [tile([point('a', SIDE, 100)], { east: 1 })])).toEqual([]);
});

test('a polygon or a line may vanish only if it is under a pixel across', () => {
  expect(kindsOf([polygon('a', box(100, 100, 115, 115)), line('b', [200, 200, 215, 200])], [])).toEqual([]);
  expect(kindsOf([polygon('a', box(100, 100, 117, 115))], [])).toContain('missing');
  expect(kindsOf([line('b', [200, 200, 217, 200])], [])).toContain('missing');
});

test('a long sliver, and specks far apart, may vanish', () => {
  const specks = multiPolygon('b', [box(100, 200, 105, 205)], [box(900, 200, 905, 205)]);
  expect(kindsOf([polygon('a', box(100, 100, 900, 101)), specks], [])).toEqual([]);
});

test('a polygon over the whole map may not vanish, though it has no outline', () => {
  const world = {
    type: 'Polygon',
    coordinates: [
      [
        [-180, -90],
        [180, -90],
        [180, 90],
        [-180, 90],
      ],
    ],
  };
  expect(faultsOf({ world }, () => [], { zooms: [1] })).toEqual([expect.stringContaining('is in no tile')]);
});
