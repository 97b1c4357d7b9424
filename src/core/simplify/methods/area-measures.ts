// The area between a chain and its chord, as section 2.1 of the area paper defines it. Coordinates are taken relative
// to an end of the chord, so the chord itself sweeps no area and the products stay small.
import { isSamePlace } from '../../base/predicates.ts';

/** The area on one side of the chord less that on the other: what a polygon gains or loses by the shortcut. */
export function diffAreaOf(xy: Float64Array, from: number, to: number): number {
  return diffAreasTo(xy, from, to)[to - from];
}

/** The diff-area of each shortcut that ends at `to`, by the number of edges it replaces (section 4). */
export function diffAreasTo(xy: Float64Array, oldest: number, to: number): number[] {
  const areas = [0];
  for (let i = to - 1, x = 0, y = 0, doubled = 0; i >= oldest; i--) {
    const nextX = xy[2 * i] - xy[2 * to];
    const nextY = xy[2 * i + 1] - xy[2 * to + 1];
    doubled += x * nextY - y * nextX;
    areas.push(Math.abs(doubled) / 2);
    x = nextX;
    y = nextY;
  }
  return areas;
}

/**
 * The area on the left of the chord plus that on its right. The chain is cut into lobes where it meets the chord.
 *
 *         ╭───────────╮
 *         │  +  ╭─←╮  │           A lobe that runs backwards lies inside another, and is taken from it.
 *       •─┴─────┼──┼──┼──•        One that hooks round an end of the chord counts whole for one side.
 *               ╎  ╰──╯
 */
export function sumAreaOf(xy: Float64Array, from: number, to: number): number {
  const dx = xy[2 * to] - xy[2 * from];
  const dy = xy[2 * to + 1] - xy[2 * from + 1];
  const squaredLength = dx * dx + dy * dy;
  if (squaredLength === 0) return loopAreaOf(xy, from, to);

  // Along and across are multiplied by the chord's length. Areas are doubled, and positive when clockwise.
  let left = 0;
  let right = 0;
  let lobe = 0;
  let lobeStart = 0;
  let wasLeft = false;
  let wasRight = false;
  const closeLobe = (lobeEnd: number): void => {
    const isHook = wasLeft && wasRight;
    if (isHook ? lobe > 0 === lobeEnd >= lobeStart : wasLeft) left += lobe;
    else right += lobe;
    lobe = 0;
    lobeStart = lobeEnd;
    wasLeft = wasRight = false;
  };
  for (let i = from + 1, along = 0, across = 0; i <= to; i++) {
    const x = xy[2 * i] - xy[2 * from];
    const y = xy[2 * i + 1] - xy[2 * from + 1];
    const nextAlong = dx * x + dy * y;
    const nextAcross = dx * y - dy * x;
    if (across * nextAcross < 0) {
      const crossing = (along * nextAcross - nextAlong * across) / (nextAcross - across);
      lobe += (crossing - along) * across;
      along = crossing;
      across = 0;
      if (crossing >= 0 && crossing <= squaredLength) closeLobe(crossing);
    }
    lobe += (nextAlong - along) * (nextAcross + across);
    along = nextAlong;
    across = nextAcross;
    if (across > 0) wasLeft = true;
    else if (across < 0) wasRight = true;
    else if (along >= 0 && along <= squaredLength) closeLobe(along);
  }
  return (Math.abs(left) + Math.abs(right)) / (2 * squaredLength);
}

/** A closed chain meets its chord only at that one point, and each loop from it counts by itself. */
function loopAreaOf(xy: Float64Array, from: number, to: number): number {
  let area = 0;
  for (let start = from, i = from + 1; i <= to; i++) {
    if (!isSamePlace(xy, i, from)) continue;
    area += diffAreaOf(xy, start, i);
    start = i;
  }
  return area;
}
