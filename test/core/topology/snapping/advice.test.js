import { expect, test } from 'vitest';
import { cells } from '../../../support/coverage.js';
import { buffers } from '../../../support/crossing.js';
import { indexOf } from '../../../support/promise.js';
import { box, path, polygon, seeded } from '../../../support/shapes.js';

/** At the home tile's latitude, in its pixels. */
const METRE = 1 / 810;

const advisedSnaps = (features, options) =>
  indexOf(features, options).info.advice.map((advice) => Number(/--snap ([\d.]+)$/.exec(advice)[1]));

function noisy(metres) {
  const random = seeded(1);
  return cells(40, 30, (vertex) => vertex.map((at) => at + (2 * random() - 1) * metres * METRE));
}

test.each([0.002, 0.02, 0.3])('noise of %f m gets advice on that scale, and the snap closes every gap', (metres) => {
  const [snap] = advisedSnaps(noisy(metres), { borders: true });
  expect(snap).toBeLessThanOrEqual(4 * metres);
  const outerBorders = (features, options) =>
    indexOf(features, { borders: true, ...options })
      .getTile(0, 0, 0)
      .features.filter(({ tags }) => tags.outer).length;
  expect(outerBorders(noisy(metres), { snap })).toBe(outerBorders(cells(40, 30)));
});

test('one wide gap does not raise the advice for many narrow ones', () => {
  const pair = [polygon(box(10, 10, 20, 30)), polygon(box(20 + 1.4 * METRE, 11, 30, 29))];
  expect(advisedSnaps(pair)).toEqual([2]);
  expect(advisedSnaps([...noisy(0.02), ...pair])).toEqual(advisedSnaps(noisy(0.02)));
});

test('polygons that overlap by chance get no advice', () => {
  expect(advisedSnaps(buffers(200))).toEqual([]);
});

test('a T-junction that the decimals left off its edge gets advice only where it shows', () => {
  const x = 20 + 0.004 * METRE;
  const features = [
    polygon(box(10, 10, 20, 30)),
    polygon(path(`20 10, 30 10, 30 20, ${x} 20`)),
    polygon(path(`${x} 20, 30 20, 30 30, 20 30`)),
  ];
  expect(advisedSnaps(features)).toEqual([]);
  expect(advisedSnaps(features, { borders: true })).toEqual([0.008]);
  expect(advisedSnaps(features, { maxZoom: 22 })).toEqual([0.008]);
});
