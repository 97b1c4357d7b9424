import { isObject, isSoundGeometry } from './check-feature.ts';
import { FlatGeometry, skipSpace } from './flat-geometry.ts';

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const KEY = bytesOf('"coordinates"');
const COLON = 0x3a;

/** It takes the place of the coordinates in the text, and shows afterwards whose they were. */
const STAND_IN = -90817263;
const STAND_IN_TEXT = bytesOf(`${STAND_IN} `);

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Parses a feature's coordinates into a FlatGeometry, and leaves only the rest of its text to JSON.parse. */
export class FlatFeatureParser {
  /** The last feature's text, without its coordinates. */
  text = '';
  private readonly geometry = new FlatGeometry();
  private rest = new Uint8Array(0);

  /**
   * The feature, whose geometry holds until the next call and for as long as the bytes do. Nothing for points, for
   * what is unusual, and for all that is at fault: those are to be parsed whole.
   */
  parse(bytes: Uint8Array): Record<string, unknown> | undefined {
    const { geometry } = this;
    const start = coordinatesIn(bytes);
    const end = start < 0 ? -1 : geometry.read(bytes, start);
    if (end < 0) return undefined;
    const feature = this.parseAround(bytes, start, end);
    const own = feature?.geometry;
    if (feature?.type !== 'Feature' || !isObject(own) || own.coordinates !== STAND_IN || 'crs' in own) return undefined;
    geometry.type = own.type as string;
    if (!isSoundGeometry(geometry)) return undefined;
    feature.geometry = geometry;
    return feature;
  }

  private parseAround(bytes: Uint8Array, start: number, end: number): Record<string, unknown> | undefined {
    const length = start + STAND_IN_TEXT.length + bytes.length - end;
    if (length > this.rest.length) this.rest = new Uint8Array(2 * length);
    const { rest } = this;
    let at = 0;
    for (let i = 0; i < start; i++) rest[at++] = bytes[i];
    for (let i = 0; i < STAND_IN_TEXT.length; i++) rest[at++] = STAND_IN_TEXT[i];
    for (let i = end; i < bytes.length; i++) rest[at++] = bytes[i];
    try {
      this.text = strictUtf8.decode(rest.subarray(0, length));
      return JSON.parse(this.text);
    } catch {
      return undefined;
    }
  }
}

/** Where the value of the first member called "coordinates" starts, or −1. */
function coordinatesIn(bytes: Uint8Array): number {
  const initial = KEY[1];
  for (let at = 0, last = bytes.length - KEY.length; at < last; at++) {
    if (bytes[at + 1] !== initial) continue;
    let matched = 0;
    while (matched < KEY.length && bytes[at + matched] === KEY[matched]) matched++;
    if (matched < KEY.length) continue;
    const colon = skipSpace(bytes, at + KEY.length);
    if (bytes[colon] === COLON) return skipSpace(bytes, colon + 1);
  }
  return -1;
}
