/** Numbers distinct pairs of whole numbers 0, 1, 2, … in order of first sight. An open-addressed hash table. */
export class PairTable {
  /** Pair n is `pairs[2n]`, `pairs[2n + 1]`. The array is replaced when the table grows. */
  pairs = new Float64Array(0);
  count = 0;
  /** A pair's number plus one, or 0 for a free slot. */
  private slots = new Int32Array(0);
  private mask = 0;

  constructor(expected = 0) {
    this.clear(expected);
  }

  /** Empties the table, at a cost that follows `expected` and not the size it once had. */
  clear(expected: number): void {
    this.count = 0;
    this.resize(expected);
  }

  /** The pair's number. It equals the earlier `count` if the pair is new. */
  number(x: number, y: number): number {
    const { slots, pairs, mask } = this;
    let slot = hashPair(x, y) & mask;
    for (let found = slots[slot]; found !== 0; found = slots[slot]) {
      if (pairs[2 * found - 2] === x && pairs[2 * found - 1] === y) return found - 1;
      slot = (slot + 1) & mask;
    }
    if (4 * this.count > 3 * mask) {
      this.resize(this.count);
      return this.number(x, y);
    }
    pairs[2 * this.count] = x;
    pairs[2 * this.count + 1] = y;
    slots[slot] = ++this.count;
    return this.count - 1;
  }

  /** The pair's number, or −1 if it has none. */
  find(x: number, y: number): number {
    const { slots, pairs, mask } = this;
    for (let slot = hashPair(x, y) & mask; ; slot = (slot + 1) & mask) {
      const found = slots[slot] - 1;
      if (found < 0 || (pairs[2 * found] === x && pairs[2 * found + 1] === y)) return found;
    }
  }

  view(): Float64Array {
    return this.pairs.subarray(0, 2 * this.count);
  }

  private resize(capacity: number): void {
    const size = 1 << (32 - Math.clz32(Math.max(16, 2 * capacity - 1)));
    this.mask = size - 1;
    if (size <= this.slots.length) this.slots.fill(0, 0, size);
    else {
      const pairs = new Float64Array(1.5 * size);
      pairs.set(this.view());
      this.pairs = pairs;
      this.slots = new Int32Array(size);
    }
    for (let n = 0; n < this.count; n++) {
      let slot = hashPair(this.pairs[2 * n], this.pairs[2 * n + 1]) & this.mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & this.mask;
      this.slots[slot] = n + 1;
    }
  }
}

const HIGH_BITS = 2 ** -20;

export const HASH_BITS = 28;

export function hashPair(x: number, y: number): number {
  // Lattice coordinates have more than 32 bits, and on tile corners the low ones are all zero.
  const mixed = Math.imul(x ^ (x * HIGH_BITS), 0x9e3779b1) + Math.imul(y ^ (y * HIGH_BITS), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d) >>> (32 - HASH_BITS);
}
