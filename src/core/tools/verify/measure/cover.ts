// Distances from every point of a segment, not only from its ends, to a set of edges.

import type { EdgeIndex } from './edge-index.ts';
import { boxAround, distanceTo, lengthOf, narrow, type Point, pointAt, type Segment, type Stretch } from './segment.ts';

export interface Farthest {
  point: Point;
  distance: number;
}

/** The stretches of a segment that are farther than `radius` from all the edges that count. */
export function uncovered(
  segment: Segment,
  index: EdgeIndex,
  radius: number,
  counts?: (edge: number) => boolean,
): Stretch[] {
  const covered: Stretch[] = [];
  for (const edge of index.search(boxAround(segment, radius))) {
    if (counts && !counts(edge)) continue;
    const stretch = stretchNear(segment, index.edges.at(edge), radius);
    if (stretch[0] <= 0 && stretch[1] >= 1) return [];
    if (stretch[0] < stretch[1]) covered.push(stretch);
  }
  return gapsBetween(covered);
}

/** What some stretches leave of the whole. */
export function gapsBetween(stretches: Stretch[]): Stretch[] {
  const gaps: Stretch[] = [];
  let reached = 0;
  for (const [from, to] of stretches.sort((a, b) => a[0] - b[0])) {
    if (from > reached && reached < 1) gaps.push([reached, Math.min(from, 1)]);
    reached = Math.max(reached, to);
  }
  if (reached < 1) gaps.push([reached, 1]);
  return gaps;
}

/**
 * The point of a segment that is farthest from the edges, if it is beyond `floor`, to within `precision`.
 * Distances stop at `cap`. Each round at least halves the stretches that are still in question.
 */
export function farthest(
  segment: Segment,
  index: EdgeIndex,
  floor: number,
  cap: number,
  precision: number,
): Farthest | undefined {
  let best: Farthest | undefined;
  for (let radius = floor + precision; radius < cap; ) {
    for (const [from, to] of uncovered(segment, index, radius)) {
      for (const share of [from, (from + to) / 2, to]) {
        const point = pointAt(segment, share);
        const distance = index.distanceFrom(point, Math.max(2 * radius, cap / 1024), cap);
        if (distance > (best?.distance ?? floor)) best = { point, distance };
      }
    }
    if (!best || best.distance + precision <= radius) break;
    radius = best.distance + precision;
  }
  return best;
}

/** The stretch of `s` within a radius of `t`. Those points make a convex shape: a band, and a disc at each end. */
function stretchNear(s: Segment, t: Segment, radius: number): Stretch {
  const holdsStart = distanceTo(t, s[0], s[1]) <= radius;
  if (holdsStart && distanceTo(t, s[2], s[3]) <= radius) return [0, 1];
  if (s[0] === s[2] && s[1] === s[3]) return [Infinity, -Infinity];
  const first = stretchInDisc(s, t[0], t[1], radius);
  const second = stretchInDisc(s, t[2], t[3], radius);
  const band = stretchInBand(s, t, radius);
  return [Math.min(first[0], second[0], band[0]), Math.max(first[1], second[1], band[1])];
}

function stretchInDisc(s: Segment, x: number, y: number, radius: number): Stretch {
  const dx = s[2] - s[0];
  const dy = s[3] - s[1];
  const square = dx * dx + dy * dy;
  const middle = ((x - s[0]) * dx + (y - s[1]) * dy) / square;
  const across = ((y - s[1]) * dx - (x - s[0]) * dy) / square;
  const half = Math.sqrt((radius * radius) / square - across * across);
  return Number.isNaN(half) ? [Infinity, -Infinity] : [middle - half, middle + half];
}

function stretchInBand(s: Segment, t: Segment, radius: number): Stretch {
  const length = lengthOf(t);
  if (length === 0) return [Infinity, -Infinity];
  const ux = (t[2] - t[0]) / length;
  const uy = (t[3] - t[1]) / length;
  const x = s[0] - t[0];
  const y = s[1] - t[1];
  const dx = s[2] - s[0];
  const dy = s[3] - s[1];
  const along = narrow([0, 1], x * ux + y * uy, dx * ux + dy * uy, 0, length);
  const stretch = narrow(along, y * ux - x * uy, dy * ux - dx * uy, -radius, radius);
  return stretch[0] <= stretch[1] ? stretch : [Infinity, -Infinity];
}
