import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import type { Context } from 'hono';
import { parseAccept } from 'hono/utils/accept';
import type { Stored } from '../archive/read/open-tileset.ts';

const gzip = promisify(zlib.gzip);
const gunzip = promisify(zlib.gunzip);
const brotliCompress = promisify(zlib.brotliCompress);
const DECOMPRESSORS = { gzip: gunzip, zlib: promisify(zlib.inflate), brotli: promisify(zlib.brotliDecompress) };

/** On tiles, 4 is no smaller than gzip, 6 to 9 save little more, and 10 takes twenty times as long. */
const BROTLI_QUALITY = 5;

/** What content is kept in. A client that takes neither is rare, and gets the gzip unpacked. */
export type Encoding = 'gzip' | 'br';

/** Content that is ready to be sent. */
export interface Body {
  encoding: Encoding;
  bytes: Uint8Array<ArrayBuffer>;
  /** Of the content before compression, whose bytes differ from one version of Node to another. */
  digest: string;
}

const ENCODINGS = {
  gzip: { storedAs: 'gzip', compress: (plain: Uint8Array) => gzip(plain), tagEnding: 'gz' },
  br: { storedAs: 'brotli', compress: brotli, tagEnding: 'br' },
};

/** Bytes that are stored in the `encoding` are kept as they are. Others are compressed off the main thread. */
export async function bodyOf({ bytes, compression }: Stored, encoding: Encoding): Promise<Body> {
  const { storedAs, compress } = ENCODINGS[encoding];
  const plain = compression === 'none' ? bytes : await DECOMPRESSORS[compression](bytes);
  return {
    encoding,
    // A copy, since zlib's result may be a small view that keeps a large buffer alive.
    bytes: new Uint8Array(compression === storedAs ? bytes : await compress(plain)),
    digest: createHash('sha256').update(plain).digest('base64url').slice(0, 22),
  };
}

function brotli(plain: Uint8Array): Promise<Uint8Array> {
  const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_SIZE_HINT } = zlib.constants;
  const params = { [BROTLI_PARAM_QUALITY]: BROTLI_QUALITY, [BROTLI_PARAM_SIZE_HINT]: plain.length };
  return brotliCompress(plain, { params });
}

/** The encoding of the body that `send` needs for this request. */
export function encodingFor(c: Context): Encoding {
  return preferredBy(c) ?? 'gzip';
}

/** Answers in the encoding that the client prefers, or with 304 if it has the content already. */
export async function send(c: Context, body: Body, type: string, more: Record<string, string>): Promise<Response> {
  const isCompressed = preferredBy(c) !== undefined;
  // A strong tag would promise the same compressed bytes from every server.
  const etag = isCompressed ? `W/"${body.digest}.${ENCODINGS[body.encoding].tagEnding}"` : `"${body.digest}"`;
  const headers = { Vary: 'Accept-Encoding', ...more, ETag: etag };
  if (matches(c.req.header('If-None-Match'), etag)) return c.body(null, 304, headers);

  const bytes = isCompressed ? body.bytes : await gunzip(body.bytes);
  return c.body(bytes, 200, {
    ...headers,
    ...(isCompressed && { 'Content-Encoding': body.encoding }),
    'Content-Type': type,
    'Content-Length': `${bytes.length}`,
  });
}

/**
 * By RFC 9110, 12.5.3, except that a client that sends no header gets no compression, which is what curl expects.
 * Brotli wins a tie, but goes only to a client that names it: one that sends `*` may not know it.
 */
function preferredBy(c: Context): Encoding | undefined {
  const codings = parseAccept(c.req.header('Accept-Encoding')?.toLowerCase() ?? '');
  const weightOf = (name: string): number | undefined => codings.find(({ type }) => type === name)?.q;
  const [ofBrotli, ofGzip] = [weightOf('br') ?? 0, weightOf('gzip') ?? weightOf('x-gzip') ?? weightOf('*') ?? 0];
  const best = Math.max(ofBrotli, ofGzip);
  if (!(best > 0 && best >= (weightOf('identity') ?? 0))) return undefined;
  return ofBrotli === best ? 'br' : 'gzip';
}

/** Weak comparison, as proxies weaken the tags of what they recompress. */
function matches(ifNoneMatch: string | undefined, etag: string): boolean {
  const opaque = (tag: string): string => tag.trim().replace(/^W\//, '');
  return !!ifNoneMatch?.split(',').some((tag) => ['*', opaque(etag)].includes(opaque(tag)));
}
