const SLAB_LENGTH = 2 ** 14;

let slab = new Int32Array(0);
let used = 0;

/** A new array of zeros. A chain needs some thirty and most chains are short, so short arrays share an allocation. */
export function zeros(length: number): Int32Array {
  if (length > SLAB_LENGTH / 8) return new Int32Array(length);
  if (used + length > slab.length) {
    slab = new Int32Array(SLAB_LENGTH);
    used = 0;
  }
  used += length;
  return slab.subarray(used - length, used);
}
