import { FloatList } from '../geometry/lists.ts';
import { emptyBoxes, widen } from '../geometry/run-boxes.ts';

// A box's place on the curve and its number are sorted as one double.
const SIDE = 1 << 13;
const NUMBERS = 2 ** 27;

/** The numbers of the boxes that are not empty, in the order of their corners along a Hilbert curve. */
export function spatialOrder(boxes: Float64Array): Int32Array {
  const all = emptyBoxes(1);
  for (let at = 0; at < boxes.length; at += 4) if (boxes[at] <= boxes[at + 2]) widen(all, 0, boxes[at], boxes[at + 1]);
  const scale = (SIDE - 1) / (Math.max(all[2] - all[0], all[3] - all[1]) || 1);
  const keys = new FloatList(boxes.length / 4);
  for (let at = 0; at < boxes.length; at += 4) {
    if (boxes[at] > boxes[at + 2]) continue;
    keys.push(placeOf(((boxes[at] - all[0]) * scale) | 0, ((boxes[at + 1] - all[1]) * scale) | 0) * NUMBERS + at / 4);
  }
  const sorted = keys.view().sort();
  const order = new Int32Array(sorted.length);
  for (let n = 0; n < order.length; n++) order[n] = sorted[n] - Math.floor(sorted[n] / NUMBERS) * NUMBERS;
  return order;
}

/** Each quadrant holds the whole curve at half the size, mirrored in the first and the last. */
function placeOf(column: number, row: number): number {
  let place = 0;
  for (let half = SIDE >> 1, x = column, y = row; half > 0; half >>= 1) {
    const isRight = (x & half) !== 0;
    if ((y & half) !== 0) place = 4 * place + (isRight ? 2 : 1);
    else {
      place = 4 * place + (isRight ? 3 : 0);
      const mirroredY = isRight ? ~x : x;
      x = isRight ? ~y : y;
      y = mirroredY;
    }
  }
  return place;
}
