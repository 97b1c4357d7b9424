import { sideOf } from '../../base/chains.ts';
import type { PointGrid } from '../../base/point-grid.ts';
import { reachOf } from './sweep.ts';

const NONE = -1;

/**
 * All shortcuts from `start` that sweep over no other vertex of `xy`, after de Berg, van Kreveld and Schirra (1995),
 * section 4. Entry n is 1 if the shortcut to `start + n` is consistent. As in their extension to any chain, the
 * entries cover the longest piece, up to `last`, that is monotone in some direction, and the rest of the chain counts
 * among the points. O((n + m) log n) for n vertices and m points near them.
 *
 * Seen from the start, the chain swings left and right, and turns back at the tangents. A tangent's splitter runs from
 * it towards the start until it meets the chain. A point in the cell under a splitter rules out every shortcut from
 * that swing on that passes on the splitter's side of it.
 *
 *                            ┄┄┄• tangent
 *                   •┄┄┄┄┄‾‾‾  ╱ ╲
 *                  ╱ ╲   ×    ╱   ╲
 *      start •────•   •──────•     •
 */
export function consistentShortcuts(xy: Float64Array, grid: PointGrid, start: number, last: number): Uint8Array {
  const chain = new MonotoneChain(xy, start, last);
  const swings = swingsOf(chain);
  const blockers = blockersOf(chain, swings, chain.pointsByEdge(grid));

  const isConsistent = new Uint8Array(chain.length + 1).fill(1);
  // The paper discards from both ends of a list sorted by slope. Two bounds stand for what is left of it.
  let leftBound = NONE;
  let rightBound = NONE;
  for (let n = 1, tangent = 0; n <= chain.length; n++) {
    if (n > tangent) {
      tangent = n;
      while (tangent < chain.length && swings[tangent] === 0) tangent++;
      const point = blockers[tangent];
      if (point !== NONE && swings[tangent] > 0) {
        if (leftBound === NONE || chain.turn(leftBound, point) < 0) leftBound = point;
      } else if (point !== NONE && (rightBound === NONE || chain.turn(rightBound, point) > 0)) rightBound = point;
    }
    const passesLeft = leftBound !== NONE && chain.turn(leftBound, start + n) >= 0;
    const passesRight = rightBound !== NONE && chain.turn(rightBound, start + n) <= 0;
    if (passesLeft || passesRight) isConsistent[n] = 0;
  }
  return isConsistent;
}

/** By vertex: 1 at a tangent that ends a swing to the left, −1 to the right, and 0 elsewhere. */
function swingsOf(chain: MonotoneChain): Int8Array {
  const swings = new Int8Array(chain.length + 1);
  let swing = 0;
  for (let n = 1; n < chain.length; n++) {
    const next = Math.sign(chain.turn(chain.start + n, chain.start + n + 1)) || swing;
    if (next !== swing) swings[n] = swing;
    swing = next;
  }
  swings[chain.length] = swing;
  return swings;
}

/**
 * By tangent: the point of its cell that rules out the most. Walking back along the chain, a stack for each side holds
 * the splitters that pass the current edge, the nearest on top. A point belongs to the first one beyond it.
 */
function blockersOf(chain: MonotoneChain, swings: Int8Array, pointsByEdge: Int32Array): Int32Array {
  const blockers = new Int32Array(chain.length + 1).fill(NONE);
  for (const hand of [1, -1]) {
    const splitters: number[] = [];
    const reaches = (tangent: number, vertex: number): boolean => hand * chain.turn(vertex, chain.start + tangent) >= 0;
    for (let n = chain.length; n > 0; n--) {
      while (splitters.length > 0 && !reaches(splitters[splitters.length - 1], chain.start + n)) splitters.pop();
      if (swings[n] === hand) splitters.push(n);
      const point = pointsByEdge[2 * n + (hand > 0 ? 0 : 1)];
      const depth = point === NONE ? 0 : countWhile(splitters.length, (i) => reaches(splitters[i], point));
      if (depth === 0) continue;
      const cell = splitters[depth - 1];
      if (blockers[cell] === NONE || hand * chain.turn(blockers[cell], point) < 0) blockers[cell] = point;
    }
  }
  return blockers;
}

/** The longest piece of a chain, from `start`, whose edges all advance along one direction. */
class MonotoneChain {
  readonly start: number;
  /** In edges. Edge n ends at vertex `start + n`. */
  readonly length: number;
  private readonly xy: Float64Array;
  private readonly directionX: number;
  private readonly directionY: number;

  constructor(xy: Float64Array, start: number, last: number) {
    this.xy = xy;
    this.start = start;
    const heading = headingOf(xy, start, last);
    this.directionX = Math.cos(heading);
    this.directionY = Math.sin(heading);
    // The heading is rounded, so an edge almost square to it may still fail.
    let end = start;
    while (end < last && this.progressOf(end + 1) > this.progressOf(end)) end++;
    this.length = end - start;
  }

  /** Positive if, seen from the start, vertex b is to the left of vertex a. */
  turn(a: number, b: number): number {
    return sideOf(this.xy, this.start, a, b);
  }

  /**
   * Of the other vertices abreast of edge n, the one that rules out the most: at 2n on its left, and 2n + 1 on its
   * right. One that is level with the end of an edge is on the same side of the next, so rounding does no harm.
   */
  pointsByEdge(grid: PointGrid): Int32Array {
    const { xy, start, length } = this;
    const end = start + length;
    const progress = new Float64Array(length + 1).map((_, n) => this.progressOf(start + n));
    const near = grid.near(xy[2 * start], xy[2 * start + 1], xy[2 * end], xy[2 * end + 1], reachOf(xy, start, end));
    const points = new Int32Array(2 * length + 2).fill(NONE);
    let edge = 1;
    for (let n = 0; n < near.length; n++) {
      const point = near.data[n];
      const along = this.progressOf(point);
      if (along <= 0 || along > progress[length] || (point >= start && point <= end)) continue;
      // The grid gives neighbours together, so the last edge is often right.
      if (along <= progress[edge - 1] || along > progress[edge]) edge = countWhile(length, (i) => progress[i] < along);
      const hand = sideOf(xy, start + edge - 1, start + edge, point);
      const at = 2 * edge + (hand > 0 ? 0 : 1);
      if (hand !== 0 && (points[at] === NONE || hand * this.turn(points[at], point) < 0)) points[at] = point;
    }
    return points;
  }

  private progressOf(vertex: number): number {
    const { xy, start } = this;
    return (
      (xy[2 * vertex] - xy[2 * start]) * this.directionX + (xy[2 * vertex + 1] - xy[2 * start + 1]) * this.directionY
    );
  }
}

/** The middle of the edges' headings, taken for as long as they span less than half a turn. */
function headingOf(xy: Float64Array, start: number, last: number): number {
  const headingAt = (v: number): number => Math.atan2(xy[2 * v + 3] - xy[2 * v + 1], xy[2 * v + 2] - xy[2 * v]);
  let least = headingAt(start);
  let most = least;
  for (let v = start + 1; v < last; v++) {
    const raw = headingAt(v);
    const heading = raw - 2 * Math.PI * Math.round((raw - (least + most) / 2) / (2 * Math.PI));
    if (Math.max(most, heading) - Math.min(least, heading) > Math.PI - 1e-3) break;
    least = Math.min(least, heading);
    most = Math.max(most, heading);
  }
  return (least + most) / 2;
}

/** How many of the numbers from 0 up to `end` pass a test that none passes after the first to fail. */
function countWhile(end: number, passes: (index: number) => boolean): number {
  let low = 0;
  for (let high = end; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
