import { hash } from 'node:crypto';

/** 128 bits of SHA-256 stand for a tile's bytes. */
const DIGEST_WORDS = 4;
/** Two generations of this many take 17 MB. */
const GENERATION_CONTENTS = 2 ** 18;

/**
 * Remembers where distinct tiles are stored, without keeping them, and in bounded memory. A content is known for at
 * least as long as no more than a generation of others has been seen since it was last seen. One that is forgotten is
 * stored again, which costs only room. Asking for the same content twice in a row changes nothing, so the answers do
 * not depend on how equal neighbours are split into runs.
 */
export class ContentIndex {
  /** How many contents were new, and so had to be stored. */
  size = 0;
  private readonly digest = new Int32Array(DIGEST_WORDS);
  private young: Generation;
  private old: Generation;

  constructor(generationContents = GENERATION_CONTENTS) {
    this.young = new Generation(generationContents);
    this.old = new Generation(generationContents);
  }

  /** The offset of these bytes if they are known. Otherwise `newOffset`, which is remembered for them. */
  offsetOf(bytes: Uint8Array, newOffset: number): number {
    const digest = this.digestOf(bytes);
    const recent = this.young.find(digest);
    if (recent !== undefined) return recent;
    const earlier = this.old.find(digest);
    if (earlier === undefined) this.size++;
    if (this.young.isFull) {
      [this.young, this.old] = [this.old, this.young];
      this.young.clear();
    }
    this.young.add(digest, earlier ?? newOffset);
    return earlier ?? newOffset;
  }

  /** Text is much cheaper for Node to return than a buffer. */
  private digestOf(bytes: Uint8Array): Int32Array {
    const text = hash('sha256', bytes, 'binary');
    for (let at = 0; at < 4 * DIGEST_WORDS; at++) {
      this.digest[at >> 2] = (this.digest[at >> 2] << 8) | text.charCodeAt(at);
    }
    return this.digest;
  }
}

/** An open-addressed table from digests to offsets. */
class Generation {
  private readonly digests: Int32Array;
  private readonly offsets: Float64Array;
  /** One more than a content's number, or 0 where the slot is free. */
  private readonly slots: Int32Array;
  private count = 0;

  /** `capacity` is a power of two. */
  constructor(capacity: number) {
    this.digests = new Int32Array(DIGEST_WORDS * capacity);
    this.offsets = new Float64Array(capacity);
    this.slots = new Int32Array(2 * capacity);
  }

  get isFull(): boolean {
    return this.count === this.offsets.length;
  }

  find(digest: Int32Array): number | undefined {
    const held = this.slots[this.slotOf(digest)];
    return held > 0 ? this.offsets[held - 1] : undefined;
  }

  add(digest: Int32Array, offset: number): void {
    const slot = this.slotOf(digest);
    this.digests.set(digest, DIGEST_WORDS * this.count);
    this.offsets[this.count] = offset;
    this.slots[slot] = ++this.count;
  }

  clear(): void {
    this.slots.fill(0);
    this.count = 0;
  }

  /** The slot that holds this digest, or the free one where it belongs. */
  private slotOf(digest: Int32Array): number {
    const mask = this.slots.length - 1;
    let slot = digest[0] & mask;
    while (this.slots[slot] > 0 && !this.holds(this.slots[slot] - 1, digest)) slot = (slot + 1) & mask;
    return slot;
  }

  private holds(content: number, digest: Int32Array): boolean {
    for (let word = 0; word < DIGEST_WORDS; word++) {
      if (this.digests[DIGEST_WORDS * content + word] !== digest[word]) return false;
    }
    return true;
  }
}
