// Exact tests of a chord, named by its two vertices, against other vertices of the same array.

import type { BlockBoxes } from '../../base/block-boxes.ts';
import { chainWinding, chordError, distanceToChord } from '../../base/chains.ts';
import { isBetween, isSamePlace, side, windingStep } from '../../base/predicates.ts';
import type { ArcsToSimplify } from './strategy.ts';

/** Whether two chords cross at a point inside both. */
export function chordsCross(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  return sideOf(xy, a, b, c) * sideOf(xy, a, b, d) < 0 && sideOf(xy, c, d, a) * sideOf(xy, c, d, b) < 0;
}

/** `sweepsOver`, for a vertex that may be far off and a chain that is within `reach` of its chord. */
export function sweeps(
  { arcs: { xy }, blockBoxes }: ArcsToSimplify,
  from: number,
  to: number,
  reach: number,
  v: number,
): boolean {
  return to > from + 1 && distanceToChord(xy, from, to, v) <= reach && sweepsOver(xy, blockBoxes, from, to, v);
}

/** Whether a vertex is on the chord, or between it and its chain. One at an end of the chord is not. */
export function sweepsOver(xy: Float64Array, blockBoxes: BlockBoxes, from: number, to: number, v: number): boolean {
  if (isSamePlace(xy, v, from) || isSamePlace(xy, v, to)) return false;
  const x = xy[2 * v];
  const y = xy[2 * v + 1];
  if (encloses(xy, blockBoxes, from, to, x, y)) return true;
  return isBetween(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], x, y) && sideOf(xy, from, to, v) === 0;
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

/** Positive if c is to the left of a→b. */
export function sideOf(xy: Float64Array, a: number, b: number, c: number): number {
  return side(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
}

/** How far a chain strays from its chord, and a unit more for the error of the arithmetic. */
export function reachOf(xy: Float64Array, from: number, to: number): number {
  return chordError(xy, from, to) + 1;
}
