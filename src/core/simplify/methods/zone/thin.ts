import { isBeyond } from './criterion.ts';
import { copyVertex, set, xOf, yOf } from './machine.ts';
import type { f64, i32 } from './numbers.ts';
import { CORNER } from './tables.ts';
import { greater, lesser } from './whole.ts';

/**
 * Replaces the chain by its corners, with both its ends, such that it strays no more than `slack` from the chord between
 * any two that follow each other. Returns the last one's number. It tries a chord a little longer than the last, and cuts
 * that back to its farthest vertex until it fits, so it takes about two passes however dense the chain is.
 */
export function thin(last: i32, slack: f64): i32 {
  let corner = 0;
  for (let from = 0, stride = 8; from < last; ) {
    let to = lesser(last, from + stride);
    stride += 1 + (stride >> 2);
    for (let cut = strayVertex(from, to, slack); cut !== from; cut = strayVertex(from, to, slack)) {
      stride = 2 + ((5 * (to - from)) >> 3);
      // A cut next to the start would gain little for the pass that found it.
      to = greater(cut, from + ((to - from) >> 2));
    }
    set(CORNER, ++corner, to);
    copyVertex(to, corner);
    from = to;
  }
  return corner;
}

/** A vertex that is over `slack` from the chord, mostly the farthest. If there is none, the first. */
function strayVertex(first: i32, last: i32, slack: f64): i32 {
  const ax = xOf(first);
  const ay = yOf(first);
  const dx = xOf(last) - ax;
  const dy = yOf(last) - ay;
  const squaredLength = dx * dx + dy * dy;
  let widest = slack * Math.sqrt(squaredLength);
  let stray = first;
  for (let v = first + 1; v < last; v++) {
    const x = xOf(v) - ax;
    const y = yOf(v) - ay;
    const across = Math.abs(dx * y - dy * x);
    const along = dx * x + dy * y;
    if (across > widest) {
      widest = across;
      stray = v;
    } else if (stray === first) {
      if (along <= 0 ? isBeyond(x, y, slack) : along >= squaredLength && isBeyond(x - dx, y - dy, slack)) stray = v;
    }
  }
  return stray;
}
