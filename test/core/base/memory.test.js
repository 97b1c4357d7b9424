import { expect, test } from 'vitest';
import { lastingInts, whileSharing } from '../../../src/core/base/memory.ts';

const isShared = () => lastingInts(1).buffer instanceof SharedArrayBuffer;

test('lasting arrays are on shared memory only while that is asked for, even if the work fails', () => {
  expect(whileSharing(() => [whileSharing(isShared), isShared()])).toEqual([true, true]);
  expect(() => whileSharing(() => lastingInts(-1))).toThrow(RangeError);
  expect(isShared()).toBe(false);
});
