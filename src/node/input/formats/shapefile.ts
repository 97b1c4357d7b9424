import { isUtf8 } from 'node:buffer';
import { listNames } from '../../../core/source/formats/columns.ts';
import { DbfTable, type DecodeText, languageDriverOf } from '../../../core/source/formats/dbf.ts';
import { type RawFeature, type RawLayer, Refusal } from '../../../core/source/formats/raw-layer.ts';
import { readShapes } from '../../../core/source/formats/shp.ts';
import type { InputFile } from './input-file.ts';
import type { ReaderContext } from './readers.ts';
import { iconv, isUtf8Name, notUtf8 } from './text.ts';

/** The code pages that a dBASE header's language driver stands for. */
const DRIVERS_BY_CODE_PAGE: Record<number, number[]> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  737: [0x6a],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  852: [0x1f, 0x22, 0x23, 0x40, 0x64],
  857: [0x6b],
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
};

export async function* readShapefile(file: InputFile, { options, warn }: ReaderContext): AsyncGenerator<RawLayer> {
  const shapes = readShapes(await file.bytes(), await file.sibling('shx'));
  const dbf = await file.sibling('dbf');
  const stated = options.encoding ?? encodingInCpg(await file.siblingText('cpg'));
  const table = dbf && new DbfTable(dbf, decoderFor(stated, languageDriverOf(dbf)));
  if (!table) warn('there is no .dbf beside it, so its features have no properties');
  else if (table.unreadFields.length > 0) {
    warn(`the memo or binary fields ${listNames(table.unreadFields)} are left out; export them as text to keep them`);
  }

  function* features(): Generator<RawFeature> {
    const mismatch = (shapeCount: string) =>
      new Refusal(`there are ${shapeCount} shapes but ${table?.count} rows in the .dbf; export the parts together`);
    let n = 0;
    for (const geometry of shapes) {
      if (n === table?.count) throw mismatch(`over ${n}`);
      const properties = table ? table.record(n) : null;
      n++;
      if (properties !== undefined) yield { geometry, properties };
    }
    if (table && n < table.count) throw mismatch(`${n}`);
  }
  yield { crs: await file.siblingText('prj'), count: table?.count, features: features() };
}

/** A .cpg holds a name such as "UTF-8", "1252", "ANSI 1251", "OEM 866" or "88591". */
function encodingInCpg(text: string | undefined): string | undefined {
  if (!text || /^system$/i.test(text)) return undefined;
  const name = text.replace(/^(ANSI|OEM) */i, '').replace(/^8859[-_]?/, 'iso-8859-');
  if (name === '65001') return 'utf-8';
  if (iconv().encodingExists(name)) return name;
  throw new Refusal(`its .cpg names the unknown code page "${text.slice(0, 40)}"; name the right one with --encoding`);
}

function decoderFor(stated: string | undefined, driver: number): DecodeText {
  const byDriver = Object.entries(DRIVERS_BY_CODE_PAGE).find(([, drivers]) => drivers.includes(driver))?.[0];
  const codePage = stated ?? byDriver;
  const legacy = codePage && !isUtf8Name(codePage) ? codePage : undefined;
  // Many programs write the driver for 1252 above any text. Real text in that code page is almost never valid UTF-8.
  const triesUtf8 = !legacy || (!stated && legacy === '1252');
  const { decode } = iconv();
  return (bytes) => {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    if (triesUtf8 && isUtf8(buffer)) return buffer.toString();
    if (legacy) return decode(buffer, legacy);
    // A text that was cut to the field's width may end within a letter.
    const whole = new TextDecoder().decode(buffer, { stream: true });
    if (stated && !whole.includes('\ufffd')) return whole;
    throw notUtf8(buffer.toString());
  };
}
