import { orient2d } from 'robust-predicates';

/**
 * Which side of a→b holds c, with an exact sign: positive on the left, negative on the right, 0 on the line.
 * "Left" is meant as if y pointed up. The inside of an MVT outer ring is on its left.
 */
export function side(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return -orient2d(ax, ay, bx, by, cx, cy);
}

/** Whether two vertices of one array coincide. */
export function isSamePlace(xy: Float64Array, a: number, b: number): boolean {
  return xy[2 * a] === xy[2 * b] && xy[2 * a + 1] === xy[2 * b + 1];
}

/** Whether c is in the closed box that a and b span. */
export function isBetween(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): boolean {
  return (cx - ax) * (cx - bx) <= 0 && (cy - ay) * (cy - by) <= 0;
}

/** The squared distance from c to the segment a-b. */
export function squaredDistance(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  const dx = bx - ax;
  const dy = by - ay;
  const ex = cx - ax;
  const ey = cy - ay;
  const along = ex * dx + ey * dy;
  if (along <= 0) return ex * ex + ey * ey;
  const squaredLength = dx * dx + dy * dy;
  if (along >= squaredLength) return (ex - dx) * (ex - dx) + (ey - dy) * (ey - dy);
  const across = dx * ey - dy * ex;
  return (across * across) / squaredLength;
}

/**
 * What the edge a→b adds to the winding number of c, by a ray towards greater x. A point on the edge counts
 * as lying a hair to greater x, or to greater y where the edge is level.
 */
export function windingStep(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  if (ay <= cy) return by > cy && side(ax, ay, bx, by, cx, cy) > 0 ? 1 : 0;
  return by <= cy && side(ax, ay, bx, by, cx, cy) < 0 ? -1 : 0;
}
