import { expect, test } from 'vitest';
import { keptPathsOf } from '../../../src/core/zoom/routes/kept-paths.ts';
import { seeded } from '../../support/seeded.js';

test('each arc lists its kept vertices, however few they are and wherever it starts in a word', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const arcStart = new Int32Array(2 + (seed % 4));
    for (let arc = 1; arc < arcStart.length; arc++) arcStart[arc] = arcStart[arc - 1] + 2 + 90 * random() ** 3;
    const share = [0, 0.05, 0.5, 1, 1][seed % 5];
    const isKept = Uint8Array.from({ length: arcStart.at(-1) }, (_, v) => random() < share || arcStart.includes(v + 1));
    const arcs = [...arcStart.keys()].slice(0, -1).filter(() => random() < 0.8);
    const expected = arcs.map((arc) =>
      [...isKept.keys()].filter(
        (v) => v === arcStart[arc] || (isKept[v] && v > arcStart[arc] && v < arcStart[arc + 1]),
      ),
    );
    const { start, vertices } = keptPathsOf(Int32Array.from(arcs), arcStart, isKept);
    expect(arcs.map((_, n) => [...vertices.subarray(start[n], start[n + 1])])).toEqual(expected);
  }
});
