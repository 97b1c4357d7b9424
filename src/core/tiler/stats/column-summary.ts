// What is kept of one property's values. Adding summaries gives the summary of all their values, in any order.

import { type Attributes, isNumberAt, isTextAt, type Value, valueReaderOf } from '../../source/attributes.ts';
import { addHistograms, type Histogram, histogramOf } from './histogram.ts';

/** The limits are those of mapbox-geostats. */
export const MOST_COUNTED = 1000;
export const MOST_LISTED = 100;
const MOST_VALUE_BYTES = 256;

export const TYPE_BITS = { boolean: 1, number: 2, string: 4 };

/** A value that is too long to list is told apart by its hash. */
export interface Entry {
  hash: number;
  value: Value | null;
  count: number;
}

export interface ColumnSummary {
  name: string;
  /** A sum of `TYPE_BITS`. */
  types: number;
  /** In order of hash: all values, or only the first few if there are too many to count. */
  entries: Entry[];
  isSample: boolean;
  /** Missing if no value is a finite number. */
  histogram?: Histogram;
  /** The least number that is not whole, or else Infinity. */
  leastFraction: number;
}

/** Gives a function that sums up a column, from the number of each feature's value. */
export function columnSummariser(attributes: Attributes): (name: string, column: Int32Array) => ColumnSummary {
  const { valueStart, valueBytes } = attributes;
  const valueAt = valueReaderOf(attributes);
  const counts = new Int32Array(valueStart.length - 1);
  return (name, column) => {
    const distinct = countInto(counts, column);
    const hashes = new Uint32Array(distinct.length);
    let [types, numberCount] = [0, 0];
    for (let n = 0; n < distinct.length; n++) {
      const value = distinct[n];
      const isNumber = isNumberAt(attributes, value);
      types |= isNumber ? TYPE_BITS.number : isTextAt(attributes, value) ? TYPE_BITS.string : TYPE_BITS.boolean;
      if (isNumber) numberCount += counts[value];
      hashes[n] = hashOf(valueBytes, valueStart[value], valueStart[value + 1]);
    }
    const isSample = distinct.length > MOST_COUNTED;
    const entries = (isSample ? placesOfLeast(hashes) : [...hashes.keys()]).map((n): Entry => {
      const value = distinct[n];
      const read = valueStart[value + 1] - valueStart[value] > MOST_VALUE_BYTES ? null : valueAt(value);
      const fitsJson = typeof read !== 'number' || Number.isFinite(read);
      return { hash: hashes[n], value: fitsJson ? read : null, count: counts[value] };
    });

    const numbers = new Float64Array(numberCount);
    let [end, leastFraction] = [0, Infinity];
    for (let n = 0; n < distinct.length; n++) {
      const value = distinct[n];
      const number = isNumberAt(attributes, value) ? (valueAt(value) as number) : Number.NaN;
      for (let left = Number.isFinite(number) ? counts[value] : 0; left > 0; left--) numbers[end++] = number;
      if (number < leastFraction && isFraction(number)) leastFraction = number;
      counts[value] = 0;
    }
    const histogram = end > 0 ? histogramOf(numbers.subarray(0, end)) : undefined;
    return { name, types, ...settled(entries, isSample), histogram, leastFraction };
  };
}

export function addColumnSummaries(a: ColumnSummary, b: ColumnSummary): ColumnSummary {
  return {
    name: a.name,
    types: a.types | b.types,
    leastFraction: Math.min(a.leastFraction, b.leastFraction),
    ...settled([...a.entries, ...b.entries], a.isSample || b.isSample),
    histogram: a.histogram && b.histogram ? addHistograms(a.histogram, b.histogram) : (a.histogram ?? b.histogram),
  };
}

/**
 * The first so many values. A reader may take a property for an integer if all that it is shown are whole, and then cut
 * off the others' decimals. So if there is a fraction, one is among them, even if none were asked for.
 */
export function firstValuesOf(values: Value[], count: number): Value[] {
  const [first, fraction] = [values.slice(0, count), values.find(isFraction)];
  return fraction === undefined || first.includes(fraction) ? first : [...first.slice(0, -1), fraction];
}

function isFraction(value: Value): boolean {
  return Number.isFinite(value) && !Number.isInteger(value);
}

/** Booleans come before numbers, and those before text. */
export function compareValues(a: Value | null, b: Value | null): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return a === b ? 0 : (a as Value) < (b as Value) ? -1 : 1;
}

function settled(given: Entry[], wasSample: boolean): Pick<ColumnSummary, 'entries' | 'isSample'> {
  const entries: Entry[] = [];
  for (const { hash, value, count } of given.sort((a, b) => a.hash - b.hash || compareValues(a.value, b.value))) {
    const last = entries.at(-1);
    if (last?.hash === hash && last.value === value) last.count += count;
    else entries.push({ hash, value, count });
  }
  const isSample = wasSample || entries.length > MOST_COUNTED;
  return { entries: isSample ? entries.slice(0, MOST_LISTED) : entries, isSample };
}

/** Returns the values that occur. */
function countInto(counts: Int32Array, column: Int32Array): Int32Array {
  const distinct = new Int32Array(Math.min(counts.length, column.length));
  let end = 0;
  for (let n = 0; n < column.length; n++) if (counts[column[n]]++ === 0) distinct[end++] = column[n];
  return distinct.subarray(0, end);
}

/** Where the least hashes are: enough for a sample, and few more. Only those values need be decoded. */
function placesOfLeast(hashes: Uint32Array): number[] {
  for (let limit = (1.5 * MOST_LISTED * 2 ** 32) / hashes.length; ; limit *= 2) {
    const places: number[] = [];
    for (let n = 0; n < hashes.length; n++) if (hashes[n] < limit) places.push(n);
    if (places.length >= MOST_LISTED) return places;
  }
}

/** FNV-1a, with a last round that spreads the final byte. */
function hashOf(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5;
  for (let i = from; i < to; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 0;
}
