import { orient2d } from 'robust-predicates';

export type Point = [x: number, y: number];
/** From a to b. A point is a segment of no length. */
export type Segment = [ax: number, ay: number, bx: number, by: number];
export type Box = [minX: number, minY: number, maxX: number, maxY: number];
/** Part of a segment, as shares of the way from its start to its end. */
export type Stretch = [from: number, to: number];

export const EVERYWHERE: Box = [-Infinity, -Infinity, Infinity, Infinity];

export const startOf = (segment: Segment): Point => [segment[0], segment[1]];
export const endOf = (segment: Segment): Point => [segment[2], segment[3]];
export const isSamePoint = (p: Point, q: Point): boolean => p[0] === q[0] && p[1] === q[1];
export const distance = (p: Point, q: Point): number => Math.sqrt((p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2);
export const lengthOf = (s: Segment): number => Math.sqrt((s[2] - s[0]) ** 2 + (s[3] - s[1]) ** 2);

/** Exactly: 1 right of the segment, -1 left of it, 0 in line. With y down, a polygon lies right of its edges. */
export function sideOf(s: Segment, x: number, y: number): number {
  const turn = orient2d(s[0], s[1], s[2], s[3], x, y);
  return turn < 0 ? 1 : turn > 0 ? -1 : 0;
}

/** Exactly whether the point is on the segment, ends included. */
export function liesOn(s: Segment, x: number, y: number): boolean {
  return (x - s[0]) * (x - s[2]) <= 0 && (y - s[1]) * (y - s[3]) <= 0 && sideOf(s, x, y) === 0;
}

/** Exactly whether the segments cross at a point inside both. */
export function crossProperly(s: Segment, t: Segment): boolean {
  if (shareAnEnd(s, t)) return false;
  return sideOf(s, t[0], t[1]) * sideOf(s, t[2], t[3]) < 0 && sideOf(t, s[0], s[1]) * sideOf(t, s[2], s[3]) < 0;
}

// The usual way for edges to meet, and the slowest for an exact predicate.
function shareAnEnd(s: Segment, t: Segment): boolean {
  return (
    (s[0] === t[0] && s[1] === t[1]) ||
    (s[0] === t[2] && s[1] === t[3]) ||
    (s[2] === t[0] && s[3] === t[1]) ||
    (s[2] === t[2] && s[3] === t[3])
  );
}

/** An end of one segment that lies on the other. */
export function touchPoint(s: Segment, t: Segment): Point | undefined {
  if (liesOn(t, s[0], s[1])) return startOf(s);
  if (liesOn(t, s[2], s[3])) return endOf(s);
  if (liesOn(s, t[0], t[1])) return startOf(t);
  return liesOn(s, t[2], t[3]) ? endOf(t) : undefined;
}

export const meet = (s: Segment, t: Segment): boolean => crossProperly(s, t) || touchPoint(s, t) !== undefined;

/** How far along `s` it is crossed by `t`. They must cross properly. */
export function crossingShare(s: Segment, t: Segment): number {
  const before = orient2d(t[0], t[1], t[2], t[3], s[0], s[1]);
  return before / (before - orient2d(t[0], t[1], t[2], t[3], s[2], s[3]));
}

/** The stretch of `s` that `t` runs along, either way, if it has any length. */
export function commonStretch(s: Segment, t: Segment): Stretch | undefined {
  const first = shareAlong(s, t[0], t[1]);
  const second = shareAlong(s, t[2], t[3]);
  const from = Math.max(0, Math.min(first, second));
  const to = Math.min(1, Math.max(first, second));
  return from < to && sideOf(s, t[0], t[1]) === 0 && sideOf(s, t[2], t[3]) === 0 ? [from, to] : undefined;
}

/** Positive if the segments point the same way, within a right angle. */
export const dot = (s: Segment, t: Segment): number => (s[2] - s[0]) * (t[2] - t[0]) + (s[3] - s[1]) * (t[3] - t[1]);

/** How far along the segment's line a point's foot is: 0 at the start, 1 at the end. */
export function shareAlong(s: Segment, x: number, y: number): number {
  const dx = s[2] - s[0];
  const dy = s[3] - s[1];
  return dx === 0 && dy === 0 ? 0 : ((x - s[0]) * dx + (y - s[1]) * dy) / (dx * dx + dy * dy);
}

export function pointAt(s: Segment, share: number): Point {
  return [s[0] + share * (s[2] - s[0]), s[1] + share * (s[3] - s[1])];
}

/** The point at a distance to the right of `pointAt(s, share)`. */
export function pointBeside(s: Segment, share: number, offset: number): Point {
  const [x, y] = pointAt(s, share);
  const scale = offset / lengthOf(s);
  return [x - scale * (s[3] - s[1]), y + scale * (s[2] - s[0])];
}

export function partOf(s: Segment, [from, to]: Stretch): Segment {
  return from === 0 && to === 1 ? s : [...pointAt(s, from), ...pointAt(s, to)];
}

export function nearestPointOn(s: Segment, x: number, y: number): Point {
  return pointAt(s, Math.max(0, Math.min(1, shareAlong(s, x, y))));
}

export function distanceTo(s: Segment, x: number, y: number): number {
  const share = Math.max(0, Math.min(1, shareAlong(s, x, y)));
  return Math.sqrt((s[0] - x + share * (s[2] - s[0])) ** 2 + (s[1] - y + share * (s[3] - s[1])) ** 2);
}

export function distanceBetween(s: Segment, t: Segment): number {
  if (crossProperly(s, t)) return 0;
  const fromS = Math.min(distanceTo(t, s[0], s[1]), distanceTo(t, s[2], s[3]));
  return Math.min(fromS, distanceTo(s, t[0], t[1]), distanceTo(s, t[2], t[3]));
}

export function boxAround(s: Segment, margin = 0): Box {
  return [
    Math.min(s[0], s[2]) - margin,
    Math.min(s[1], s[3]) - margin,
    Math.max(s[0], s[2]) + margin,
    Math.max(s[1], s[3]) + margin,
  ];
}

export const squareAround = ([x, y]: Point, margin: number): Box => [x - margin, y - margin, x + margin, y + margin];

export function unite(a: Box, b: Box): Box {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

/** The longer side. */
export const sideOfBox = (box: Box): number => Math.max(box[2] - box[0], box[3] - box[1]);

/** How far inside the box the point is: 0 on its sides, and negative outside. */
export function depthIn(box: Box, x: number, y: number): number {
  return Math.min(x - box[0], y - box[1], box[2] - x, box[3] - y);
}

/** What is left of a stretch where `start + share * slope` is from `least` to `most`. It may come out reversed: empty. */
export function narrow(stretch: Stretch, start: number, slope: number, least: number, most: number): Stretch {
  if (slope === 0) return start < least || start > most ? [Infinity, -Infinity] : stretch;
  const first = (least - start) / slope;
  const second = (most - start) / slope;
  return [Math.max(stretch[0], Math.min(first, second)), Math.min(stretch[1], Math.max(first, second))];
}

/** The part of a segment in a box, sides included. */
export function clip(s: Segment, box: Box): Segment | undefined {
  if (depthIn(box, s[0], s[1]) >= 0 && depthIn(box, s[2], s[3]) >= 0) return s;
  const stretch = narrow(narrow([0, 1], s[0], s[2] - s[0], box[0], box[2]), s[1], s[3] - s[1], box[1], box[3]);
  return stretch[0] < stretch[1] ? partOf(s, stretch) : undefined;
}

export function runsAlongSide(s: Segment, box: Box): boolean {
  return (
    (s[0] === s[2] && (s[0] === box[0] || s[0] === box[2])) || (s[1] === s[3] && (s[1] === box[1] || s[1] === box[3]))
  );
}
