import { refuse } from '../../base/option-kinds.ts';
import { Refusal } from '../../source/formats/raw-layer.ts';
import { textOf } from './bytes.ts';
import type { InputFile } from './input-file.ts';
import type { Platform } from './platform.ts';

export function checkEncoding(encoding: string, platform: Platform): void {
  const isKnown = isUtf8Name(encoding) || platform.codePages().has(encoding);
  if (!isKnown) refuse('the encoding', encoding, 'a code page such as windows-1252, cp850, shift_jis or gbk');
}

/** The Unicode form that text shows by its byte-order mark, or by the zeros of its first letters. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const start = Array.from(head.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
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
  const decoder = file.context.platform.codePages().decoderOf(actual);
  const encoder = new TextEncoder();
  let held = '';
  for await (const chunk of file.chunks()) {
    const text = held + decoder.write(chunk);
    // A chunk may end between the two halves of a surrogate pair.
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield encoder.encode(text.slice(0, text.length - held.length));
  }
  yield encoder.encode(held + (decoder.end() ?? ''));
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
      const text = textOf(chunk);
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
