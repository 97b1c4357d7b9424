import type Iconv from 'iconv-lite';
import type { CodePages } from './platform.ts';

/** The library takes only a Buffer, which a browser has from a package. */
export function codePagesOf(
  iconv: typeof Iconv,
  asBuffer: (bytes: Uint8Array) => Parameters<typeof Iconv.decode>[0],
): CodePages {
  return {
    has: (encoding) => iconv.encodingExists(encoding),
    decode: (bytes, encoding) => iconv.decode(asBuffer(bytes), encoding),
    decoderOf(encoding) {
      const decoder = iconv.getDecoder(encoding as Iconv.Encoding);
      return { write: (bytes) => decoder.write(asBuffer(bytes) as never), end: () => decoder.end() };
    },
  };
}
