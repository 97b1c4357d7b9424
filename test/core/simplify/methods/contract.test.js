import { describe, expect, test } from 'vitest';
import { METHOD_NAMES } from '../../../../src/core/base/options.ts';
import { brokenPromises } from '../../../support/promise.js';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { path, seeded } from '../../../support/shapes.js';
import { chordErrorOf, distanceToSegment, samplesOf } from './brute-force.js';
import { casesOf, KINDS, pairsOf, run, times } from './chains.js';

const boundOf = (method, { chord, pitch }) => (method === 'digital-strip' ? (pitch * Math.sqrt(10)) / 2 : chord) + 1e-9;

function segmentsOf(method, given, options) {
  const { kept, drawn } = run(method, given, options);
  expect([kept[0], kept.at(-1)]).toEqual([0, given.points.length - 1]);
  expect([drawn[0], drawn.at(-1)]).toEqual([given.points[0], given.points.at(-1)]);
  return pairsOf(kept).map(([from, to], n) => {
    return { from, to, chain: given.points.slice(from, to + 1), ends: drawn.slice(n, n + 2) };
  });
}

describe.each(METHOD_NAMES)('%s', (method) => {
  test.each(Object.keys(KINDS))('takes allowed shortcuts, within its bound both ways, on %s chains', (kind) => {
    for (const given of casesOf(kind, { seeds: 80, longest: 40 })) {
      const bound = boundOf(method, given.tolerance);
      const isWrong = ({ from, to, chain, ends }) =>
        !(to === from + 1 || (to > from && given.allows(from, to))) ||
        chordErrorOf(chain, ...ends) > bound ||
        samplesOf(ends).some((point) => pairsOf(chain).every(([a, b]) => distanceToSegment(point, a, b) > bound));
      expect(segmentsOf(method, given, { moves: given.seed % 8 > 1 }).filter(isWrong), `seed ${given.seed}`).toEqual(
        [],
      );
    }
  });

  test('keeps the tip of a line that turns back on itself', () => {
    const given = { points: path('0 0, 5 0, 10 0, 7 0, 4 0'), tolerance: { chord: 0.5, pitch: 1, area: 1 } };
    expect(run(method, given).kept).toEqual([0, 2, 4]);
  });

  test('keeps every vertex when every shortcut is refused', () => {
    const given = { points: times(40, (i) => [i, 0]), tolerance: { chord: 0.5, pitch: 1 }, allows: () => false };
    expect(run(method, given).kept).toEqual(times(40, (i) => i));
  });

  test('simplifies a dense arc of 100,000 vertices within its bound, past a vertex that must stay', () => {
    const random = seeded(1);
    const points = times(100_000, (i) => [i / 100, 5 * Math.sin(i / 10_000) + random() / 10]);
    const allows = (from, to) => to <= 50_000 || from >= 50_000;
    const given = { points, tolerance: { chord: 0.5, pitch: 1, area: 20 }, allows };
    const segments = segmentsOf(method, given);
    expect(segments.length).toBeLessThan(100);
    expect(segments.map(({ to }) => to)).toContain(50_000);
    const errors = segments.map(({ chain, ends }) => chordErrorOf(chain, ...ends));
    expect(Math.max(...errors)).toBeLessThan(boundOf(method, given.tolerance));
  }, 60_000);

  test('makes tiles that keep the promise at its stated limit', () => {
    expect(brokenPromises(RANDOM_MAPS.coverage(seeded(1)), { method, zooms: [4, 5, 6] })).toEqual([]);
  });
});

test('the worst chord of digital-strip is reached by a chain that overshoots at 45°', () => {
  const points = path('0 0, 10.5 11.5, 10 10');
  expect(run('digital-strip', { points, tolerance: { pitch: 1 } }).kept).toEqual([0, 2]);
  expect(chordErrorOf(points)).toBeCloseTo(Math.sqrt(10) / 2, 12);
});
