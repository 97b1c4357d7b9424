import { createHash } from 'node:crypto';
import { FloatList, IntList } from '../geometry/lists.ts';

/** 128 bits of SHA-256 stand for a tile's bytes. */
const DIGEST_WORDS = 4;

/** Remembers where each distinct tile is stored, without keeping the tile: an open-addressed table of digests. */
export class ContentIndex {
  private readonly digests = new IntList();
  private readonly offsets = new FloatList();
  /** One more than a content's number, or 0 where the slot is free. */
  private slots = new Int32Array(1024);

  get size(): number {
    return this.offsets.length;
  }

  /** The offset of these bytes if they are known. Otherwise `newOffset`, which is remembered for them. */
  offsetOf(bytes: Uint8Array, newOffset: number): number {
    const digest = createHash('sha256').update(bytes).digest();
    for (let word = 0; word < DIGEST_WORDS; word++) this.digests.push(digest.readInt32LE(4 * word));
    const slot = this.slotOf(this.size);
    if (this.slots[slot] > 0) {
      this.digests.length -= DIGEST_WORDS;
      return this.offsets.data[this.slots[slot] - 1];
    }
    this.offsets.push(newOffset);
    this.slots[slot] = this.size;
    if (2 * this.size > this.slots.length) this.grow();
    return newOffset;
  }

  /** The slot that holds this content's digest, or the free one where it belongs. */
  private slotOf(content: number): number {
    const mask = this.slots.length - 1;
    let slot = this.digests.data[DIGEST_WORDS * content] & mask;
    while (this.slots[slot] > 0 && !this.areEqual(this.slots[slot] - 1, content)) slot = (slot + 1) & mask;
    return slot;
  }

  private areEqual(first: number, second: number): boolean {
    const { data } = this.digests;
    for (let word = 0; word < DIGEST_WORDS; word++) {
      if (data[DIGEST_WORDS * first + word] !== data[DIGEST_WORDS * second + word]) return false;
    }
    return true;
  }

  private grow(): void {
    this.slots = new Int32Array(2 * this.slots.length);
    for (let content = 0; content < this.size; content++) this.slots[this.slotOf(content)] = content + 1;
  }
}
