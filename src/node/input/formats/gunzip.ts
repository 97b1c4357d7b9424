import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DovetileError } from '../../../core/base/errors.ts';
import { CHUNK_BYTES } from '../../../core/input/files/origin.ts';

export async function* gunzip(chunks: AsyncIterable<Uint8Array>, name: string): AsyncGenerator<Uint8Array> {
  const source = Readable.from(chunks, { objectMode: false });
  try {
    // An error reaches whoever iterates over the result, so the callback has nothing to do.
    yield* pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith('Z_')) throw error;
    const cause = code === 'Z_BUF_ERROR' ? 'is cut short' : `is damaged (${message})`;
    const text = `${name}: the gzip data ${cause}; compress or download the file again`;
    throw new DovetileError('INPUT_MALFORMED', text, { cause: error });
  }
}
