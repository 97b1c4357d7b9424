import { DovetileError } from '../../src/core/base/errors.ts';

/** No text starts with this byte. */
const GZIP_FIRST_BYTE = 0x1f;

type Bytes = Uint8Array<ArrayBuffer>;

/** The content at a URL, gunzipped if it starts as gzip does. Messages call it `name`. */
export async function* urlChunks(url: string, name: string, request: RequestInit): AsyncIterable<Uint8Array> {
  const response = await fetch(url, request).catch((cause) => {
    throw unreadable(name, cause.message, 'check the address, and that another origin allows this page by CORS');
  });
  if (!response.ok) {
    throw unreadable(name, `the server answered ${response.status} ${response.statusText}`.trim(), 'check the address');
  }
  if (response.body) yield* streamChunks(response.body, name);
}

/** The content of a stream, gunzipped if it starts as gzip does. */
export async function* streamChunks(stream: ReadableStream<Bytes>, name: string): AsyncIterable<Uint8Array> {
  const raw = chunksOf(stream, (cause) => unreadable(name, `reading broke off (${cause.message})`, 'try again'));
  try {
    const first = await raw.next();
    if (first.done) return;
    if (first.value[0] === GZIP_FIRST_BYTE) yield* gunzip(first.value, raw, name);
    else {
      yield first.value;
      yield* raw;
    }
  } finally {
    // Not awaited, as it may queue behind a read from a stalled server.
    raw.return();
  }
}

function gunzip(first: Bytes, rest: AsyncIterator<Bytes>, name: string): AsyncIterable<Bytes> {
  const packed = new ReadableStream<BufferSource>({
    start: (controller) => controller.enqueue(first),
    async pull(controller) {
      const { done, value } = await rest.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const message = `${name}: the gzip data is damaged or cut short; compress or download the file again`;
  return chunksOf(packed.pipeThrough(new DecompressionStream('gzip')), (cause) =>
    cause instanceof DovetileError ? cause : new DovetileError('INPUT_MALFORMED', message),
  );
}

/** Safari cannot iterate over a stream. */
async function* chunksOf(stream: ReadableStream<Bytes>, explain: (cause: Error) => Error): AsyncGenerator<Bytes, void> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (cause) {
    throw explain(cause as Error);
  } finally {
    // This ends a download that is no longer wanted. It rejects on a failed stream, whose error is thrown above.
    reader.cancel().catch(() => {});
  }
}

function unreadable(name: string, cause: string, remedy: string): DovetileError {
  return new DovetileError('INPUT_UNREADABLE', `cannot read ${name}: ${cause}; ${remedy}`);
}
