import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { planMemory } from '../../../../src/node/build/pieces/memory-plan.ts';

const wholeWeightWith = (options) => planMemory(2 ** 30, 2, checkOptions(options)).wholeWeight;

test.each([{ compact: true }, { extent: 4096 }])('a source goes into pieces sooner with %j', (options) => {
  expect(wholeWeightWith(options)).toBeLessThan(wholeWeightWith({}) / 1.5);
});

test('a coarse extent does not have a source refused that must be whole', () => {
  expect(wholeWeightWith({ topology: 'detours', extent: 4096 })).toBe(wholeWeightWith({ topology: 'detours' }));
});
