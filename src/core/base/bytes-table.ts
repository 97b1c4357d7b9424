import { IntList } from './lists.ts';

/** Numbers distinct strings of bytes 0, 1, 2, … in order of first sight, and stores each once. */
export class BytesTable {
  /** Entry n has the bytes from `bytes[starts[n]]` up to `bytes[starts[n + 1]]`. */
  readonly starts = new IntList();
  bytes = new Uint8Array(256);
  private readonly hashes = new IntList();
  /** An entry's number plus one, or 0 for a free slot. */
  private slots = new Int32Array(64);

  constructor() {
    this.starts.push(0);
  }

  /** The number of the string `given[from..to)`. */
  number(given: Uint8Array, from: number, to: number): number {
    // FNV-1a
    let hash = 0x811c9dc5;
    for (let i = from; i < to; i++) hash = Math.imul(hash ^ given[i], 0x01000193);
    hash ^= hash >>> 15;
    const mask = this.slots.length - 1;
    let slot = hash & mask;
    for (; this.slots[slot] !== 0; slot = (slot + 1) & mask) {
      const entry = this.slots[slot] - 1;
      if (this.hashes.data[entry] === hash && this.equals(entry, given, from, to)) return entry;
    }
    this.store(given, from, to);
    this.hashes.push(hash);
    this.slots[slot] = this.hashes.length;
    if (2 * this.hashes.length > mask) this.grow();
    return this.hashes.length - 1;
  }

  /** The numbers of another table's entries. */
  numberAll(bytes: Uint8Array, starts: Int32Array): Int32Array {
    const numbers = new Int32Array(starts.length - 1);
    for (let n = 0; n < numbers.length; n++) numbers[n] = this.number(bytes, starts[n], starts[n + 1]);
    return numbers;
  }

  view(): Uint8Array {
    return this.bytes.subarray(0, this.starts.data[this.starts.length - 1]);
  }

  private equals(entry: number, given: Uint8Array, from: number, to: number): boolean {
    const start = this.starts.data[entry];
    if (this.starts.data[entry + 1] - start !== to - from) return false;
    for (let i = 0; i < to - from; i++) if (this.bytes[start + i] !== given[from + i]) return false;
    return true;
  }

  private store(given: Uint8Array, from: number, to: number): void {
    let end = this.starts.data[this.starts.length - 1];
    if (end + to - from > this.bytes.length) {
      const grown = new Uint8Array(2 * (end + to - from));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    for (let i = from; i < to; i++) this.bytes[end++] = given[i];
    this.starts.push(end);
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    const mask = this.slots.length - 1;
    for (let entry = 0; entry < this.hashes.length; entry++) {
      let slot = this.hashes.data[entry] & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = entry + 1;
    }
  }
}
