import type { IntList } from '../../geometry/lists.ts';
import { squaredDistance } from '../../geometry/predicates.ts';

/**
 * Appends corners of a chain, with both its ends, such that it strays no more than `slack` from the chord between any two
 * that follow each other. It tries a chord a little longer than the last, and cuts that back to its farthest vertex
 * until it fits, so it takes about two passes however dense the chain is.
 */
export function thin(xy: Float64Array, first: number, last: number, slack: number, corners: IntList): void {
  corners.push(first);
  for (let from = first, stride = 8; from < last; ) {
    let to = Math.min(last, from + stride);
    stride += 1 + (stride >> 2);
    for (let cut = strayVertex(xy, from, to, slack); cut !== from; cut = strayVertex(xy, from, to, slack)) {
      stride = 2 + ((5 * (to - from)) >> 3);
      // A cut next to the start would gain little for the pass that found it.
      to = Math.max(cut, from + ((to - from) >> 2));
    }
    corners.push(to);
    from = to;
  }
}

/** A vertex that is over `slack` from the chord, mostly the farthest. If there is none, the first. */
function strayVertex(xy: Float64Array, first: number, last: number, slack: number): number {
  const ax = xy[2 * first];
  const ay = xy[2 * first + 1];
  const dx = xy[2 * last] - ax;
  const dy = xy[2 * last + 1] - ay;
  const squaredLength = dx * dx + dy * dy;
  let widest = slack * Math.sqrt(squaredLength);
  let stray = first;
  for (let v = first + 1; v < last; v++) {
    const x = xy[2 * v] - ax;
    const y = xy[2 * v + 1] - ay;
    const across = Math.abs(dx * y - dy * x);
    const along = dx * x + dy * y;
    if (across > widest) {
      widest = across;
      stray = v;
    } else if (stray === first && (along <= 0 || along >= squaredLength)) {
      if (squaredDistance(0, 0, dx, dy, x, y) > slack * slack) stray = v;
    }
  }
  return stray;
}
