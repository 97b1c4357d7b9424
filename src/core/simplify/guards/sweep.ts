// Exact tests of a chord, named by its two vertices, against other places.

import type { BlockBoxes } from '../../base/block-boxes.ts';
import { chainWinding, chordError, distanceToChord } from '../../base/chains.ts';
import { isBetween, side, windingStep } from '../../base/predicates.ts';
import type { ArcsToSimplify } from './strategy.ts';

/** `sweepsOver`, for a vertex that may be far off and a chain that is within `reach` of its chord. */
export function sweeps(
  { arcs: { xy }, index }: ArcsToSimplify,
  from: number,
  to: number,
  reach: number,
  v: number,
): boolean {
  return (
    to > from + 1 &&
    distanceToChord(xy, from, to, v) <= reach &&
    sweepsOver(xy, index.blockBoxes, from, to, xy[2 * v], xy[2 * v + 1])
  );
}

/** Whether a place is on the chord, or between it and its chain. One at an end of the chord is not. */
export function sweepsOver(
  xy: Float64Array,
  blockBoxes: BlockBoxes,
  from: number,
  to: number,
  x: number,
  y: number,
): boolean {
  const ax = xy[2 * from];
  const ay = xy[2 * from + 1];
  const bx = xy[2 * to];
  const by = xy[2 * to + 1];
  if ((x === ax && y === ay) || (x === bx && y === by)) return false;
  if (encloses(xy, blockBoxes, from, to, x, y)) return true;
  return isBetween(ax, ay, bx, by, x, y) && side(ax, ay, bx, by, x, y) === 0;
}

/** Whether a chain and its chord wind round a point. */
export function encloses(
  xy: Float64Array,
  blockBoxes: BlockBoxes,
  from: number,
  to: number,
  x: number,
  y: number,
): boolean {
  const closing = windingStep(xy[2 * to], xy[2 * to + 1], xy[2 * from], xy[2 * from + 1], x, y);
  return chainWinding(xy, blockBoxes, from, to, x, y) + closing !== 0;
}

/** How far a chain strays from its chord, and a unit more for the error of the arithmetic. */
export function reachOf(xy: Float64Array, from: number, to: number): number {
  return chordError(xy, from, to) + 1;
}
