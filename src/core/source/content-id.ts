// Ids made from content. Users keep them, in URLs and in databases, so this hash must never change.

import type { Geometry } from 'geojson';
import type { CheckedFeature } from './geojson/check-feature.ts';

const OPEN = 0x5b;
const CLOSE = 0x5d;
const double = new DataView(new ArrayBuffer(8));

/** The id of a text, such as a code with letters in it. */
export function idOfText(text: string): number {
  return new Hash().text(text).id();
}

/** The id of a feature's longitudes, latitudes and properties, whatever the properties' order. Nulls do not count. */
export function idOfContent({ geometry, properties }: CheckedFeature): number {
  const hash = new Hash();
  for (const key of Object.keys(properties ?? {}).sort()) {
    const value = properties?.[key];
    if (value != null) hash.text(key).text(typeof value === 'object' ? JSON.stringify(value) : String(value));
  }
  addGeometry(hash, geometry);
  return hash.id();
}

function addGeometry(hash: Hash, geometry: Geometry | null): void {
  if (!geometry) return;
  hash.text(geometry.type);
  if (geometry.type !== 'GeometryCollection') addCoordinates(hash, geometry.coordinates);
  else for (const member of geometry.geometries) addGeometry(hash, member);
}

function addCoordinates(hash: Hash, coordinates: unknown[]): void {
  if (typeof coordinates[0] === 'number') {
    hash.number(coordinates[0]).number(coordinates[1] as number);
    return;
  }
  hash.word(OPEN);
  for (const inner of coordinates) addCoordinates(hash, inner as unknown[]);
  hash.word(CLOSE);
}

/** Two lanes of 32 bits, each of which takes in every word and is then scrambled. It is not cryptographic. */
class Hash {
  private low = 0x243f6a88;
  private high = 0x13198a2e;

  word(word: number): this {
    this.low = scramble(this.low ^ word);
    this.high = scramble((this.high + this.low) | 0);
    return this;
  }

  text(text: string): this {
    for (let i = 0; i < text.length; i++) this.word(text.charCodeAt(i));
    return this.word(~text.length);
  }

  number(value: number): this {
    // Adding 0 turns -0 into 0.
    double.setFloat64(0, value + 0);
    return this.word(double.getInt32(0)).word(double.getInt32(4));
  }

  /** 53 bits, the most that a map holds exactly. */
  id(): number {
    return (this.high >>> 11) * 2 ** 32 + (scramble(this.low ^ this.high) >>> 0);
  }
}

/** The finalizer of Appleby's MurmurHash3: one to one, and each bit of the input turns half of the output. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
