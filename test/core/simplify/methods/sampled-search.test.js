import { expect, test } from 'vitest';
import { chordError } from '../../../../src/core/base/chains.ts';
import { IntList } from '../../../../src/core/base/lists.ts';
import { sampledSearch } from '../../../../src/core/simplify/methods/sampled-search.ts';
import { casesOf, KINDS, pairsOf, run } from './chains.js';

function search(points, reach, allows) {
  const xy = Float64Array.from(points.flat());
  const fits = (from, to) => chordError(xy, from, to) <= reach && allows(from, to);
  const kept = new IntList();
  sampledSearch(xy, 0, points.length - 1, reach, fits, kept);
  return { segments: pairsOf([0, ...kept.view()]), fits };
}

test.each(Object.keys(KINDS))('the sampled search crosses %s chains by shortcuts that fit', (kind) => {
  for (const { points, tolerance, allows } of casesOf(kind, { seeds: 20, longest: 60 })) {
    const { segments, fits } = search(points, tolerance.chord, allows);
    expect(segments.filter(([from, to]) => to !== from + 1 && !(to > from && fits(from, to)))).toEqual([]);
    expect(segments.at(-1)[1]).toBe(points.length - 1);
  }
});

test('it keeps no more segments than the wide sleeve, where segments are longer than its samples', () => {
  for (const { points } of casesOf('backtracking', { seeds: 20, longest: 600 })) {
    const { kept } = run('sleeve-wide', { points, tolerance: { chord: 2 } });
    expect(search(points, 2, () => true).segments.length).toBeLessThan(kept.length);
  }
});
