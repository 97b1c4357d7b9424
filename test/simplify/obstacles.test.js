import { expect, test } from 'vitest';
import { HotCells } from '../../src/geometry/hot-cells.ts';
import { side, squaredDistance, windingStep } from '../../src/geometry/predicates.ts';
import { RunBoxes } from '../../src/geometry/run-boxes.ts';
import { isolationOf, windowEnd, windowStart } from '../../src/simplify/isolation.ts';
import { Obstacles } from '../../src/simplify/obstacles.ts';
import { seeded } from '../support/shapes.js';

const EDGES = 400;

/** A winding arc, and then loose vertices near it that no run box covers. */
function scene(seed) {
  const random = seeded(seed);
  const chain = [[2 ** 40, 2 ** 39]];
  const near = ([x, y], dx, dy) => [x + Math.round(dx), y + Math.round(dy)];
  for (let heading = 0; chain.length <= EDGES; heading += (0.2 + 0.4 * (seed % 4)) * (random() - 0.5)) {
    chain.push(near(chain.at(-1), 100 * Math.cos(heading), 100 * Math.sin(heading)));
  }
  const loose = chain
    .filter(() => random() < (seed % 3) ** 2 / 20)
    .map((vertex) => near(vertex, 900 * (random() - 0.5), 900 * (random() - 0.5)));
  const points = [...chain, ...loose];
  const xy = Float64Array.from(points.flat());
  const runBoxes = RunBoxes.over(
    [0, chain.length],
    (v) => xy[2 * v],
    (v) => xy[2 * v + 1],
  );
  return { points, runBoxes, random, arcs: { xy, arcStart: Int32Array.of(0, chain.length, points.length) } };
}

function isBlocked(points, from, to) {
  const ring = points.slice(from, to + 1);
  const [a, b] = [points[from], points[to]];
  const winding = (p) => ring.reduce((sum, start, n) => sum + windingStep(...start, ...(ring[n + 1] ?? a), ...p), 0);
  const isOnChord = (p) => side(...a, ...b, ...p) === 0 && squaredDistance(...a, ...b, ...p) === 0;
  return points.some((p, v) => (v < from || v > to) && (winding(p) !== 0 || isOnChord(p)));
}

test('a shortcut of any length is safe just if a look at every vertex finds none in its way', () => {
  const verdicts = [0, 0];
  for (let seed = 0; seed < 24; seed++) {
    const { points, arcs, runBoxes, random } = scene(seed);
    const obstacles = new Obstacles(arcs, runBoxes, new HotCells(new Float64Array(0)), 1);
    for (let n = 0; n < 60; n++) {
      const edges = 2 + Math.floor(120 * random() ** 3);
      const from = Math.floor((EDGES - edges + 1) * random());
      const blocked = isBlocked(points, from, from + edges);
      expect(obstacles.isSafe(from, from + edges), `seed ${seed}, ${from} + ${edges}`).toBe(!blocked);
      verdicts[Number(blocked)]++;
    }
  }
  expect(Math.min(...verdicts)).toBeGreaterThan(200);
});

test('no vertex outside its window is nearer to an edge than the edge is said to be isolated', () => {
  let isolated = 0;
  for (let seed = 0; seed < 12; seed++) {
    const { points, arcs, runBoxes } = scene(seed);
    const isolation = isolationOf(arcs, runBoxes);
    for (let edge = 0; edge < EDGES; edge += 3) {
      const outside = points.filter((_, v) => v < windowStart(edge) || v > windowEnd(edge + 1, arcs.xy));
      const nearest = Math.min(...outside.map((p) => squaredDistance(...points[edge], ...points[edge + 1], ...p)));
      expect(isolation.exceeds(edge, edge + 1, Math.sqrt(nearest))).toBe(false);
      if (isolation.exceeds(edge, edge + 1, 100)) isolated++;
    }
  }
  expect(isolated).toBeGreaterThan(500);
});
