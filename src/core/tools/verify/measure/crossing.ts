// Whether two paths cross. Snap rounding gives crossing paths a common vertex, or a common stretch, so it is
// not enough to look for edges that cross properly:
//
//      \ /        \                \     /
//       X      ────•───•────     ───•───•───
//      / \              \
//    proper       by contact     only touching

import type { Edges } from './edges.ts';
import {
  crossingShare,
  crossProperly,
  distance,
  endOf,
  isSamePoint,
  liesOn,
  type Point,
  pointAt,
  type Segment,
  sideOf,
  startOf,
} from './segment.ts';

export interface Crossing {
  /** `unclear` is a contact in which a path turns back on itself, so that it has no sides. */
  kind: 'proper' | 'contact' | 'unclear';
  /** The point of crossing, or the vertices of the common stretch. */
  points: Point[];
  /** -1 if the second path runs along that stretch against the first. */
  direction: 1 | -1;
}

/** The start of a common stretch. */
export interface Contact {
  start: Point;
  /** The second path's edge along it, and which way that runs. */
  other: number;
  direction: 1 | -1;
  /** Whether the first path comes from the right of the stretch, seen along the first path. */
  comesFromRight: boolean;
}

/** The next vertex of a common stretch, and whose edges end there. */
export interface Stop {
  point: Point;
  endsEdge: boolean;
  endsOther: boolean;
}

/** The crossing of two paths that begins on these two edges. Each crossing begins on one pair only. */
export function crossingAt(edges: Edges, first: number, second: number): Crossing | undefined {
  const beginning = beginningAt(edges, first, second);
  return !beginning || 'kind' in beginning ? beginning : followContact(edges, first, beginning);
}

/** What two edges and the one before each can tell: a crossing, or a contact that has to be followed. */
export function beginningAt(edges: Edges, first: number, second: number): Crossing | Contact | undefined {
  const s = edges.at(first);
  const t = edges.at(second);
  if (crossProperly(s, t)) return { kind: 'proper', points: [pointAt(s, crossingShare(s, t))], direction: 1 };
  const start = startsOn(s, t) ? startOf(s) : startsOn(t, s) ? startOf(t) : undefined;
  if (!start) return undefined;

  const behind = pointBehind(edges, first, start);
  const otherBehind = pointBehind(edges, second, start);
  if (!behind || !otherBehind) return undefined;
  if (isSameWay(start, behind, otherBehind) || isSameWay(start, behind, endOf(t))) return undefined;

  const comesFromRight = isRightOfCorner(otherBehind, start, endOf(t), behind);
  const goesWith = isSameWay(start, endOf(s), endOf(t));
  const goesAgainst = isSameWay(start, endOf(s), otherBehind);
  if (goesWith && goesAgainst) return { kind: 'unclear', points: [start], direction: 1 };
  if (goesWith) return { start, other: second, direction: 1, comesFromRight };
  if (goesAgainst) {
    const other = isSamePoint(start, startOf(t)) ? edges.step(second, -1) : second;
    return { start, other, direction: -1, comesFromRight: !comesFromRight };
  }
  const leavesToRight = isRightOfCorner(otherBehind, start, endOf(t), endOf(s));
  return comesFromRight === leavesToRight ? undefined : { kind: 'contact', points: [start], direction: 1 };
}

/** Walks along two paths until they part, and tells whether the first leaves on the side it did not come from. */
function followContact(edges: Edges, first: number, contact: Contact): Crossing | undefined {
  const { direction } = contact;
  const points = [contact.start];
  for (let [edge, other, behind] = [first, contact.other, contact.start]; ; ) {
    const { point, endsEdge, endsOther } = nextStop(edges, edge, other, direction, behind);
    points.push(point);
    if (endsEdge) edge = edges.step(edge, 1);
    if (endsOther) other = edges.step(other, direction);
    if (edge < 0 || other < 0) return undefined;
    const kind = outcomeAt(edges, edge, other, contact, behind, point);
    if (kind !== 'together') return kind && { kind, points, direction };
    behind = point;
  }
}

export function nextStop(edges: Edges, edge: number, other: number, direction: 1 | -1, behind: Point): Stop {
  const ahead = endOf(edges.at(edge));
  const otherAhead = farEndOf(edges.at(other), direction);
  const point = distance(behind, ahead) <= distance(behind, otherAhead) ? ahead : otherAhead;
  return { point, endsEdge: isSamePoint(point, ahead), endsOther: isSamePoint(point, otherAhead) };
}

/** What becomes of a contact at a stop, from which its paths go on by these edges. Nothing, if they part uncrossed. */
export function outcomeAt(
  edges: Edges,
  edge: number,
  other: number,
  { direction, comesFromRight }: Contact,
  behind: Point,
  at: Point,
): 'together' | 'contact' | 'unclear' | undefined {
  const ahead = endOf(edges.at(edge));
  const otherAhead = farEndOf(edges.at(other), direction);
  if (isSameWay(at, behind, ahead) || isSameWay(at, behind, otherAhead)) return 'unclear';
  if (isSameWay(at, ahead, otherAhead)) return 'together';
  return isRightOfCorner(behind, at, otherAhead, ahead) === comesFromRight ? undefined : 'contact';
}

function farEndOf(segment: Segment, direction: 1 | -1): Point {
  return direction === 1 ? endOf(segment) : startOf(segment);
}

/** Whether `s` starts on `t`. The end of `t` belongs to the edge after it. */
function startsOn(s: Segment, t: Segment): boolean {
  if (s[0] === t[2] && s[1] === t[3]) return false;
  return (s[0] === t[0] && s[1] === t[1]) || liesOn(t, s[0], s[1]);
}

/** The vertex that a path passed last before a point on one of its edges. */
function pointBehind(edges: Edges, edge: number, point: Point): Point | undefined {
  const start = startOf(edges.at(edge));
  if (!isSamePoint(start, point)) return start;
  const before = edges.step(edge, -1);
  return before < 0 ? undefined : startOf(edges.at(before));
}

function isSameWay(from: Point, p: Point, q: Point): boolean {
  if (isSamePoint(p, q)) return true;
  const isAcute = (p[0] - from[0]) * (q[0] - from[0]) + (p[1] - from[1]) * (q[1] - from[1]) > 0;
  return isAcute && sideOf([from[0], from[1], p[0], p[1]], q[0], q[1]) === 0;
}

/** Whether a point, seen from a corner, is right of the path through it. A path that turns back has all to its right. */
function isRightOfCorner(behind: Point, corner: Point, ahead: Point, point: Point): boolean {
  if (isSameWay(corner, behind, ahead)) return true;
  const arriving: Segment = [behind[0], behind[1], corner[0], corner[1]];
  const rightOfArriving = sideOf(arriving, point[0], point[1]) > 0;
  const rightOfLeaving = sideOf([corner[0], corner[1], ahead[0], ahead[1]], point[0], point[1]) > 0;
  const turnsRight = sideOf(arriving, ahead[0], ahead[1]) > 0;
  return turnsRight ? rightOfArriving && rightOfLeaving : rightOfArriving || rightOfLeaving;
}
