import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { cutsAmong, featuresByPiece, sampleOf } from '../../../../src/core/tiler/pieces/partition.ts';
import { point, seeded } from '../../../support/shapes.js';
import { sourceOf } from '../../../support/verify.js';

/** How many of the points each piece gets, if it may have a quarter of them. */
function sizesOfPieces(places) {
  const source = sourceOf({ towns: places.map(point) }, checkOptions({}));
  const { cuts } = cutsAmong(sampleOf(source, places.length), places.length / 4);
  return [...featuresByPiece(source, 0, cuts).values()].map(({ length }) => length);
}

test.each([
  ['scattered', (random) => [random() * 500, random() * 500]],
  ['clustered', (random) => [random() ** 9 * 500, random() ** 9 * 500]],
  ['all in one place', () => [1, 1]],
])('points that are %s get pieces of about the size asked for', (_, placeOf) => {
  const random = seeded(1);
  const sizes = sizesOfPieces(Array.from({ length: 4096 }, () => placeOf(random)));
  expect(sizes).toHaveLength(4);
  expect(Math.max(...sizes)).toBeLessThan(1.5 * 1024);
});
