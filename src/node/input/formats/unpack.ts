import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DovetileError } from '../../../core/base/errors.ts';
import { maxUnpackedBytes, UNPACKED_LIMIT } from '../../../core/source/geojson/limits.ts';
import { CHUNK_BYTES } from './origin.ts';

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
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export async function* gunzip(chunks: AsyncIterable<Uint8Array>, name: string, budget: UnpackBudget) {
  const source = Readable.from(chunks, { objectMode: false });
  try {
    // An error reaches whoever iterates over the result, so the callback has nothing to do.
    for await (const chunk of pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => {})) {
      budget.spend(chunk.length, name);
      yield chunk as Uint8Array;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    const cause = code === 'Z_BUF_ERROR' ? 'is cut short' : `is damaged (${message})`;
    const text = `${name}: the gzip data ${cause}; compress or download the file again`;
    throw new DovetileError('INPUT_MALFORMED', text, { cause: error });
  }
}
