import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DovetileError } from '../errors.ts';
import { causeOf, isSystemError } from './system-error.ts';

/** Large enough to cost few calls, and small enough to parse between two turns of the event loop. */
const CHUNK_BYTES = 1 << 19;

/** The size of an input file on disk, which is 0 for a pipe. Throws if there is no such file. */
export async function inputBytes(path: string): Promise<number> {
  const stats = await stat(path).catch((error) => {
    throw explain(error, path);
  });
  if (stats.isDirectory()) throw new DovetileError('INPUT_UNREADABLE', `${path} is a folder; name the files in it`);
  return stats.size;
}

/** The content of a file or pipe, gunzipped if it starts as gzip does. `onRead` is told of the bytes taken from disk. */
export async function* fileChunks(path: string, onRead: (bytes: number) => void): AsyncIterable<Uint8Array> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  try {
    const chunks: AsyncIterator<Buffer> = file[Symbol.asyncIterator]();
    const first = await chunks.next();
    const raw = (async function* () {
      for (let next = first; !next.done; next = await chunks.next()) {
        onRead(next.value.length);
        yield next.value;
      }
    })();
    // A pipe may deliver a single byte at first, and no text starts with this one.
    yield* first.value?.[0] === 0x1f ? gunzip(raw) : raw;
  } catch (error) {
    throw explain(error, path);
  } finally {
    file.destroy();
  }
}

function gunzip(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const source = Readable.from(chunks, { objectMode: false });
  // An error reaches whoever iterates over the result, so the callback has nothing to do.
  return pipeline(source, createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
}

function explain(error: unknown, path: string): unknown {
  if (isSystemError(error)) {
    const remedy = error.code === 'EACCES' ? 'check its permissions' : 'check the path';
    return new DovetileError('INPUT_UNREADABLE', `cannot read ${path}: ${causeOf(error)}; ${remedy}`, { cause: error });
  }
  const { code, message } = error as NodeJS.ErrnoException;
  if (!code?.startsWith('Z_')) return error;
  const cause = code === 'Z_BUF_ERROR' ? 'is cut short' : `is damaged (${message})`;
  const text = `${path}: the gzip data ${cause}; compress or download the file again`;
  return new DovetileError('INPUT_MALFORMED', text, { cause: error });
}
