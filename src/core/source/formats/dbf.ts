// The table half of a Shapefile: dBASE III, with the binary numbers of FoxPro.
import { isLongInteger } from '../geojson/odd-numbers.ts';
import { uniqueNames } from './columns.ts';
import { BadValue, Decimal } from './exact-values.ts';
import { type ByteSource, viewOf } from './raw-layer.ts';

const HEADER_BYTES = 32;
const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const [SPACE, DELETED] = [0x20, 0x2a];
const CURRENCY_DECIMALS = 4;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([ed][-+]?\d+)?$/i;

export type DecodeText = (bytes: Uint8Array) => string;

interface Field {
  name: string;
  type: string;
  start: number;
  end: number;
}

const ascii = new TextDecoder();

/** By field type. Each gives null for a blank. */
const VALUE_READERS: Record<string, (bytes: Uint8Array, decode: DecodeText) => unknown> = {
  C: (bytes, decode) => decode(withoutPadding(bytes)).trimStart() || null,
  N: readNumber,
  F: readNumber,
  L: ([letter]) => (/[tyfn]/i.test(String.fromCharCode(letter)) ? /[ty]/i.test(String.fromCharCode(letter)) : null),
  D: readDate,
  I: (bytes) => viewOf(bytes).getInt32(0, true),
  B: (bytes) => viewOf(bytes).getFloat64(0, true),
  Y: (bytes) => new Decimal(viewOf(bytes).getBigInt64(0, true), CURRENCY_DECIMALS),
};
/** A `B` of another width is a binary memo of dBASE. */
const BINARY_BYTES: Record<string, number> = { I: 4, B: 8, Y: 8 };

/** Why a file cannot be read as a table at all, if it cannot. */
export function faultOfDbf(dbf: ByteSource): string | undefined {
  try {
    new DbfTable(dbf, () => '');
    return undefined;
  } catch {
    return 'the header of its .dbf is damaged';
  }
}

/** The byte by which a table may name its code page. */
export function languageDriverOf(dbf: ByteSource): number {
  return dbf.read(0, HEADER_BYTES)[29];
}

export class DbfTable {
  readonly count: number;
  /** Fewer than `count` if the file is cut short. */
  readonly wholeCount: number;
  /** The names of the fields whose type cannot be read, such as memos, whose text is in another file. */
  readonly unreadFields: string[];
  private readonly dbf: ByteSource;
  private readonly decode: DecodeText;
  private readonly fields: Field[];
  private readonly recordsAt: number;
  private readonly recordBytes: number;

  /** Only the fields that it `needs` are read. */
  constructor(dbf: ByteSource, decode: DecodeText, needs: (field: string) => boolean = () => true) {
    const header = viewOf(dbf.read(0, HEADER_BYTES));
    this.dbf = dbf;
    this.decode = decode;
    this.count = header.getUint32(4, true);
    this.recordsAt = header.getUint16(8, true);
    this.recordBytes = header.getUint16(10, true);
    const fields = readFields(dbf.read(0, this.recordsAt), decode);
    if ((fields.at(-1)?.end ?? 1) > this.recordBytes) throw new Error('the fields of the .dbf overrun its records');
    this.wholeCount = Math.min(this.count, Math.floor((dbf.size - this.recordsAt) / this.recordBytes));
    const needed = fields.filter(({ name }) => needs(name));
    this.fields = needed.filter(isReadable);
    this.unreadFields = needed.filter((field) => !isReadable(field)).map(({ name }) => name);
  }

  /** The undecoded cells of all text fields. */
  *texts(): Generator<Uint8Array> {
    const fields = this.fields.filter(({ type }) => type === 'C');
    for (let n = 0; n < this.wholeCount; n++) {
      const bytes = this.bytesOf(n);
      for (const { start, end } of fields) yield withoutPadding(bytes.subarray(start, end));
    }
  }

  /** Nothing if the record is marked as deleted. */
  record(n: number): Record<string, unknown> | undefined {
    const bytes = this.bytesOf(n);
    if (bytes[0] === DELETED) return undefined;
    const read = ({ type, start, end }: Field) => VALUE_READERS[type](bytes.subarray(start, end), this.decode);
    return Object.fromEntries(this.fields.map((field) => [field.name, read(field)]));
  }

  private bytesOf(record: number): Uint8Array {
    return this.dbf.read(this.recordsAt + record * this.recordBytes, this.recordBytes);
  }
}

function isReadable({ type, start, end }: Field): boolean {
  return Object.hasOwn(VALUE_READERS, type) && (BINARY_BYTES[type] ?? end - start) === end - start;
}

function readFields(header: Uint8Array, decode: DecodeText): Field[] {
  const fields: Field[] = [];
  for (let at = HEADER_BYTES; at + FIELD_BYTES <= header.length && header[at] !== END_OF_FIELDS; at += FIELD_BYTES) {
    const name = decode(withoutPadding(header.subarray(at, at + 11)));
    const start = fields.at(-1)?.end ?? 1;
    fields.push({ name, type: String.fromCharCode(header[at + 11]), start, end: start + header[at + 16] });
  }
  const names = uniqueNames(fields.map(({ name }) => name));
  return fields.map((field, i) => ({ ...field, name: names[i] }));
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  const zero = bytes.indexOf(0);
  let end = zero < 0 ? bytes.length : zero;
  while (bytes[end - 1] === SPACE) end--;
  return bytes.subarray(0, end);
}

function readNumber(bytes: Uint8Array): number | bigint | BadValue | null {
  const written = ascii.decode(withoutPadding(bytes)).trim();
  // Asterisks stand for null, and so does a lone point. Some programs write the decimal comma of their locale.
  if (/^[*.]*$/.test(written)) return null;
  const text = written.replace(',', '.');
  if (isLongInteger(text)) return BigInt(text.split('.')[0]);
  return NUMBER.test(text)
    ? Number(text.replace(/d/i, 'e'))
    : new BadValue(`is ${JSON.stringify(written)}, which is no number`);
}

function readDate(bytes: Uint8Array): string | BadValue | null {
  const text = ascii.decode(withoutPadding(bytes)).trim();
  if (/^[0*]*$/.test(text)) return null;
  const date = /^(\d{4})[-/]?(\d\d)[-/]?(\d\d)$/.exec(text);
  return date ? date.slice(1).join('-') : new BadValue(`is ${JSON.stringify(text)}, which is no date`);
}
