import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal, dateTimeOf, fromFloat32, timeOfDayOf } from '../../../../src/core/source/formats/exact-values.ts';
import { alongGreatCircles } from '../../../../src/core/source/formats/great-circles.ts';

test('a 32-bit float becomes the shortest decimal that gives it', () => {
  const holds = fc.property(fc.float({ noNaN: true, min: 2 ** -100, max: 2 ** 100 }), (float) => {
    const decimals = [1, 2, 3, 4, 5, 6, 7, 8, 9].map((digits) => Number(float.toPrecision(digits)));
    expect(fromFloat32(float)).toBe(decimals.find((decimal) => Math.fround(decimal) === float));
  });
  fc.assert(holds, { seed: 1, numRuns: 500 });
});

test.each([
  [1250n, 2, '12.5', true],
  [-5n, 9, '-0.000000005', true],
  [0n, 3, '0', true],
  [1200n, 0, '1200', true],
  [333333333333333333n, 18, '0.333333333333333333', false],
])('%s units with %s decimals are %s', (units, scale, text, isKept) => {
  const decimal = new Decimal(units, scale);
  expect([`${decimal}`, decimal.isKeptBy(Number(decimal))]).toEqual([text, isKept]);
});

test('a time keeps all its decimals, before 1970 too', () => {
  expect([0n, 1_000n, -1n].map(dateTimeOf)).toEqual([
    '1970-01-01T00:00:00.000',
    '1970-01-01T00:00:00.000001',
    '1969-12-31T23:59:59.999999999',
  ]);
  expect([60_000_000_000n, 500_000_000n].map(timeOfDayOf)).toEqual(['00:01:00', '00:00:00.500']);
});

test('a great circle rises to its summit, and is the same from either end', () => {
  const along = (...coordinates) => alongGreatCircles({ type: 'LineString', coordinates }).coordinates;
  const positions = along([-60, 45], [60, 45]);
  // tan(summit) = tan(45°) / cos(60°)
  expect(Math.max(...positions.map(([, latitude]) => latitude))).toBeCloseTo((Math.atan(2) * 180) / Math.PI, 3);
  expect(along([60, 45], [-60, 45]).reverse()).toEqual(positions);
  expect(along([1, 2], [1, 2], [1.01, 2])).toHaveLength(3);
});
