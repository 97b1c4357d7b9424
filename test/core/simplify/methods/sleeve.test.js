import { expect, test } from 'vitest';
import { path } from '../../../support/shapes.js';
import { chordErrorOf } from './brute-force.js';
import { casesOf, pairsOf, run } from './chains.js';

const tolerance = { chord: 1, pitch: 2 };

test('the narrow sleeve keeps a bend that the wide one drops', () => {
  const given = { points: path('0 0, 10 0.9, 20 0'), tolerance };
  expect(run('sleeve', given).kept).toEqual([0, 1, 2]);
  expect(run('sleeve-wide', given).kept).toEqual([0, 2]);
});

test('the wide sleeve looks past a vertex that cannot end the segment', () => {
  expect(run('sleeve-wide', { points: path('0 0, 10 0.9, 20 -0.9, 30 0'), tolerance }).kept).toEqual([0, 3]);
});

test('the wide sleeve ends at the last vertex that is the farthest so far and has its chord within the tolerance', () => {
  for (const { points } of casesOf('backtracking', { longest: 30 })) {
    for (const [from, to] of pairsOf(run('sleeve-wide', { points, tolerance }).kept)) {
      const canEnd = (_, end) => {
        const chain = points.slice(from, end + 1);
        const distances = chain.map((point) => chordErrorOf([point], points[from], points[from]));
        return end > from && chordErrorOf(chain) <= 1 && Math.max(...distances) <= Math.max(1, distances.at(-1));
      };
      expect(to).toBe(points.findLastIndex(canEnd));
    }
  }
});

test('the centred sleeve moves a vertex onto the centre line, unless it is given nowhere to put it', () => {
  const given = { points: path('0 0, 10 0.9, 20 -0.9, 20 -30'), tolerance };
  const { kept, drawn } = run('sleeve-centred', given);
  expect(kept).toEqual([0, 2, 3]);
  expect(drawn[1][1]).toBeCloseTo(-0.05, 2);
  expect(run('sleeve-centred', given, { moves: false })).toEqual(run('sleeve-wide', given));
});
