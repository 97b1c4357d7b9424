import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { refuse } from '../../../core/base/option-kinds.ts';
import { Refusal } from '../../../core/source/formats/raw-layer.ts';
import type { InputFile } from './input-file.ts';

const require = createRequire(import.meta.url);

/** TextDecoder lacks the DOS code pages of dBASE tables, and in Node 20 takes windows-1252 for Latin-1. */
export function iconv(): typeof Iconv {
  return require('iconv-lite');
}

export function checkEncoding(encoding: string): void {
  const isKnown: boolean = iconv().encodingExists(encoding);
  if (!isKnown) refuse('the encoding', encoding, 'a code page such as windows-1252, cp850, shift_jis or gbk');
}

/** The Unicode form that text shows by its byte-order mark, or by the zeros of its first letters. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (start.startsWith('efbbbf')) return 'utf-8';
  if (/^(fffe0000|(?!00)..000000)/.test(start)) return 'utf-32le';
  if (/^(0000feff|000000(?!00))/.test(start)) return 'utf-32be';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00))/.test(start)) return 'utf-16be';
  return undefined;
}

/** The encoding of a text file, by its mark or else as given, unless that is UTF-8. */
export function foreignEncoding(file: InputFile, given: string | undefined): string | undefined {
  const actual = markedEncoding(file.head) ?? given;
  return actual && !isUtf8Name(actual) ? actual : undefined;
}

/** A text file in UTF-8. If neither a mark nor `encoding` says otherwise, its bytes are passed on unchecked. */
export async function* utf8Chunks(file: InputFile, encoding: string | undefined): AsyncGenerator<Uint8Array> {
  const actual = foreignEncoding(file, encoding);
  if (!actual) return yield* file.chunks();
  const decoder = iconv().getDecoder(actual as Iconv.Encoding);
  const encoder = iconv().getEncoder('utf8');
  for await (const chunk of file.chunks()) yield encoder.write(decoder.write(Buffer.from(chunk)));
  yield encoder.write(decoder.end() ?? '');
}

/** The same bytes, not a copy. */
export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isUtf8Name(encoding: string): boolean {
  return /^utf-?8$/i.test(encoding);
}

/** Passes chunks on, and refuses the first that is not UTF-8. */
export async function* checkUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  const countLines = (text: string): number => text.split('\n').length - 1;
  let line = 1;
  for await (const chunk of chunks) {
    try {
      line += countLines(decoder.decode(chunk, { stream: true }));
    } catch {
      const text = Buffer.from(chunk).toString();
      throw notUtf8(text, line + countLines(text.slice(0, text.indexOf('\ufffd'))));
    }
    yield chunk;
  }
}

/** `text` has replacement characters where it could not be decoded. */
export function notUtf8(text: string, line?: number): Refusal {
  const at = text.indexOf('\ufffd');
  const near = text.slice(Math.max(0, at - 20), at + 20).replace(/[\s\p{Cc}]+/gu, ' ');
  const remedy = 'name its code page with --encoding, as in --encoding windows-1252';
  return new Refusal(`the text near "${near}" is not UTF-8; ${remedy}`, line);
}
