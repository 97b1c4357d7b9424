import { xOf, yOf } from './machine.ts';
import type { f64, i32 } from './numbers.ts';

export const FITS: i32 = -1;
/** The chord is near enough, but no strip holds the chain, nor any chain that it is a part of. */
export const NO_STRIP: i32 = -2;

/** The farthest that a chain may lie from its chord. */
export let tolerance: f64 = 0;
let pitch: f64 = 0;

export function setZone(newTolerance: f64, newPitch: f64): void {
  tolerance = newTolerance;
  pitch = newPitch;
}

/**
 * Whether a chain's chord is within the tolerance and the chain meets Buzer's digital-zone criterion (section 4.2):
 * it fits a strip no steeper than 45° that is one pitch high, or the same with the axes swapped. His other
 * condition, that the chain overshoots its ends by at most half a pitch, follows from the bound on the chord.
 */
export function fitsZone(first: i32, last: i32): boolean {
  return misfitOf(first, last) === FITS;
}

/** Why a chain fails `fitsZone`: a vertex that is too far from the chord, or `NO_STRIP`. Else `FITS`. */
export function misfitOf(first: i32, last: i32): i32 {
  const ax = xOf(first);
  const ay = yOf(first);
  const dx = xOf(last) - ax;
  const dy = yOf(last) - ay;
  // Distances along and across the chord are in units of its length, which saves a division for each vertex.
  const squaredLength = dx * dx + dy * dy;
  const widest = tolerance * Math.sqrt(squaredLength);
  const stripWidth = pitch * Math.max(Math.abs(dx), Math.abs(dy));
  // So much on one side leaves the other all its tolerance. Starting there spares most vertices an unforeseeable branch.
  let leftmost = Math.max(0, Math.min(widest, stripWidth - widest));
  let rightmost = -leftmost;
  let tip = first;
  for (let v = first + 1; v < last; v++) {
    const x = xOf(v) - ax;
    const y = yOf(v) - ay;
    const across = dx * y - dy * x;
    if (across > leftmost) {
      leftmost = across;
      if (across > widest) tip = v;
    } else if (across < rightmost) {
      rightmost = across;
      if (across < -widest) tip = v;
    } else if (tip !== first) break;
    const along = dx * x + dy * y;
    if (along <= 0 ? isBeyond(x, y, tolerance) : along >= squaredLength && isBeyond(x - dx, y - dy, tolerance))
      return v;
  }
  if (tip !== first) return tip;
  // The strip parallel to the chord nearly always does.
  if (leftmost - rightmost <= stripWidth) return FITS;
  return fitsStrip(first, last, false) || fitsStrip(first, last, true) ? FITS : NO_STRIP;
}

export function isBeyond(x: f64, y: f64, radius: f64): boolean {
  return x * x + y * y > radius * radius;
}

/**
 * Whether some strip along the axis, of slope −1 to 1 and no higher than the pitch, holds the chain. The two vertices
 * that make a strip too high rule out all slopes on one side of it, so each try at least halves those left.
 */
function fitsStrip(first: i32, last: i32, isUpright: boolean): boolean {
  let least: f64 = -1;
  let most: f64 = 1;
  for (let tries = 0; least <= most && tries < 64; tries++) {
    const slope = (least + most) / 2;
    let top = first;
    let bottom = first;
    let highest: f64 = 0;
    let lowest: f64 = 0;
    for (let v = first + 1; v <= last; v++) {
      const height = advance(first, v, !isUpright) - slope * advance(first, v, isUpright);
      if (height > highest) {
        highest = height;
        top = v;
      } else if (height < lowest) {
        lowest = height;
        bottom = v;
      }
    }
    if (highest - lowest <= pitch) return true;
    const run = advance(bottom, top, isUpright);
    if (run === 0) return false;
    const bound = (advance(bottom, top, !isUpright) - pitch) / run;
    if (run > 0) least = bound;
    else most = bound;
  }
  return false;
}

function advance(from: i32, to: i32, isUpright: boolean): f64 {
  return isUpright ? yOf(to) - yOf(from) : xOf(to) - xOf(from);
}
