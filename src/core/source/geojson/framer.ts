import { FEATURE_LIMIT, MAX_FEATURE_BYTES } from './limits.ts';

/**
 * Finds where each feature starts and ends in a stream of UTF-8 bytes, so that JSON.parse can take them one by one
 * and no more than one is in memory. Inside an object it follows only strings and braces, and leaves the rest of
 * the grammar to the parser. The bytes that it looks for never occur within a longer UTF-8 character.
 *
 *     {"type":"FeatureCollection","features":[ {…} , {…} ],"bbox":[…]}    {"type":"Feature",…}
 *     └──────────────── head ────────────────┘ item  item └── tail ──┘    └────── value ─────┘
 */

/** Head and tail together are a collection with no features. An `unfinished` frame is cut off by the input's end. */
export type FrameKind = 'value' | 'head' | 'item' | 'tail' | 'unfinished';

export interface FrameListener {
  /** The bytes are valid only during the call. `line` is where they start. */
  frame(kind: FrameKind, bytes: Uint8Array, line: number): void;
  fault(cause: string, line: number): never;
}

const byteOf = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, NEWLINE, COMMA, COLON] = [...'"\\\n,:'].map(byteOf);
const [OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET] = [...'{}[]'].map(byteOf);
const FEATURES_KEY = [...'"features"'].map(byteOf);

function byteSet(characters: string): Uint8Array {
  const set = new Uint8Array(256);
  for (const character of characters) set[byteOf(character)] = 1;
  return set;
}

const SPACE = byteSet(' \t\r\n');
/** Between top-level values: record separators, and the bytes of a byte-order mark. */
const PADDING = byteSet('\x1e\xef\xbb\xbf');
const STOPS_IN_STRING = byteSet('"\\\n');
const STOPS_IN_OBJECT = byteSet('"{}\n');
const STOPS_AT_TOP_LEVEL = byteSet('"{}\n[');

/** Tests four bytes at once for a quote, a control character, or one from 0x60 on, as braces are. Coordinates have none. */
function mayStopInObject(word: number): boolean {
  const unquoted = word ^ 0x22222222;
  const quotes = (unquoted - 0x01010101) & ~unquoted;
  const controls = (word - 0x20202020) & ~word;
  return ((quotes | controls | ((word << 1) & (word << 2))) & 0x80808080) !== 0;
}

export class Framer {
  private readonly listener: FrameListener;
  private bytes = new Uint8Array(0);
  private words = new DataView(this.bytes.buffer);
  private length = 0;
  private at = 0;
  private line = 1;

  /** The frame being read, if any. */
  private kind: 'value' | 'item' | 'tail' | undefined;
  private frameStart = 0;
  private frameLine = 1;
  private depth = 0;
  private inString = false;

  /** The array of features being read, if any: a collection's, or one that stands alone. */
  private array: 'collection' | 'bare' | undefined;
  private lastInArray: 'bracket' | 'item' | 'comma' = 'bracket';

  constructor(listener: FrameListener) {
    this.listener = listener;
  }

  push(chunk: Uint8Array): void {
    this.append(chunk);
    while (this.at < this.length) {
      if (this.inString) this.scanString();
      else if (this.kind) this.scanObject();
      else if (SPACE[this.bytes[this.at]]) this.skipSpace();
      else if (this.array) this.stepInArray(this.bytes[this.at]);
      else this.stepBetweenValues(this.bytes[this.at]);
    }
  }

  end(): void {
    if (this.kind === 'value' || this.kind === 'item') this.endFrame('unfinished', this.length);
    else if (this.kind || this.array) {
      this.fault('the file ends before its collection does; it may be cut short, so export or download it again');
    }
  }

  /** Drops the bytes that are done with, and adds the chunk to those of the open frame. */
  private append(chunk: Uint8Array): void {
    const done = this.kind ? this.frameStart : this.length;
    const kept = this.length - done;
    if (kept > MAX_FEATURE_BYTES) {
      const cause = `the object that starts here is over ${FEATURE_LIMIT}; close its braces, or split it`;
      this.listener.fault(cause, this.frameLine);
    }
    if (kept + chunk.length > this.bytes.length) {
      const larger = new Uint8Array(2 * kept + chunk.length);
      larger.set(this.bytes.subarray(done, this.length));
      this.bytes = larger;
      this.words = new DataView(larger.buffer);
    } else if (done > 0) this.bytes.copyWithin(0, done, this.length);
    this.bytes.set(chunk, kept);
    this.length = kept + chunk.length;
    this.at -= done;
    this.frameStart = 0;
  }

  /** Moves past the next byte of the set and returns it, or returns -1 at the end of the bytes. */
  private skipTo(stops: Uint8Array): number {
    const { bytes, length } = this;
    let { at } = this;
    if (stops === STOPS_IN_OBJECT) while (at + 4 <= length && !mayStopInObject(this.words.getInt32(at, true))) at += 4;
    while (at < length && stops[bytes[at]] === 0) at++;
    this.at = Math.min(at + 1, length);
    return at < length ? bytes[at] : -1;
  }

  private skipSpace(): void {
    const { bytes, length } = this;
    let { at, line } = this;
    for (; at < length && SPACE[bytes[at]] === 1; at++) if (bytes[at] === NEWLINE) line++;
    this.at = at;
    this.line = line;
  }

  private scanString(): void {
    const byte = this.skipTo(STOPS_IN_STRING);
    if (byte === QUOTE) this.inString = false;
    else if (byte === BACKSLASH) this.at++;
    else if (byte === NEWLINE) this.fault('the line ends inside a string; close the quote, or write the break as \\n');
  }

  private scanObject(): void {
    const byte = this.skipTo(this.depth === 1 && this.kind !== 'item' ? STOPS_AT_TOP_LEVEL : STOPS_IN_OBJECT);
    if (byte === QUOTE) this.inString = true;
    else if (byte === NEWLINE) this.line++;
    else if (byte === OPEN_BRACE) this.depth++;
    else if (byte === CLOSE_BRACE && --this.depth === 0) this.endFrame(this.kind as FrameKind, this.at);
    else if (byte === OPEN_BRACKET && this.followsFeaturesKey(this.at - 1)) {
      if (this.kind === 'tail') this.fault('the collection has "features" twice; join the two arrays');
      this.endFrame('head', this.at);
      this.startArray('collection');
    }
  }

  private followsFeaturesKey(bracket: number): boolean {
    const { bytes } = this;
    let at = bracket - 1;
    while (SPACE[bytes[at]]) at--;
    if (bytes[at--] !== COLON) return false;
    while (SPACE[bytes[at]]) at--;
    const keyStart = at + 1 - FEATURES_KEY.length;
    return bytes[keyStart - 1] !== BACKSLASH && FEATURES_KEY.every((byte, i) => bytes[keyStart + i] === byte);
  }

  private stepBetweenValues(byte: number): void {
    if (byte === OPEN_BRACE) this.startFrame('value');
    else if (byte === OPEN_BRACKET) this.startArray('bare');
    // Lines copied out of a collection keep their commas.
    else if (!PADDING[byte] && byte !== COMMA) this.unexpected('a GeoJSON object');
    this.at++;
  }

  private stepInArray(byte: number): void {
    const last = this.lastInArray;
    if (byte === COMMA && last === 'item') this.lastInArray = 'comma';
    else if (byte === OPEN_BRACE && last !== 'item') {
      this.lastInArray = 'item';
      this.startFrame('item');
    } else if (byte === CLOSE_BRACKET && last !== 'comma') {
      if (this.array === 'collection') this.startFrame('tail');
      this.array = undefined;
    } else this.unexpected(last === 'item' ? 'a comma or "]"' : 'a feature');
    this.at++;
  }

  private startArray(array: 'collection' | 'bare'): void {
    this.array = array;
    this.lastInArray = 'bracket';
  }

  private startFrame(kind: 'value' | 'item' | 'tail'): void {
    this.kind = kind;
    this.frameStart = this.at;
    this.frameLine = this.line;
    this.depth = 1;
  }

  private endFrame(kind: FrameKind, end: number): void {
    this.kind = undefined;
    this.listener.frame(kind, this.bytes.subarray(this.frameStart, end), this.frameLine);
  }

  private unexpected(expected: string): never {
    const ahead = new TextDecoder().decode(this.bytes.subarray(this.at, Math.min(this.length, this.at + 24)));
    const isUtf16 = this.bytes[this.at] === 0 || this.bytes[this.at] >= 0xfe;
    if (isUtf16) this.fault('this is UTF-16 or binary data; save it as GeoJSON in UTF-8');
    const found = JSON.stringify(ahead.split(/[\r\n]/)[0]);
    this.fault(`found ${found} where ${expected} should be; mend it, or export the file again`);
  }

  private fault(cause: string): never {
    return this.listener.fault(cause, this.line);
  }
}
