import { ByteBuffer } from 'flatbuffers';

const utf8 = new TextDecoder();

/**
 * A FlatBuffers table whose fields are asked for by number. The library trusts every length and offset, so this adds
 * the checks that keep a damaged buffer from costing more time than a sound one. Ask for each vector once.
 */
export class FlatTable {
  private readonly buffer: ByteBuffer;
  private readonly at: number;
  /** Shared by a buffer's tables. Sound vectors do not overlap, so together they fit in it. */
  private readonly budget: { bytes: number };

  private constructor(buffer: ByteBuffer, pointerAt: number, budget: { bytes: number }) {
    this.buffer = buffer;
    this.at = buffer.__indirect(pointerAt);
    this.budget = budget;
    const vtable = this.at - buffer.readInt32(this.at);
    this.checkWithin(this.at, 4);
    this.checkWithin(vtable, Math.max(4, buffer.readUint16(vtable)));
  }

  static root(bytes: Uint8Array): FlatTable {
    return new FlatTable(new ByteBuffer(bytes), 0, { bytes: bytes.length });
  }

  uint8(field: number): number {
    return this.read(field, 0, (at) => this.buffer.readUint8(at));
  }

  uint16(field: number, absent: number): number {
    return this.read(field, absent, (at) => this.buffer.readUint16(at));
  }

  int32(field: number): number {
    return this.read(field, 0, (at) => this.buffer.readInt32(at));
  }

  uint64(field: number): number {
    return this.read(field, 0, (at) => Number(this.buffer.readUint64(at)));
  }

  text(field: number): string {
    return utf8.decode(this.vector(field, 1));
  }

  vector(field: number, itemBytes: number): Uint8Array {
    const [start, end] = this.span(field, itemBytes);
    return this.buffer.bytes().subarray(start, end);
  }

  table(field: number): FlatTable | undefined {
    return this.read(field, undefined, (at) => new FlatTable(this.buffer, at, this.budget));
  }

  tables(field: number): FlatTable[] {
    const [start, end] = this.span(field, 4);
    return Array.from({ length: (end - start) / 4 }, (_, i) => new FlatTable(this.buffer, start + 4 * i, this.budget));
  }

  private span(field: number, itemBytes: number): [start: number, end: number] {
    const start = this.read(field, 0, (at) => this.buffer.__vector(at));
    const bytes = this.read(field, 0, (at) => this.buffer.__vector_len(at) * itemBytes);
    this.checkWithin(start, bytes);
    this.budget.bytes -= bytes;
    if (this.budget.bytes < 0) throw new Error('the parts of a record overlap');
    return [start, start + bytes];
  }

  private read<T>(field: number, absent: T, readAt: (at: number) => T): T {
    const offset = this.buffer.__offset(this.at, 4 + 2 * field);
    if (offset === 0) return absent;
    this.checkWithin(this.at + offset, 1);
    return readAt(this.at + offset);
  }

  private checkWithin(start: number, bytes: number): void {
    if (start < 0 || bytes < 0 || start + bytes > this.buffer.capacity())
      throw new Error('a record points past its end');
  }
}
