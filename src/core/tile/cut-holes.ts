import earcut from 'earcut';
import { sortAlong } from '../base/cells.ts';
import { FloatList } from '../base/lists.ts';
import { PointGrid } from '../base/point-grid.ts';
import { isBetween, side } from '../base/predicates.ts';
import { nestRings, twiceArea } from './nest-rings.ts';
import type { Outline } from './outline.ts';
import { TilePaths } from './tile-paths.ts';
import { RingTracer } from './trace-rings.ts';

/** MapLibre keeps this many of a polygon's holes, and fills the rest without a word. */
export const MOST_HOLES = 499;

/** The polygons among nested rings, as the range of each one's rings. */
export function polygonsIn(rings: TilePaths, first = 0, end = rings.count): [first: number, end: number][] {
  const polygons: [number, number][] = [];
  for (let ring = first; ring < end; ring++) {
    if (ring === first || twiceArea(rings, ring) > 0) polygons.push([ring, ring + 1]);
    else polygons[polygons.length - 1][1]++;
  }
  return polygons;
}

export function mostHolesIn(rings: TilePaths, first = 0, end = rings.count): number {
  return polygonsIn(rings, first, end).reduce((most, [from, to]) => Math.max(most, to - from - 1), 0);
}

/**
 * Cuts one polygon into pieces with few enough holes. The pieces are groups of its triangles from left to right, so
 * cuts join vertices that it has already, and its borders stay as they are. Pieces share edges, so each must be a
 * feature of its own. Returns nothing if the triangles do not add up to the polygon.
 */
export function cutHoles(rings: TilePaths, first: number, end: number, outline: Outline): TilePaths[] | undefined {
  const start = rings.starts.data[first];
  const xy = Float64Array.from(rings.xy.data.subarray(start, rings.starts.data[end]));
  const corners = earcut(
    xy,
    Array.from(rings.starts.data.subarray(first + 1, end), (at) => (at - start) / 2),
  );
  const grid = new PointGrid(xy);
  const triangles = new TilePaths();
  const middleOf = (n: number): number =>
    xy[2 * corners[3 * n]] + xy[2 * corners[3 * n + 1]] + xy[2 * corners[3 * n + 2]];
  for (const n of Array.from({ length: corners.length / 3 }, (_, n) => n).sort((a, b) => middleOf(a) - middleOf(b))) {
    addTriangle(xy, grid, corners[3 * n], corners[3 * n + 1], corners[3 * n + 2], triangles);
  }
  if (areaOf(triangles, 0, triangles.count) !== areaOf(rings, first, end)) return undefined;

  const tracer = new RingTracer();
  const join = (from: number, to: number): TilePaths[] => {
    const [group, traced, piece] = [new TilePaths(), new TilePaths(), new TilePaths()];
    for (let n = from; n < to; n++) group.appendRing(triangles, n);
    outline.sum(group, 0);
    tracer.trace(outline, traced);
    nestRings(traced, piece);
    const middle = (from + to) >> 1;
    return mostHolesIn(piece) <= MOST_HOLES ? [piece] : [...join(from, middle), ...join(middle, to)];
  };
  return join(0, triangles.count);
}

/** A triangle's side may pass over other vertices. With those put into it, the sides of neighbours cancel. */
function addTriangle(xy: Float64Array, grid: PointGrid, a: number, b: number, c: number, triangles: TilePaths): void {
  const turn = side(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
  if (turn === 0) return;
  const corners = turn > 0 ? [a, b, c] : [a, c, b];
  const passed = new FloatList(8);
  corners.forEach((from, n) => {
    const to = corners[(n + 1) % 3];
    const [ax, ay, bx, by] = [xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1]];
    passed.length = 0;
    const near = grid.near(ax, ay, bx, by, 0.25);
    for (let found = near.length - 1; found >= 0; found--) {
      const [x, y] = xy.subarray(2 * near.data[found]);
      if (isBetween(ax, ay, bx, by, x, y) && side(ax, ay, bx, by, x, y) === 0) passed.pushPair(x, y);
    }
    sortAlong(passed.data, 0, passed.length, bx - ax, by - ay);
    for (let i = 0; i < passed.length; i += 2) triangles.lineTo(passed.data[i], passed.data[i + 1]);
  });
  triangles.endRing();
}

function areaOf(rings: TilePaths, first: number, end: number): number {
  let sum = 0;
  for (let ring = first; ring < end; ring++) sum += twiceArea(rings, ring);
  return sum;
}
