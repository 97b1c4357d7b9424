import { expect, test } from 'vitest';
import { diffAreaOf, sumAreaOf } from '../../../../src/core/simplify/methods/area-measures.ts';
import { estimatedSumAreasTo, estimateSlack } from '../../../../src/core/simplify/methods/canonical-lines.ts';
import { path } from '../../../support/shapes.js';
import { woundAreaOf } from './brute-force.js';
import { casesOf } from './chains.js';

const measure = (of, chain) => of(Float64Array.from(chain.flat()), 0, chain.length - 1);

test.each([
  ['lobes on both sides', '0 0, 1 2, 2 0, 3 -1, 4 0', 3, 1],
  ['an edge across the chord', '0 0, 1 1, 3 -1, 4 0', 2, 0],
  ['a lobe that runs backwards inside another', '0 0, 0 3, 4 3, 4 -1, 3 -1, 3 1, 1 1, 1 -2, 6 -2, 6 0', 19, 1],
  ['a hook round the end', '0 0, 0 1, 5 1, 5 -1, 4 -1, 4 0', 6, 6],
  ['a hook round the start', '0 0, 0 -1, -1 -1, -1 1, 4 1, 4 0', 6, 6],
  ['a ring', '0 0, 2 0, 2 2, 0 2, 0 0', 4, 4],
  ['two opposite loops from one point', '0 0, 2 0, 2 2, 0 0, -2 -2, -2 0, 0 0', 4, 0],
  ['a straight line there and back', '0 0, 6 3, -2 -1, 4 2', 0, 0],
])('the sum-area and diff-area of %s are the same from either end', (_, text, sum, difference) => {
  for (const chain of [path(text), path(text).reverse()]) {
    expect(measure(sumAreaOf, chain)).toBeCloseTo(sum, 12);
    expect(measure(diffAreaOf, chain)).toBeCloseTo(difference, 12);
  }
});

/** The simple chains that stay between the ends of their chord, and so hook round neither. */
const unhooked = () =>
  [...casesOf('monotone'), ...casesOf('winding', { seeds: 3000 })]
    .map(({ points }) => points)
    .filter((chain) => {
      const [[ax, ay], [bx, by]] = [chain[0], chain.at(-1)];
      const along = chain.map(([x, y]) => (x - ax) * (bx - ax) + (y - ay) * (by - ay));
      return along.every((value) => value >= 0 && value <= along.at(-1));
    });

test('the sum-area of a simple chain without hooks is the area that it and its chord wind round', () => {
  for (const chain of unhooked()) expect(measure(sumAreaOf, chain)).toBeCloseTo(woundAreaOf(chain), 9);
});

test('the canonical lines miss at most the area of one sector of it', () => {
  for (const chain of unhooked()) {
    const missed = woundAreaOf(chain) - measure(estimatedSumAreasTo, chain).at(-1);
    expect(missed).toBeGreaterThan(-1e-9);
    expect(missed).toBeLessThan(measure(estimateSlack, chain));
  }
});
