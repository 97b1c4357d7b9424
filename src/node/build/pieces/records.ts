// A file of named records. A record is plain data, whose typed arrays are stored as they are in memory.
//
//     arrays and JSON of each record … │ directory, as JSON │ its length, 4 bytes │ "dvtl"
import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeSync } from 'node:fs';

const MAGIC = 0x6c747664;
const TRAILER_BYTES = 8;
/** The most that one call may read or write. */
const MOST_BYTES_AT_ONCE = 1 << 30;

const ARRAY_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};

type Extent = [offset: number, bytes: number];
/** Stands in JSON for what it cannot hold. Nothing else that is stored has a list under this key. */
type Marker = { $: [type: 'number', text: string] | [type: keyof typeof ARRAY_TYPES, ...Extent] };

export const UNFINISHED_ENDING = '.part';

export type AddRecord = (name: string, value: unknown) => void;

/** Writes a file that appears whole or not at all. Two writers of one path do not disturb each other. */
export class RecordWriter {
  private readonly path: string;
  private readonly draft: string;
  private readonly file: number;
  private readonly directory: Record<string, Extent> = {};
  private length = 0;
  private isOpen = true;

  constructor(path: string) {
    this.path = path;
    this.draft = `${path}.${randomUUID()}${UNFINISHED_ENDING}`;
    this.file = openSync(this.draft, 'wx');
  }

  readonly add: AddRecord = (name, value) => {
    this.directory[name] = this.append(Buffer.from(JSON.stringify(this.withMarkers(value))));
  };

  finish(): void {
    const [, bytes] = this.append(Buffer.from(JSON.stringify(this.directory)));
    this.append(Uint32Array.of(bytes, MAGIC));
    this.close();
    renameSync(this.draft, this.path);
  }

  /** Removes the file, unless it was finished. */
  abandon(): void {
    this.close();
    rmSync(this.draft, { force: true });
  }

  /** Writes the arrays in a value, and gives it with markers in their place. */
  private withMarkers(value: unknown): unknown {
    if (typeof value === 'number' && !Number.isFinite(value)) return { $: ['number', `${value}`] };
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((member) => this.withMarkers(member));
    if (!ArrayBuffer.isView(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.withMarkers(member)]));
    }
    return { $: [Buffer.isBuffer(value) ? 'Uint8Array' : value.constructor.name, ...this.append(value)] };
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    closeSync(this.file);
  }

  private append(view: ArrayBufferView): Extent {
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    for (let done = 0; done < bytes.length; ) {
      done += writeSync(this.file, bytes, done, Math.min(MOST_BYTES_AT_ONCE, bytes.length - done));
    }
    this.length += bytes.length;
    return [this.length - bytes.length, bytes.length];
  }
}

/** Thrown for a file that is cut short, as after a loss of power. */
export class DamagedFile extends Error {}

export class RecordReader {
  private readonly file: number;
  private readonly directory: Record<string, Extent>;

  /** Reads a file, and closes it again. */
  static with<T>(path: string, read: (reader: RecordReader) => T): T {
    const file = openSync(path, 'r');
    try {
      return read(new RecordReader(file));
    } finally {
      closeSync(file);
    }
  }

  private constructor(file: number) {
    this.file = file;
    const end = fstatSync(file).size - TRAILER_BYTES;
    const [bytes, magic] = new Uint32Array(end > 0 ? this.bytesAt(end, TRAILER_BYTES) : new ArrayBuffer(0));
    if (magic !== MAGIC) throw new DamagedFile();
    this.directory = this.jsonAt(end - bytes, bytes) as Record<string, Extent>;
  }

  has(name: string): boolean {
    return name in this.directory;
  }

  /** `pick` is given the record before its arrays are read, and returns the members that are wanted. */
  get<Stored, Picked = Stored>(name: string, pick?: (stored: Stored) => Picked): Picked {
    const stored = this.jsonAt(...this.directory[name]) as Stored;
    return this.revive(pick ? pick(stored) : stored) as Picked;
  }

  private revive(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((member) => this.revive(member));
    const marker = (value as Marker).$;
    if (!Array.isArray(marker)) {
      return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, this.revive(member)]));
    }
    return marker[0] === 'number' ? Number(marker[1]) : new ARRAY_TYPES[marker[0]](this.bytesAt(marker[1], marker[2]));
  }

  private jsonAt(offset: number, length: number): unknown {
    return JSON.parse(Buffer.from(this.bytesAt(offset, length)).toString());
  }

  private bytesAt(offset: number, length: number): ArrayBuffer {
    const bytes = new Uint8Array(length);
    for (let done = 0; done < length; ) {
      const count = readSync(this.file, bytes, done, Math.min(MOST_BYTES_AT_ONCE, length - done), offset + done);
      if (count === 0) throw new DamagedFile();
      done += count;
    }
    return bytes.buffer;
  }
}
