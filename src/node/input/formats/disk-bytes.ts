import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DovetileError } from '../../../core/base/errors.ts';
import { checkWithin } from '../../../core/input/files/damage.ts';
import type { FileBytes } from '../../../core/input/files/origin.ts';
import { causeOf, isSystemError } from '../../system/system-error.ts';

const WINDOW_BYTES = 1 << 16;

/** An open file. Small reads that follow each other are served from one window. */
export class DiskBytes implements FileBytes {
  readonly size: number;
  private readonly descriptor: number;
  private readonly name: string;
  private window: Uint8Array = new Uint8Array(0);
  private windowStart = 0;

  private constructor(descriptor: number, name: string) {
    this.descriptor = descriptor;
    this.name = name;
    this.size = fstatSync(descriptor).size;
  }

  static open(path: string, name: string): DiskBytes {
    return new DiskBytes(openSync(path, 'r'), name);
  }

  /** Keeps a stream in a temporary file that has no name, so that nothing stays behind however the process ends. */
  static async keep(chunks: AsyncIterable<Uint8Array>, name: string): Promise<DiskBytes> {
    const path = join(tmpdir(), `dovetile-${randomUUID()}`);
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'wx+', 0o600);
      unlinkSync(path);
      for await (const chunk of chunks) writeFileSync(descriptor, chunk);
      return new DiskBytes(descriptor, name);
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      throw explainTemporary(error, name);
    }
  }

  read(offset: number, length: number): Uint8Array {
    checkWithin(this.size, offset, length, this.name);
    if (offset < this.windowStart || offset + length > this.windowStart + this.window.length) {
      this.window = new Uint8Array(Math.min(Math.max(length, WINDOW_BYTES), this.size - offset));
      this.windowStart = offset;
      const bytesRead = readSync(this.descriptor, this.window, 0, this.window.length, offset);
      if (bytesRead < this.window.length) throw new Error('it shrank while it was read');
    }
    return this.window.subarray(offset - this.windowStart, offset - this.windowStart + length);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

export function explainTemporary(error: unknown, name: string): unknown {
  if (!isSystemError(error)) return error;
  const message = `cannot unpack ${name} in ${tmpdir()}: ${causeOf(error)}; set TMPDIR to a folder with room`;
  return new DovetileError('INPUT_UNREADABLE', message, { cause: error });
}
