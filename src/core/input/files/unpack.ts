import { DovetileError } from '../../base/errors.ts';
import { maxUnpackedBytes, UNPACKED_LIMIT } from '../../source/geojson/limits.ts';

/** Counts all that one input unpacks to, through however many wrappers, against the size it came in. */
export class UnpackBudget {
  private packedBytes = 0;
  private unpackedBytes = 0;

  /** A stream tells how much of it has been read, not its size, so that a large bomb is refused as soon as a small. */
  notePacked(bytes: number): void {
    this.packedBytes = Math.max(this.packedBytes, bytes);
  }

  spend(bytes: number, name: string): void {
    this.unpackedBytes += bytes;
    if (this.unpackedBytes <= maxUnpackedBytes(this.packedBytes)) return;
    const message = `${name} unpacks to more than ${UNPACKED_LIMIT}; if it is sound, unpack it first`;
    throw new DovetileError('INPUT_MALFORMED', message);
  }

  /** Passes on what is being unpacked, and counts it. */
  async *spendOn(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.spend(chunk.length, name);
      yield chunk;
    }
  }
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}
