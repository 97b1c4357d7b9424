// Distances from every point of a segment, not only from its ends, to a set of edges.

import type { EdgeIndex } from './edge-index.ts';
import {
  boxAround,
  distanceTo,
  lengthOf,
  narrow,
  type Point,
  partOf,
  pointAt,
  type Segment,
  type Stretch,
  squareAround,
} from './segment.ts';

/** Among so many edges, a few will most likely cover a segment, and the rest need not be measured. */
const CROWD_EDGES = 48;
/** If one covers less than this share, it would take more than a few. */
const LEAST_SHARE = 1 / 32;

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
  /** Takes what an edge covers, and tells whether that is all of a part. */
  const covers = (edge: number, from: number, to: number): boolean => {
    if (counts && !counts(edge)) return false;
    const stretch = stretchNear(segment, index.edges.at(edge), radius);
    if (stretch[0] < stretch[1]) covered.push(stretch);
    return stretch[0] <= from && stretch[1] >= to;
  };

  const waiting: Stretch[] = [[0, 1]];
  for (let part = waiting.pop(); part; part = waiting.pop()) {
    const [from, to] = part;
    const box = boxAround(partOf(segment, part), radius);
    let edges = 0;
    index.some(box, (edge) => ++edges > CROWD_EDGES || covers(edge, from, to));
    if (edges <= CROWD_EDGES) continue;

    const middle = stretchOver(segment, (from + to) / 2, index, radius, counts);
    if (!middle || middle[1] - middle[0] < LEAST_SHARE) index.some(box, (edge) => covers(edge, from, to));
    else {
      covered.push(middle);
      if (from < middle[0]) waiting.push([from, middle[0]]);
      if (middle[1] < to) waiting.push([middle[1], to]);
    }
  }
  return gapsBetween(covered);
}

/** The stretch that some edge covers on both sides of a share of the segment. */
function stretchOver(
  segment: Segment,
  share: number,
  index: EdgeIndex,
  radius: number,
  counts?: (edge: number) => boolean,
): Stretch | undefined {
  let stretch: Stretch | undefined;
  const isFound = index.some(squareAround(pointAt(segment, share), radius), (edge) => {
    if (counts && !counts(edge)) return false;
    stretch = stretchNear(segment, index.edges.at(edge), radius);
    return stretch[0] < share && share < stretch[1];
  });
  return isFound ? stretch : undefined;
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
        const distance = index.distanceFrom(point, cap);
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
