import { describe, expect, test } from 'vitest';
import { sumAreaOf } from '../../../../src/core/simplify/methods/area-measures.ts';
import { path } from '../../../support/shapes.js';
import { chordErrorOf, leastSegments, shoelaceOf, zoneErrorOf } from './brute-force.js';
import { casesOf, KINDS, pairsOf, run } from './chains.js';

/** Decides ties, which whole numbers make exact, whatever the rounding of the brute force. */
const TIE = 1e-11;

const isNear = (chain, { chord }) => chordErrorOf(chain) <= chord + TIE;
const sumArea = (chain) => sumAreaOf(Float64Array.from(chain.flat()), 0, chain.length - 1);

const CRITERIA = {
  'digital-strip': (chain, { pitch }) => zoneErrorOf(chain) <= pitch + TIE,
  'digital-zone': (chain, tolerance) => isNear(chain, tolerance) && zoneErrorOf(chain) <= tolerance.pitch + TIE,
  'shortest-path': isNear,
  'diff-area': (chain, tolerance) => isNear(chain, tolerance) && shoelaceOf(chain) <= tolerance.area + TIE,
  'sum-area': (chain, tolerance) => isNear(chain, tolerance) && sumArea(chain) <= tolerance.area + TIE,
};

const withTolerance = (cases, change) =>
  cases.map((given) => ({ ...given, tolerance: { ...given.tolerance, ...change } }));
const chainsOf = ({ points }, kept) => pairsOf(kept).map(([from, to]) => points.slice(from, to + 1));

function expectOptimal(method, cases) {
  for (const given of cases) {
    const fits = (chain) => CRITERIA[method](chain, given.tolerance);
    const { kept } = run(method, given);
    expect(chainsOf(given, kept).every(fits), `seed ${given.seed}`).toBe(true);
    expect(kept.length - 1, `seed ${given.seed}`).toBe(leastSegments(given, fits));
  }
}

describe.each(Object.keys(CRITERIA))('%s', (method) => {
  test.each(Object.keys(KINDS))('equals brute force on %s chains', (kind) => expectOptimal(method, casesOf(kind)));

  test.each(['collinear', 'whole-number'])('equals brute force on %s chains at a tolerance of 0', (kind) => {
    expectOptimal(method, withTolerance(casesOf(kind), { chord: 0, pitch: 0, area: 0 }));
  });
});

describe.each(['sum-area', 'diff-area'])('%s with no bound on the distance', (method) => {
  test.each(Object.keys(KINDS))('equals brute force on %s chains', (kind) => {
    expectOptimal(method, withTolerance(casesOf(kind), { chord: Infinity }));
  });
});

describe('sum-area-approx', () => {
  /** Stretched, so that shortcuts are thin enough for the estimate to miss something. */
  const casesFor = (kind) =>
    withTolerance(casesOf(kind), { chord: Infinity }).flatMap((given) => [
      given,
      { ...given, points: given.points.map(([x, y]) => [8 * x + y, x + y / 4]) },
    ]);

  test('refuses a shortcut whose estimate is 3 and whose area is 7, because a hook cancels a lobe', () => {
    const points = path('0 0, 0 -1, 2 -1, 2 1, 5 1, 5 -2, 4 -2, 4 0');
    expect(run('sum-area-approx', { points, tolerance: { chord: Infinity, area: 4 } }).kept).toHaveLength(3);
  });

  test.each(Object.keys(KINDS))('exceeds the area tolerance by at most R² / 128 on %s chains', (kind) => {
    for (const given of casesFor(kind)) {
      for (const chain of chainsOf(given, run('sum-area-approx', given).kept)) {
        const radius = chordErrorOf(chain, chain.at(-1), chain.at(-1));
        expect(sumArea(chain)).toBeLessThanOrEqual(given.tolerance.area + radius ** 2 / 128 + TIE);
      }
    }
  });

  test.each(['monotone', 'winding'])(
    'keeps no more than the optimum, and at times less, on simple %s chains',
    (kind) => {
      const saved = casesFor(kind).map((given) => {
        const least = leastSegments(given, (chain) => sumArea(chain) <= given.tolerance.area);
        return least - (run('sum-area-approx', given).kept.length - 1);
      });
      expect(Math.min(...saved)).toBe(0);
      expect(Math.max(...saved)).toBeGreaterThan(0);
    },
  );
});
