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
}

/** The crossing of two paths that begins on these two edges. Each crossing begins on one pair only. */
export function crossingAt(edges: Edges, first: number, second: number): Crossing | undefined {
  const s = edges.at(first);
  const t = edges.at(second);
  if (crossProperly(s, t)) return { kind: 'proper', points: [pointAt(s, crossingShare(s, t))] };
  const start = startsOn(s, t) ? startOf(s) : startsOn(t, s) ? startOf(t) : undefined;
  if (!start) return undefined;

  const behind = pointBehind(edges, first, start);
  const otherBehind = pointBehind(edges, second, start);
  if (!behind || !otherBehind) return undefined;
  if (isSameWay(start, behind, otherBehind) || isSameWay(start, behind, endOf(t))) return undefined;

  const comesFromRight = isRightOfCorner(otherBehind, start, endOf(t), behind);
  const goesWith = isSameWay(start, endOf(s), endOf(t));
  const goesAgainst = isSameWay(start, endOf(s), otherBehind);
  if (goesWith && goesAgainst) return { kind: 'unclear', points: [start] };
  if (goesWith) return followContact(edges, first, second, 1, start, comesFromRight);
  if (goesAgainst) {
    const other = isSamePoint(start, startOf(t)) ? edges.step(second, -1) : second;
    return followContact(edges, first, other, -1, start, !comesFromRight);
  }
  const leavesToRight = isRightOfCorner(otherBehind, start, endOf(t), endOf(s));
  return comesFromRight === leavesToRight ? undefined : { kind: 'contact', points: [start] };
}

/** Walks along two paths until they part, and tells whether the first leaves on the side it did not come from. */
function followContact(
  edges: Edges,
  first: number,
  second: number,
  direction: 1 | -1,
  start: Point,
  comesFromRight: boolean,
): Crossing | undefined {
  const farEndOf = direction === 1 ? endOf : startOf;
  const points = [start];
  let [edge, other] = [first, second];
  let [ahead, otherAhead] = [endOf(edges.at(edge)), farEndOf(edges.at(other))];
  for (let behind = start; ; ) {
    const at = distance(behind, ahead) <= distance(behind, otherAhead) ? ahead : otherAhead;
    points.push(at);
    if (isSamePoint(at, ahead)) edge = edges.step(edge, 1);
    if (isSamePoint(at, otherAhead)) other = edges.step(other, direction);
    if (edge < 0 || other < 0) return undefined;
    ahead = endOf(edges.at(edge));
    otherAhead = farEndOf(edges.at(other));
    if (isSameWay(at, behind, ahead) || isSameWay(at, behind, otherAhead)) return { kind: 'unclear', points };
    if (!isSameWay(at, ahead, otherAhead)) {
      return isRightOfCorner(behind, at, otherAhead, ahead) === comesFromRight
        ? undefined
        : { kind: 'contact', points };
    }
    behind = at;
  }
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
