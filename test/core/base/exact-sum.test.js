import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addExactly, nearestDouble } from '../../../src/core/base/exact-sum.ts';

function sumOf(values) {
  const sum = [];
  for (const value of values) addExactly(sum, value);
  return nearestDouble(sum);
}

test('a sum is the double nearest to what whole-number arithmetic gives', () => {
  const term = fc.tuple(fc.integer({ min: -7, max: 7 }), fc.nat(120)).map(([digits, power]) => digits * 2 ** power);
  const isExact = (values) => sumOf(values) === Number(values.reduce((sum, value) => sum + BigInt(value), 0n));
  fc.assert(fc.property(fc.array(term, { maxLength: 40 }), isExact), { seed: 1, numRuns: 3000 });
});

test('a tie is broken by what lies far below it', () => {
  expect([sumOf([2 ** 53, 1]), sumOf([2 ** 53, 1, 2 ** -80])]).toEqual([2 ** 53, 2 ** 53 + 2]);
});

test('ten tenths make one', () => {
  expect(sumOf(Array(10).fill(0.1))).toBe(1);
});
