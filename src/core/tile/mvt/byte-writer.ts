/** Of a number up to 2⁵³. */
export const MOST_VARINT_BYTES = 8;

/**
 * Writes protocol buffers. Most of a tile is varints, so room is checked once for many of them, and the short ones
 * take no branch that depends on their length.
 */
export class ByteWriter {
  bytes = new Uint8Array(1024);
  length = 0;

  /** Makes room for `count` more bytes. All other methods count on that. */
  reserve(count: number): void {
    if (this.length + count + MOST_VARINT_BYTES <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + count + MOST_VARINT_BYTES));
    grown.set(this.bytes.subarray(0, this.length));
    this.bytes = grown;
  }

  /** For a number below 2³¹. */
  varint(value: number): void {
    this.length = putVarint(this.bytes, this.length, value);
  }

  longVarint(value: number): void {
    let rest = value;
    for (; rest > 0x7f; rest = Math.floor(rest / 0x80)) this.bytes[this.length++] = (rest & 0x7f) | 0x80;
    this.bytes[this.length++] = rest;
  }

  /** Writes `from[start..end)` after its length, and makes room for both. */
  delimited(key: number, from: Uint8Array, start: number, end: number): void {
    this.reserve(end - start + MOST_VARINT_BYTES);
    const { bytes } = this;
    bytes[this.length] = key;
    let at = putVarint(bytes, this.length + 1, end - start);
    for (let i = start; i < end; i++) bytes[at++] = from[i];
    this.length = at;
  }

  /** Starts a message, and returns a mark for `close`. A good guess at its length saves moving it there. */
  open(key: number, guess: number): number {
    this.bytes[this.length] = key;
    this.bytes[this.length + 1] = varintBytes(guess);
    const mark = this.length + 1;
    this.length = mark + varintBytes(guess);
    return mark;
  }

  close(mark: number): void {
    const { bytes } = this;
    const start = mark + bytes[mark];
    const size = this.length - start;
    const dueStart = mark + varintBytes(size);
    if (dueStart !== start) bytes.copyWithin(dueStart, start, this.length);
    this.length = dueStart + size;
    putLongerVarint(bytes, mark, size);
  }
}

/** Writes a number below 2³¹, and returns where it ends. It may spoil the byte after that. */
export function putVarint(bytes: Uint8Array, at: number, value: number): number {
  if (value > 0x3fff) return putLongerVarint(bytes, at, value);
  const goesOn = (0x7f - value) >>> 31;
  bytes[at] = (value & 0x7f) | (goesOn << 7);
  bytes[at + 1] = value >> 7;
  return at + 1 + goesOn;
}

function putLongerVarint(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  let rest = value;
  for (; rest > 0x7f; rest >>= 7) bytes[at++] = (rest & 0x7f) | 0x80;
  bytes[at] = rest;
  return at + 1;
}

function varintBytes(value: number): number {
  return ((38 - Math.clz32(value | 1)) / 7) | 0;
}
