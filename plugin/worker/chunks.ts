import { DovetileError } from '../../src/core/base/errors.ts';

type Bytes = Uint8Array<ArrayBuffer>;

/** The content at a URL. Messages call it `name`. */
export async function* urlChunks(url: string, name: string, request: RequestInit): AsyncIterable<Uint8Array> {
  const response = await fetch(url, request).catch((cause) => {
    throw unreadable(name, cause.message, 'check the address, and that another origin allows this page by CORS');
  });
  if (!response.ok) {
    throw unreadable(name, `the server answered ${response.status} ${response.statusText}`.trim(), 'check the address');
  }
  if (response.body) yield* streamChunks(response.body, name);
}

export function streamChunks(stream: ReadableStream<Bytes>, name: string): AsyncIterable<Uint8Array> {
  return chunksOf(stream, (cause) => unreadable(name, `reading broke off (${cause.message})`, 'try again'));
}

export function gunzip(chunks: AsyncIterable<Uint8Array>, name: string): AsyncIterable<Uint8Array> {
  const rest = (chunks as AsyncIterable<Bytes>)[Symbol.asyncIterator]();
  const packed = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await rest.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    // Not awaited, as it may queue behind a read from a stalled server.
    cancel: () => void rest.return?.(),
  });
  const message = `${name}: the gzip data is damaged or cut short; compress or download the file again`;
  return chunksOf(packed.pipeThrough(new DecompressionStream('gzip')), (cause) =>
    cause instanceof DovetileError ? cause : new DovetileError('INPUT_MALFORMED', message),
  );
}

/** Safari cannot iterate over a stream. */
export async function* chunksOf(
  stream: ReadableStream<Bytes>,
  explain: (cause: Error) => Error,
): AsyncGenerator<Bytes, void> {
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
