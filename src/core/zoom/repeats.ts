import { IntList } from '../base/lists.ts';

/** One cell in about so many is taken for a repeat though it is none. */
const SLOTS_PER_CELL = 16;

/**
 * Tells most of the cells that come only once in a list, by counting their hashes. A byte for each hash stays in the
 * processor's cache, where a table of a long ring's cells does not.
 */
export class Repeats {
  /** By cell. */
  private readonly slots = new IntList();
  /** By slot: 0, 1, or 3 for more. */
  private counts = new Uint8Array(256);

  /** Takes the first `count` cells of `xy`. */
  sift(xy: Float64Array, count: number): void {
    const shift = Math.clz32(SLOTS_PER_CELL * (count + 1));
    const size = 1 << (32 - shift);
    if (this.counts.length < size) this.counts = new Uint8Array(size);
    const { slots } = this;
    const counts = this.counts.fill(0, 0, size);
    slots.length = 0;
    for (let n = 0; n < count; n++) {
      const slot = (Math.imul(xy[2 * n], 0x9e3779b1) + Math.imul(xy[2 * n + 1], 0x85ebca6b)) >>> shift;
      slots.push(slot);
      counts[slot] = ((counts[slot] << 1) | 1) & 3;
    }
  }

  /** False if the n-th cell is known to be the only one at its place. */
  mayRepeat(n: number): boolean {
    return this.counts[this.slots.data[n]] > 1;
  }
}
