import { squaredDistance } from '../../geometry/predicates.ts';
import type { Tolerance } from '../method.ts';

export const FITS = -1;
/** The chord is near enough, but no strip holds the chain, nor any chain that it is a part of. */
export const NO_STRIP = -2;

/**
 * Whether a chain's chord is within the tolerance and the chain meets Buzer's digital-zone criterion (section 4.2):
 * it fits a strip no steeper than 45° that is one pitch high, or the same with the axes swapped. His other
 * condition, that the chain overshoots its ends by at most half a pitch, follows from the bound on the chord.
 */
export function fitsZone(xy: Float64Array, first: number, last: number, tolerance: Tolerance): boolean {
  return misfitOf(xy, first, last, tolerance) === FITS;
}

/** Why a chain fails `fitsZone`: a vertex that is too far from the chord, or `NO_STRIP`. Else `FITS`. */
export function misfitOf(xy: Float64Array, first: number, last: number, { chord, pitch }: Tolerance): number {
  const ax = xy[2 * first];
  const ay = xy[2 * first + 1];
  const dx = xy[2 * last] - ax;
  const dy = xy[2 * last + 1] - ay;
  // Distances along and across the chord are in units of its length, which saves a division for each vertex.
  const squaredLength = dx * dx + dy * dy;
  const widest = chord * Math.sqrt(squaredLength);
  const stripWidth = pitch * Math.max(Math.abs(dx), Math.abs(dy));
  // So much on one side leaves the other all its tolerance. Starting there spares most vertices an unforeseeable branch.
  let leftmost = Math.max(0, Math.min(widest, stripWidth - widest));
  let rightmost = -leftmost;
  let tip = first;
  for (let v = first + 1; v < last; v++) {
    const x = xy[2 * v] - ax;
    const y = xy[2 * v + 1] - ay;
    const across = dx * y - dy * x;
    if (across > leftmost) {
      leftmost = across;
      if (across > widest) tip = v;
    } else if (across < rightmost) {
      rightmost = across;
      if (across < -widest) tip = v;
    } else if (tip !== first) break;
    const along = dx * x + dy * y;
    if ((along <= 0 || along >= squaredLength) && squaredDistance(0, 0, dx, dy, x, y) > chord * chord) return v;
  }
  if (tip !== first) return tip;
  // The strip parallel to the chord nearly always does.
  if (leftmost - rightmost <= stripWidth) return FITS;
  return fitsStrip(xy, first, last, 0, pitch) || fitsStrip(xy, first, last, 1, pitch) ? FITS : NO_STRIP;
}

/**
 * Whether some strip along the axis, of slope −1 to 1 and no higher than `pitch`, holds the chain. The two vertices
 * that make a strip too high rule out all slopes on one side of it, so each try at least halves those left.
 */
function fitsStrip(xy: Float64Array, first: number, last: number, axis: 0 | 1, pitch: number): boolean {
  let least = -1;
  let most = 1;
  for (let tries = 0; least <= most && tries < 64; tries++) {
    const slope = (least + most) / 2;
    let top = first;
    let bottom = first;
    let highest = 0;
    let lowest = 0;
    for (let i = first + 1; i <= last; i++) {
      const height =
        xy[2 * i + 1 - axis] - xy[2 * first + 1 - axis] - slope * (xy[2 * i + axis] - xy[2 * first + axis]);
      if (height > highest) {
        highest = height;
        top = i;
      } else if (height < lowest) {
        lowest = height;
        bottom = i;
      }
    }
    if (highest - lowest <= pitch) return true;
    const run = xy[2 * top + axis] - xy[2 * bottom + axis];
    const rise = xy[2 * top + 1 - axis] - xy[2 * bottom + 1 - axis];
    if (run === 0) return false;
    if (run > 0) least = (rise - pitch) / run;
    else most = (rise - pitch) / run;
  }
  return false;
}
