// Growable typed arrays. There is a class for each element type, and no shared base, so that the
// engine sees one kind of array at each `push`. `data` is replaced when a list grows.

export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 64) {
    this.data = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  pushPair(first: number, second: number): void {
    if (this.length + 2 > this.data.length) this.reserve(2);
    this.data[this.length++] = first;
    this.data[this.length++] = second;
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
  }

  /** Makes room for `count` more values. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const grown = new Int32Array(Math.max(2 * this.data.length, this.length + count));
    grown.set(this.data);
    this.data = grown;
  }

  /** The values so far, without a copy. */
  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

export class FloatList {
  data: Float64Array;
  length = 0;

  constructor(capacity = 64) {
    this.data = new Float64Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  pushPair(first: number, second: number): void {
    if (this.length + 2 > this.data.length) this.reserve(2);
    this.data[this.length++] = first;
    this.data[this.length++] = second;
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length);
    this.data.set(values, this.length);
    this.length += values.length;
  }

  /** Makes room for `count` more values. */
  reserve(count: number): void {
    if (this.length + count <= this.data.length) return;
    const grown = new Float64Array(Math.max(2 * this.data.length, this.length + count));
    grown.set(this.data);
    this.data = grown;
  }

  /** The values so far, without a copy. */
  view(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
