import { emptyBoxes, widen } from './boxes.ts';

const CELLS = 2 ** 16;
const DIGIT_BITS = 8;
const DIGITS = 1 << DIGIT_BITS;

/** By the curve's state and four bits each of x and y: eight bits of the place along it, and the next state. */
const STEPS = new Uint16Array(1024).map((_, given) => {
  let isSwapped = (given >> 8) & 1;
  let isFlipped = given >> 9;
  let place = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const x = ((given >> (isSwapped ? bit : bit + 4)) & 1) ^ isFlipped;
    const y = ((given >> (isSwapped ? bit + 4 : bit)) & 1) ^ isFlipped;
    place = 4 * place + ((3 * x) ^ y);
    isSwapped ^= 1 - y;
    isFlipped ^= x & (1 - y);
  }
  return place | (isSwapped << 8) | (isFlipped << 9);
});

/** The boxes' numbers, in the order in which a Hilbert curve over them all meets their centres. Linear time. */
export function hilbertOrder(boxes: Float64Array): Int32Array {
  const keys = keysOf(boxes);
  let order: Int32Array = new Int32Array(keys.length);
  let spare: Int32Array = new Int32Array(keys.length);
  for (let n = 0; n < order.length; n++) order[n] = n;
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    sortByDigit(keys, shift, order, spare);
    [order, spare] = [spare, order];
  }
  return order;
}

function keysOf(boxes: Float64Array): Int32Array {
  const all = emptyBoxes(1);
  // An empty box has no centre, and widens nothing.
  for (let i = 0; i < boxes.length; i += 4) widen(all, 0, boxes[i] + boxes[i + 2], boxes[i + 1] + boxes[i + 3]);
  const scale = (CELLS - 1) / Math.max(all[2] - all[0], all[3] - all[1]);
  const keys = new Int32Array(boxes.length / 4);
  for (let n = 0; n < keys.length; n++) {
    const x = ((boxes[4 * n] + boxes[4 * n + 2] - all[0]) * scale) | 0;
    const y = ((boxes[4 * n + 1] + boxes[4 * n + 3] - all[1]) * scale) | 0;
    let key = 0;
    for (let shift = 12, step = 0; shift >= 0; shift -= 4) {
      step = STEPS[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)];
      key = (key << 8) | (step & 0xff);
    }
    keys[n] = key;
  }
  return keys;
}

function sortByDigit(keys: Int32Array, shift: number, from: Int32Array, to: Int32Array): void {
  const starts = new Int32Array(DIGITS + 1);
  for (let n = 0; n < keys.length; n++) starts[((keys[n] >>> shift) & (DIGITS - 1)) + 1]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  for (let n = 0; n < from.length; n++) to[starts[(keys[from[n]] >>> shift) & (DIGITS - 1)]++] = from[n];
}
