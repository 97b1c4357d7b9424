import { expect, test } from 'vitest';
import { Repeats } from '../../../src/core/zoom/repeats.ts';
import { seeded } from '../../support/shapes.js';

test('every cell that comes twice may repeat, and most others are known not to', () => {
  const random = seeded(1);
  const repeats = new Repeats();
  for (const origin of [0, -500, 2 ** 37]) {
    const cells = Array.from({ length: 3000 }, () => [0, 1].map(() => origin + Math.floor(200 * random())));
    repeats.sift(Float64Array.from(cells.flat()), cells.length);
    const names = cells.map(String);
    const isRepeated = (n) => names.indexOf(names[n]) !== names.lastIndexOf(names[n]);
    const cleared = [...cells.keys()].filter((n) => !repeats.mayRepeat(n));
    expect(cleared.filter(isRepeated)).toEqual([]);
    expect(cleared.length).toBeGreaterThan(2000);
  }
});
