// The table half of a Shapefile: dBASE III, with the binary numbers of FoxPro.
import { isLongInteger } from '../geojson/long-integers.ts';
import { uniqueNames } from './columns.ts';
import { type ByteSource, viewOf } from './raw-layer.ts';

const HEADER_BYTES = 32;
const FIELD_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const [SPACE, DELETED] = [0x20, 0x2a];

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
  D: (bytes) => /^(?!0{8})(\d{4})(\d\d)(\d\d)$/.exec(ascii.decode(bytes))?.slice(1).join('-') ?? null,
  I: (bytes) => viewOf(bytes).getInt32(0, true),
  B: (bytes) => viewOf(bytes).getFloat64(0, true),
};

/** The byte by which a table may name its code page. */
export function languageDriverOf(dbf: ByteSource): number {
  return dbf.read(0, HEADER_BYTES)[29];
}

export class DbfTable {
  readonly count: number;
  /** The names of the fields whose type cannot be read, such as memos, whose text is in another file. */
  readonly unreadFields: string[];
  private readonly dbf: ByteSource;
  private readonly decode: DecodeText;
  private readonly fields: Field[];
  private readonly recordsAt: number;
  private readonly recordBytes: number;

  constructor(dbf: ByteSource, decode: DecodeText) {
    const header = viewOf(dbf.read(0, HEADER_BYTES));
    this.dbf = dbf;
    this.decode = decode;
    this.count = header.getUint32(4, true);
    this.recordsAt = header.getUint16(8, true);
    this.recordBytes = header.getUint16(10, true);
    const fields = readFields(dbf.read(0, this.recordsAt), decode);
    if ((fields.at(-1)?.end ?? 1) > this.recordBytes) throw new Error('the fields of the .dbf overrun its records');
    this.fields = fields.filter(({ type }) => type in VALUE_READERS);
    this.unreadFields = fields.filter(({ type }) => !(type in VALUE_READERS)).map(({ name }) => name);
  }

  /** Nothing if the record is marked as deleted. */
  record(n: number): Record<string, unknown> | undefined {
    const bytes = this.dbf.read(this.recordsAt + n * this.recordBytes, this.recordBytes);
    if (bytes[0] === DELETED) return undefined;
    const read = ({ type, start, end }: Field) => VALUE_READERS[type](bytes.subarray(start, end), this.decode);
    return Object.fromEntries(this.fields.map((field) => [field.name, read(field)]));
  }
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

function readNumber(bytes: Uint8Array): number | bigint | null {
  const text = ascii.decode(withoutPadding(bytes)).trim();
  if (isLongInteger(text)) return BigInt(text);
  // Some programs write the decimal comma of their locale. Asterisks stand for null.
  const number = Number.parseFloat(text.replace(',', '.'));
  return Number.isNaN(number) ? null : number;
}
