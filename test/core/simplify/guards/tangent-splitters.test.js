import { expect, test } from 'vitest';
import { blockBoxesOf } from '../../../../src/core/base/block-boxes.ts';
import { HotCells } from '../../../../src/core/base/hot-cells.ts';
import { PointGrid } from '../../../../src/core/base/point-grid.ts';
import { side } from '../../../../src/core/base/predicates.ts';
import { consistent } from '../../../../src/core/simplify/guards/consistent.ts';
import { consistentShortcuts } from '../../../../src/core/simplify/guards/tangent-splitters.ts';
import { path, seeded } from '../../../support/shapes.js';

const allAtOnce = (xy, start, last) => [...consistentShortcuts(xy, new PointGrid(xy), start, last)];

function guardOver(xy) {
  const blockBoxes = blockBoxesOf(xy, [0, xy.length / 2]);
  return consistent.guardOf({
    arcs: { xy, arcStart: [0, xy.length / 2] },
    index: { vertices: new PointGrid(xy), blockBoxes, verdicts: new Int16Array(xy.length / 2) },
    pointCells: new HotCells(new Float64Array(0)),
    stepsPerUnit: 1,
  });
}

/** A chain on a small grid, so that ties abound, and then points that are not on it. `stride` below 0 lets it turn back. */
function randomScene(random, stride) {
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const [a, b] = [
    [1, 0],
    [0, -1],
    [-1, 1],
    [2, 1],
  ][whole(0, 3)];
  const turned = ([x, y]) => [a * x - b * y, b * x + a * y];
  const chain = path('0 0, 1 0, 2 1');
  const isOnChain = ([x, y], edges = chain.length - 1) =>
    chain.slice(0, edges).some(([ax, ay], i) => {
      const [bx, by] = chain[i + 1];
      return side(ax, ay, bx, by, x, y) === 0 && (x - ax) * (x - bx) + (y - ay) * (y - by) <= 0;
    });
  const crossesChain = (p, q) =>
    chain
      .slice(1)
      .some(
        (s, i) =>
          side(...p, ...q, ...s) * side(...p, ...q, ...chain[i]) <= 0 &&
          side(...chain[i], ...s, ...p) * side(...chain[i], ...s, ...q) <= 0 &&
          s !== p,
      );
  for (let tries = 0; tries < 20; tries++) {
    const next = [chain.at(-1)[0] + whole(stride, 3), whole(-4, 4)];
    const isNew = String(next) !== String(chain.at(-1));
    if (stride > 0 || (isNew && !isOnChain(next) && !crossesChain(chain.at(-1), next))) chain.push(next);
  }
  const points = Array.from({ length: whole(0, 8) }, () => [whole(-2, chain.at(-1)[0] + 2), whole(-5, 5)]);
  const all = [...chain, ...points.filter((point) => !isOnChain(point))];
  return { xy: Float64Array.from(all.flatMap(turned)), last: chain.length - 1 };
}

test('a point under a peak rules out the shortcuts that pass beneath it', () => {
  const xy = Float64Array.from(path('0 0, 10 10, 20 0, 30 30, 40 0, 10 5').flat());
  expect(allAtOnce(xy, 0, 4)).toEqual([1, 1, 0, 1, 0]);
});

test('the shortcuts end where the chain is monotone in no direction', () => {
  const xy = Float64Array.from(path('0 0, 10 0, 10 10, 0 11, 0 5').flat());
  expect(allAtOnce(xy, 0, 4)).toHaveLength(4);
});

test.each([
  ['monotone', 1],
  ['winding', -2],
])('all shortcuts at once equal the test of each, on %s chains', (_, stride) => {
  const random = seeded(7);
  const verdicts = [0, 0];
  for (let scene = 0; scene < 150; scene++) {
    const { xy, last } = randomScene(random, stride);
    const guard = guardOver(xy);
    for (let start = 0; start < last; start++) {
      const found = allAtOnce(xy, start, last).slice(2);
      if (stride > 0) expect(found).toHaveLength(last - start - 1);
      expect(found).toEqual(found.map((_, n) => Number(guard.isSafe(start, start + n + 2))));
      for (const verdict of found) verdicts[verdict]++;
    }
  }
  expect(Math.min(...verdicts)).toBeGreaterThan(100);
});

test('a search gets the same verdicts as single tests', () => {
  const random = seeded(8);
  for (let scene = 0; scene < 100; scene++) {
    const { xy, last } = randomScene(random, scene % 2);
    const guard = guardOver(xy);
    const test = guard.searchTest(last);
    for (let from = 0; from < last; from++) {
      const targets = Array.from({ length: last - from - 1 }, (_, n) => from + n + 2);
      expect(targets.map((to) => test(from, to))).toEqual(targets.map((to) => guard.isSafe(from, to)));
    }
  }
});
