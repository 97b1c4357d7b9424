// witnesses.wasm.ts does this for four shortcuts at once, in single precision. To give the same tiles, this rounds at
// the same steps. It only picks the shortcuts that are worth measuring, so no bound depends on its precision.
import { tolerance } from './criterion.ts';
import { xOf, yOf } from './machine.ts';
import type { f64, i32 } from './numbers.ts';
import { NEAR_TOLERANCES, ROUNDING_SHARE } from './witness-limits.ts';

const single = Math.fround;

/** Of the last call: the first target that a witness showed to be out of reach, or else −1. */
export let bentTarget: i32 = -1;

/**
 * The last target from `first` to `last`, and before any that is bent, whose shortcut passes its middle vertex and the
 * two witnesses. Else −1.
 */
export function lastPassing(start: i32, first: i32, last: i32, newer: i32, older: i32): i32 {
  const ax = xOf(start);
  const ay = yOf(start);
  const newerX = single(xOf(newer) - ax);
  const newerY = single(yOf(newer) - ay);
  const olderX = single(xOf(older) - ax);
  const olderY = single(yOf(older) - ay);
  const room = single(tolerance);
  const near = single(NEAR_TOLERANCES * tolerance);
  let found = -1;
  bentTarget = -1;
  for (let target = first; target <= last; target++) {
    const dx = single(xOf(target) - ax);
    const dy = single(yOf(target) - ay);
    const middle = (start + target) >> 1;
    let worst = across(dx, dy, single(xOf(middle) - ax), single(yOf(middle) - ay));
    if (newer < target) worst = larger(worst, across(dx, dy, newerX, newerY));
    if (older < target) worst = larger(worst, across(dx, dy, olderX, olderY));
    const length = single(Math.sqrt(single(single(dx * dx) + single(dy * dy))));
    const limit = single(length * single(room + single(length * ROUNDING_SHARE)));
    // After an overflow no comparison holds, and the shortcut passes.
    if (!(worst > limit)) found = target;
    else if (worst > single(limit + limit) && length > near) {
      bentTarget = target;
      break;
    }
  }
  return found;
}

/** How far a place is from a shortcut's line, times the shortcut's length. */
function across(dx: f64, dy: f64, x: f64, y: f64): f64 {
  return Math.abs(single(single(dx * y) - single(dy * x)));
}

/** Treats NaN as the vector instruction does. */
function larger(a: f64, b: f64): f64 {
  return a < b ? b : a;
}
