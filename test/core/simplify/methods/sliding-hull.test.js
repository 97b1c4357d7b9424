import { expect, test } from 'vitest';
import { stripEnds } from '../../../../src/core/simplify/methods/strip/sliding-hull.ts';
import { seeded } from '../../../support/shapes.js';
import { stripHeightOf } from './brute-force.js';
import { casesOf, KINDS, times } from './chains.js';

function expectLongestStrips(points, height) {
  const view = { along: Float64Array.from(points, ([x]) => x), across: Float64Array.from(points, ([, y]) => y) };
  const fits = (from, to) => to < points.length && stripHeightOf(points.slice(from, to + 1)) <= height + 1e-11;
  const wrong = [...stripEnds(view, height)].filter((end, from) => !fits(from, end) || fits(from, end + 1));
  expect(wrong).toEqual([]);
}

test.each(Object.keys(KINDS))('the sliding hull finds the longest strip from each vertex of %s chains', (kind) => {
  for (const { points, tolerance } of casesOf(kind, { seeds: 20, longest: 40 })) {
    expectLongestStrips(points, tolerance.pitch);
  }
});

test('it does so when a chain jumps about on a lens, and changes its hull anywhere', () => {
  for (let seed = 0; seed < 10; seed++) {
    const random = seeded(seed);
    const onLens = (x, i) => [x + i / 10, (i % 2 ? 1 : -1) * (0.5 - (x * x) / 200) + i / 30 + i ** 2 / 9000];
    expectLongestStrips(
      times(50, (i) => onLens(20 * random() - 10, i)),
      1,
    );
  }
});
