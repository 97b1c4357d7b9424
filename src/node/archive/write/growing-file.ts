import { closeSync, fsyncSync, openSync, readSync, writeSync } from 'node:fs';

const BATCH_BYTES = 1 << 20;

/** A new file that is written from start to end in large batches. */
export class GrowingFile {
  /** Counts what waits in the batch. */
  length: number;
  private readonly file: number;
  private readonly batch = new Uint8Array(BATCH_BYTES);
  private batchLength = 0;

  /** `reservedBytes` are left at the start, for `writeAt` to fill. */
  constructor(path: string, reservedBytes = 0) {
    this.file = openSync(path, 'wx+');
    this.length = reservedBytes;
  }

  append(bytes: Uint8Array): void {
    if (this.batchLength + bytes.length > BATCH_BYTES) this.flush();
    if (bytes.length > BATCH_BYTES) this.writeAt(this.length, bytes);
    else {
      this.batch.set(bytes, this.batchLength);
      this.batchLength += bytes.length;
    }
    this.length += bytes.length;
  }

  /** One call may write only a part, as it does just before the disk is full. */
  writeAt(offset: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.file, bytes, done, bytes.length - done, offset + done);
    }
  }

  /** The file from its start. Each part is overwritten by the next. */
  *parts(): Generator<Uint8Array> {
    this.flush();
    for (let offset = 0; ; ) {
      const count = readSync(this.file, this.batch, 0, BATCH_BYTES, offset);
      if (count === 0) return;
      yield this.batch.subarray(0, count);
      offset += count;
    }
  }

  /** Some file systems report a full disk only now. */
  sync(): void {
    this.flush();
    fsyncSync(this.file);
  }

  close(): void {
    closeSync(this.file);
  }

  private flush(): void {
    this.writeAt(this.length - this.batchLength, this.batch.subarray(0, this.batchLength));
    this.batchLength = 0;
  }
}
