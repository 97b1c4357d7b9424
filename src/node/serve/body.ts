import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import type { Context } from 'hono';
import { parseAccept } from 'hono/utils/accept';
import type { Stored } from '../archive/read/open-tileset.ts';

const gzip = promisify(zlib.gzip);
const gunzip = promisify(zlib.gunzip);
const DECOMPRESSORS = { gzip: gunzip, zlib: promisify(zlib.inflate), brotli: promisify(zlib.brotliDecompress) };

/** Content that is ready to be sent. It is kept gzipped, as nearly every client takes it so. */
export interface Body {
  gzipped: Uint8Array<ArrayBuffer>;
  /** Of the content before gzip, whose bytes differ from one version of Node to another. */
  digest: string;
}

export async function bodyOf({ bytes, compression }: Stored): Promise<Body> {
  const plain = compression === 'none' ? bytes : await DECOMPRESSORS[compression](bytes);
  // A copy, since zlib's result may be a small view that keeps a large buffer alive.
  const gzipped = new Uint8Array(compression === 'gzip' ? bytes : await gzip(plain));
  return { gzipped, digest: createHash('sha256').update(plain).digest('base64url').slice(0, 22) };
}

/** Answers in the encoding that the client accepts, or with 304 if it has the content already. */
export async function send(c: Context, body: Body, type: string, more: Record<string, string>): Promise<Response> {
  const isGzipped = acceptsGzip(c.req.header('Accept-Encoding'));
  // A strong tag would promise the same bytes of gzip from every server.
  const etag = isGzipped ? `W/"${body.digest}.gz"` : `"${body.digest}"`;
  const headers = { Vary: 'Accept-Encoding', ...more, ETag: etag };
  if (matches(c.req.header('If-None-Match'), etag)) return c.body(null, 304, headers);

  const bytes = isGzipped ? body.gzipped : await gunzip(body.gzipped);
  return c.body(bytes, 200, {
    ...headers,
    ...(isGzipped && { 'Content-Encoding': 'gzip' }),
    'Content-Type': type,
    'Content-Length': `${bytes.length}`,
  });
}

/** By RFC 9110, 12.5.3, except that a client that sends no header gets no gzip, which is what curl expects. */
function acceptsGzip(header = ''): boolean {
  const codings = parseAccept(header.toLowerCase());
  const weightOf = (name: string): number | undefined => codings.find(({ type }) => type === name)?.q;
  const weight = weightOf('gzip') ?? weightOf('x-gzip') ?? weightOf('*') ?? 0;
  return weight > 0 && weight >= (weightOf('identity') ?? 0);
}

/** Weak comparison, as proxies weaken the tags of what they recompress. */
function matches(ifNoneMatch: string | undefined, etag: string): boolean {
  const opaque = (tag: string): string => tag.trim().replace(/^W\//, '');
  return !!ifNoneMatch?.split(',').some((tag) => ['*', opaque(etag)].includes(opaque(tag)));
}
