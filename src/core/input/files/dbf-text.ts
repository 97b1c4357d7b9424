// Which code page the text of a Shapefile's table is in.

import { DbfTable, type DecodeText, languageDriverOf } from '../../source/formats/dbf.ts';
import type { ByteSource } from '../../source/formats/raw-layer.ts';
import { textOf, utf8TextOf } from './bytes.ts';
import type { Platform } from './platform.ts';
import type { ReaderContext } from './readers.ts';
import { isUtf8Name, notUtf8 } from './text.ts';

/** The code pages that a dBASE header's language driver stands for. */
const DRIVERS_BY_CODE_PAGE: Record<string, number[]> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  737: [0x6a, 0x86],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64, 0x87],
  857: [0x6b, 0x88],
  860: [0x24],
  861: [0x67],
  863: [0x1c, 0x6c],
  865: [0x08, 0x17, 0x66],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x03, 0x57, 0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1255: [0x7d],
  1256: [0x7e],
  1257: [0xcc],
  macroman: [0x04],
  maccyrillic: [0x96],
  maccenteuro: [0x97],
  macgreek: [0x98],
};

/** So many bytes beyond ASCII are never valid UTF-8 by chance. */
const SURE_BYTES = 200;
/** In an East Asian code page, fewer than these may be. */
const CHANCE_BYTES = 12;

/** By `--encoding`, or else by the `.cpg`, or else by the table's header. The last two yield to text that is UTF-8. */
export function decoderOf(
  dbf: ByteSource,
  cpg: string | undefined,
  context: ReaderContext,
  platform: Platform,
): DecodeText {
  const { encoding: given } = context.options;
  const stated = given ?? encodingInCpg(cpg, context, platform);
  const driver = languageDriverOf(dbf);
  const codePage =
    stated ?? Object.keys(DRIVERS_BY_CODE_PAGE).find((key) => DRIVERS_BY_CODE_PAGE[key].includes(driver));
  if (!codePage || isUtf8Name(codePage)) return utf8Decoder(stated !== undefined);

  const { decode } = platform.codePages();
  const legacy: DecodeText = (bytes) => decode(bytes, codePage);
  const utf8First: DecodeText = (bytes) => utf8TextOf(bytes) ?? legacy(bytes);
  // Many programs write the driver for 1252 above any text. Real text in that code page is almost never valid UTF-8.
  if (!stated && codePage === '1252') return utf8First;
  const isEastAsian = decode(Uint8Array.of(0xb0, 0xa1, 0x88, 0xa1), codePage).length < 4;
  if (countUtf8Bytes(dbf) <= (isEastAsian ? CHANCE_BYTES : 0)) return legacy;
  if (given) {
    context.warn(`the text looks like UTF-8, but is read as ${given}; if it is garbled, leave out --encoding`);
    return legacy;
  }
  const claim = `${stated ? 'the .cpg' : 'the header of the .dbf'} says ${codePage}`;
  context.warn(`the text is read as UTF-8, which it is, though ${claim}; to read it so, add --encoding ${codePage}`);
  return utf8First;
}

/** A .cpg holds a name such as "UTF-8", "1252", "ANSI 1251", "OEM 866" or "88591". */
function encodingInCpg(text: string | undefined, { leaveOut }: ReaderContext, platform: Platform): string | undefined {
  if (!text || /^system$/i.test(text)) return undefined;
  const name = text.replace(/^(ANSI|OEM) */i, '').replace(/^8859[-_]?/, 'iso-8859-');
  if (name === '65001' || isUtf8Name(name)) return 'utf-8';
  if (platform.codePages().has(name)) return name;
  const cause = `its .cpg names the unknown code page ${JSON.stringify(text.slice(0, 40))}`;
  leaveOut(`${cause}, and is passed over; name the right one with --encoding`);
  return undefined;
}

function utf8Decoder(isStated: boolean): DecodeText {
  return (bytes) => {
    const text = utf8TextOf(bytes);
    if (text !== undefined) return text;
    // A text that was cut to the field's width may end within a letter.
    const whole = new TextDecoder().decode(bytes, { stream: true });
    if (isStated && !whole.includes('\ufffd')) return whole;
    throw notUtf8(textOf(bytes));
  };
}

/** How many bytes beyond ASCII the first texts have, or 0 if one of them is not UTF-8. */
function countUtf8Bytes(dbf: ByteSource): number {
  let count = 0;
  for (const text of new DbfTable(dbf, () => '').texts()) {
    if (text.every((byte) => byte < 0x80)) continue;
    if (utf8TextOf(text) === undefined) return 0;
    count += text.filter((byte) => byte >= 0x80).length;
    if (count >= SURE_BYTES) break;
  }
  return count;
}
