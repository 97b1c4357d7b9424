import { emptyBoxes, widen } from '../../base/boxes.ts';
import type { FloatList } from '../../base/lists.ts';
import { side } from '../../base/predicates.ts';
import type { Footprint } from './footprint.ts';
import { TOUCHING } from './touching.ts';

const FEW_POINTS = 16;

/**
 * Appends those of the points that are needed to tell whether a shortcut of the footprint's chains sweeps over any.
 * At a shallow zoom a coast has whole cities within its tolerance, and this keeps little more than their outlines.
 *
 *       ╲   •───────•       If no chain enters a box, only a chord can part the points in it. Each side that
 *        ╲  │ ·  ·  │       has a point then has a corner of their hull, so the points inside four others can
 *      ───╲─┼───────┼──     go. Boxes are halved until they are clear. The points are reordered.
 *          ╲•───────•
 */
export function outermostPoints(xy: Float64Array, footprint: Footprint, kept: FloatList): void {
  const box = emptyBoxes(1);
  for (let i = 0; i < xy.length; i += 2) widen(box, 0, xy[i], xy[i + 1]);
  const axis = box[2] - box[0] >= box[3] - box[1] ? 0 : 1;
  if (xy.length <= 2 * FEW_POINTS) kept.append(xy);
  else if (box[axis] === box[axis + 2]) kept.pushPair(xy[0], xy[1]);
  else if (!footprint.meetsBox(box, 0, TOUCHING)) keepOutsideCorners(xy, kept);
  else {
    const middle = part(xy, axis, (box[axis] + box[axis + 2]) / 2);
    outermostPoints(xy.subarray(0, middle), footprint, kept);
    outermostPoints(xy.subarray(middle), footprint, kept);
  }
}

/** Moves the points below a value to the front, and returns where they end. */
function part(xy: Float64Array, axis: number, value: number): number {
  let end = 0;
  for (let i = 0; i < xy.length; i += 2) {
    if (xy[i + axis] >= value) continue;
    for (let k = 0; k < 2; k++, end++) {
      const other = xy[end];
      xy[end] = xy[i + k];
      xy[i + k] = other;
    }
  }
  return end;
}

function keepOutsideCorners(xy: Float64Array, kept: FloatList): void {
  const farthestAlong = (dx: number, dy: number): number => {
    let best = 0;
    for (let i = 2; i < xy.length; i += 2) if (dx * (xy[i] - xy[best]) + dy * (xy[i + 1] - xy[best + 1]) > 0) best = i;
    return best;
  };
  const corners = [farthestAlong(-1, -1), farthestAlong(1, -1), farthestAlong(1, 1), farthestAlong(-1, 1)];
  for (let i = 0; i < xy.length; i += 2) {
    const isInside = corners.every((a, n) => {
      const b = corners[(n + 1) % 4];
      return side(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[i], xy[i + 1]) > 0;
    });
    if (!isInside) kept.pushPair(xy[i], xy[i + 1]);
  }
}
