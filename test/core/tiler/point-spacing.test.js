import { expect, test } from 'vitest';
import { boxesOfPaths } from '../../../src/core/tiler/pieces/cover.ts';
import { countBySpacing, SPACING_CELL, SPACING_CLASSES } from '../../../src/core/tiler/point-spacing.ts';
import { seeded } from '../../support/seeded.js';

const onLattice = (cells) => Float64Array.from(cells.flat(), (cell) => cell * SPACING_CELL);
const classesOf = (counts) => [...counts].flatMap((count, n) => Array(count).fill(n));

function byBruteForce(cells) {
  const classOf = ([x, y]) => {
    const distances = cells.map((other) => Math.max(Math.abs(other[0] - x), Math.abs(other[1] - y)));
    return Math.min(SPACING_CLASSES - 1, Math.floor(Math.log2(Math.min(...distances.filter((d) => d > 1)))));
  };
  return cells.map(classOf).sort((a, b) => a - b);
}

/** Crowds of all sizes, some of them west of the map as world copies are. */
function crowds(random) {
  return Array.from({ length: 12 }, () => {
    const [x, y, size] = [(random() - 0.5) * 2 ** 22, random() * 2 ** 22, 2 ** (22 * random())];
    return Array.from({ length: 1 + 60 * random() }, () => [x, y].map((at) => Math.floor(at + size * random())));
  }).flat();
}

test('points at one place are no neighbours, and each counts', () => {
  const cells = [0, 0, 1, 9, 2 ** 25].map((x) => [x, 7]);
  expect(classesOf(countBySpacing(onLattice(cells)))).toEqual([3, 3, 3, 3, SPACING_CLASSES - 1]);
});

test('each point has the spacing that trying all pairs gives', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const cells = crowds(seeded(seed));
    expect(classesOf(countBySpacing(onLattice(cells))), `seed ${seed}`).toEqual(byBruteForce(cells));
  }
});

test('the counts of any pieces add up to those of the whole', () => {
  const coverOf = (xy) => boxesOfPaths({ xy, pathStart: [0, xy.length / 2] });
  for (let seed = 1; seed <= 20; seed++) {
    const cells = crowds(seeded(seed));
    const pieces = Array.from({ length: Math.ceil(cells.length / seed) }, (_, n) =>
      onLattice(cells.slice(n * seed, (n + 1) * seed)),
    );
    const classes = pieces.flatMap((own) =>
      classesOf(countBySpacing(own, (isNear) => pieces.filter((other) => other !== own && isNear(coverOf(other))))),
    );
    expect(
      classes.sort((a, b) => a - b),
      `seed ${seed}`,
    ).toEqual(byBruteForce(cells));
  }
});
