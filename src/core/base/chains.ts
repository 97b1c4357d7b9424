// Measures of a chain: the vertices from `first` to `last` of a coordinate array. Its chord joins those two.

import { BLOCK_EDGES, type BlockBoxes, leap } from './block-boxes.ts';
import { side, squaredDistance, windingStep } from './predicates.ts';

/** What the chain adds to the winding number of a point. */
export function chainWinding(
  xy: Float64Array,
  boxes: BlockBoxes,
  first: number,
  last: number,
  x: number,
  y: number,
): number {
  let winding = 0;
  let wasAbove = xy[2 * first + 1] > y;
  for (let i = first, next: number; i < last; i = next) {
    next = (i & (BLOCK_EDGES - 1)) === 0 ? leap(boxes, i, last, x, y, x, y) : i + 1;
    if (xy[2 * next + 1] > y === wasAbove) continue;
    wasAbove = !wasAbove;
    winding += windingStep(xy[2 * i], xy[2 * i + 1], xy[2 * next], xy[2 * next + 1], x, y);
  }
  return winding;
}

/** The inner vertex that is farthest from the chord, or `first` if there is none off it. */
export function farthestVertex(xy: Float64Array, first: number, last: number): number {
  const ax = xy[2 * first];
  const ay = xy[2 * first + 1];
  const bx = xy[2 * last];
  const by = xy[2 * last + 1];
  let farthest = first;
  let worst = 0;
  for (let i = first + 1; i < last; i++) {
    const squared = squaredDistance(ax, ay, bx, by, xy[2 * i], xy[2 * i + 1]);
    if (squared > worst) {
      worst = squared;
      farthest = i;
    }
  }
  return farthest;
}

export function distanceToChord(xy: Float64Array, first: number, last: number, vertex: number): number {
  const i = 2 * first;
  const j = 2 * last;
  return Math.sqrt(squaredDistance(xy[i], xy[i + 1], xy[j], xy[j + 1], xy[2 * vertex], xy[2 * vertex + 1]));
}

/** The Hausdorff distance between the chain and its chord. */
export function chordError(xy: Float64Array, first: number, last: number): number {
  return distanceToChord(xy, first, last, farthestVertex(xy, first, last));
}

/** Whether two chords cross at a point inside both. */
export function chordsCross(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  return sideOf(xy, a, b, c) * sideOf(xy, a, b, d) < 0 && sideOf(xy, c, d, a) * sideOf(xy, c, d, b) < 0;
}

/** Positive if c is to the left of a→b. */
export function sideOf(xy: Float64Array, a: number, b: number, c: number): number {
  return side(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
}
