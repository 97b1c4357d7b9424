import { expect, test } from 'vitest';
import { blockBoxesOf } from '../../../../src/core/base/block-boxes.ts';
import { HotCells } from '../../../../src/core/base/hot-cells.ts';
import { PointGrid } from '../../../../src/core/base/point-grid.ts';
import { side, squaredDistance, windingStep } from '../../../../src/core/base/predicates.ts';
import { Obstacles } from '../../../../src/core/simplify/guards/obstacles.ts';
import { LINE } from '../../../../src/core/source/source.ts';
import { cut } from '../../../../src/core/topology/arcs/cut.ts';
import { measureArcs } from '../../../../src/core/topology/arcs/measures.ts';
import { node } from '../../../../src/core/topology/noding/node.ts';
import { TopologyIndex } from '../../../../src/core/topology/topology-index.ts';
import { seeded } from '../../../support/shapes.js';

const EDGES = 400;
const NO_POINTS = new HotCells(new Float64Array(0));

function sharedIndexOf(arcs) {
  const sheetStart = Int32Array.of(0, arcs.arcStart.length - 1);
  return new TopologyIndex({ ...arcs, sheetStart }, measureArcs(arcs)).shared;
}

/** A winding arc, and then loose vertices near it that no block box covers. */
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
  const blockBoxes = blockBoxesOf(xy, [0, chain.length]);
  return { points, blockBoxes, random, arcs: { xy, arcStart: Int32Array.of(0, chain.length, points.length) } };
}

function isBlocked(points, from, to) {
  const ring = points.slice(from, to + 1);
  const [a, b] = [points[from], points[to]];
  const winding = (p) => ring.reduce((sum, start, n) => sum + windingStep(...start, ...(ring[n + 1] ?? a), ...p), 0);
  const isOnChord = (p) => side(...a, ...b, ...p) === 0 && squaredDistance(...a, ...b, ...p) === 0;
  const isAtEnd = (p) => [a, b].some(([x, y]) => x === p[0] && y === p[1]);
  const isWithin = (axis) => {
    const [least, most] = [Math.min, Math.max].map((extreme) => extreme(...ring.map((p) => p[axis])));
    return (p) => p[axis] >= least && p[axis] <= most;
  };
  const near = points
    .filter((_, v) => v < from || v > to)
    .filter(isWithin(0))
    .filter(isWithin(1));
  return near.some((p) => !isAtEnd(p) && (winding(p) !== 0 || isOnChord(p)));
}

test('a shortcut of any length is safe just if a look at every vertex finds none in its way', () => {
  const verdicts = [0, 0];
  for (let seed = 0; seed < 24; seed++) {
    const { points, arcs, blockBoxes, random } = scene(seed);
    const index = { vertices: new PointGrid(arcs.xy), blockBoxes, verdicts: new Int16Array(points.length) };
    const obstacles = new Obstacles({ arcs, index, pointCells: NO_POINTS, stepsPerUnit: 1 });
    for (let n = 0; n < 60; n++) {
      const edges = 2 + Math.floor(120 * random() ** 3);
      const from = Math.floor((EDGES - edges + 1) * random());
      const blocked = isBlocked(points, from, from + edges);
      expect(obstacles.isSafe(from, from + edges), `seed ${seed}, ${from} + ${edges}`).toBe(!blocked);
      expect(obstacles.isSafe(from, from + edges), 'as remembered').toBe(!blocked);
      verdicts[Number(blocked)]++;
    }
  }
  expect(Math.min(...verdicts)).toBeGreaterThan(200);
});

/** Noded lines that wander near each other, and some foreign vertices. */
function planarScene(seed) {
  const random = seeded(seed);
  const lengths = [300, 300, 200, 1, 1, 2, 3];
  const coordinates = lengths.flatMap((edges, n) => {
    const [x, y] = edges > 9 ? [0, 500 * n] : [9000 * random(), 1000 * random()];
    const waveAt = (v) => (100 + 60 * (seed % 5)) * (Math.sin(v / 17 + n / 2) + Math.sin(v / 5));
    const placeOf = (v) => [2 ** 40 + x + 50 * v + 100 * Math.cos(v / 2.5), 2 ** 39 + y + waveAt(v)];
    return Array.from({ length: edges + 1 }, (_, v) => placeOf(v).map(Math.round)).flat();
  });
  const pathStart = new Int32Array(lengths.length + 1);
  for (const [n, edges] of lengths.entries()) pathStart[n + 1] = pathStart[n] + edges + 1;
  const planar = node(cut({ xy: Float64Array.from(coordinates), pathStart, pathType: new Uint8Array(7).fill(LINE) }));
  const loose = Float64Array.from(
    { length: 6 * (seed % 3) },
    (_, i) => coordinates[i & 1] + Math.round(2000 * random()),
  );
  const index = sharedIndexOf(planar);
  return { arcs: planar, index, foreignVertices: loose, pointCells: NO_POINTS, stepsPerUnit: 1 };
}

test('among planar arcs, a long shortcut gets the same verdict from the edges that meet its chord', () => {
  const verdicts = [0, 0];
  for (let seed = 0; seed < 24; seed++) {
    const task = planarScene(seed);
    const { xy, arcStart } = task.arcs;
    const all = [...xy, ...task.foreignVertices];
    const points = Array.from({ length: all.length / 2 }, (_, v) => all.slice(2 * v, 2 * v + 2));
    const obstacles = new Obstacles(task);
    for (let arc = 0; arc + 1 < arcStart.length; arc++) {
      const last = arcStart[arc + 1] - 1;
      for (let from = arcStart[arc]; from + 50 <= last; from += 13) {
        const to = Math.min(last, from + 50 + ((from * 17) % 40));
        const blocked = isBlocked(points, from, to);
        expect(obstacles.isSafe(from, to), `seed ${seed}, ${from} to ${to}`).toBe(!blocked);
        verdicts[Number(blocked)]++;
      }
    }
  }
  expect(Math.min(...verdicts)).toBeGreaterThan(200);
});

test.each([
  ['between the chain and its chord', [50, 10], false],
  ['on the chord', [30, 0], false],
  ['at an end of the chord', [100, 0], true],
  ['beyond the chain', [10, 30], true],
])('a foreign vertex %s counts as one of the source would', (_, place, isSafe) => {
  const arcs = { xy: Float64Array.of(0, 0, 50, 40, 100, 0), arcStart: Int32Array.of(0, 3) };
  const index = sharedIndexOf(arcs);
  const foreignVertices = Float64Array.from(place);
  expect(new Obstacles({ arcs, index, foreignVertices, pointCells: NO_POINTS }).isSafe(0, 2)).toBe(isSafe);
});
