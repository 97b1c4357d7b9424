// A stream of a MapLibre Tile:
//
//     kind │ encodings │ number of values │ length of the data │ two numbers for runs or Morton codes │ data

import { type PbfReader, PbfWriter } from 'pbf';

// The byte of encodings holds two logical ones, of three bits each, and a physical one.
const VARINT = 2;
export const DELTA = (1 << 5) | VARINT;
export const DELTA_RUNS = DELTA | (3 << 2);
export const COMPONENTWISE_DELTA = (2 << 5) | VARINT;
export const MORTON_DELTA = (4 << 5) | (1 << 2) | VARINT;

export interface Stream {
  kind: number;
  count: number;
  data: Uint8Array;
  /** The header and the data. */
  bytes: Uint8Array;
}

/** Reads a stream from `encodeTile`, which writes neither runs of integers nor Morton codes. */
export function readStream(reader: PbfReader): Stream {
  const { buf, pos: start } = reader;
  reader.pos += 2;
  const [count, data] = [reader.readVarint(), reader.readBytes()];
  return { kind: buf[start], count, data, bytes: buf.subarray(start, reader.pos) };
}

/** `numbers` are stored as they are, so they must be in the `encodings` already, and none may be negative. */
export function streamOf(kind: number, encodings: number, numbers: ArrayLike<number>, more: number[] = []): Uint8Array {
  const data = varintsOf(numbers);
  return concat([Uint8Array.of(kind, encodings), varintsOf([numbers.length, data.length, ...more]), data]);
}

/** Each value less the one `stride` before it, with the sign in the lowest bit. */
export function stepsOf(values: ArrayLike<number>, stride = 1): Float64Array {
  const steps = new Float64Array(values.length);
  for (let i = 0; i < steps.length; i++) {
    const step = values[i] - (i < stride ? 0 : values[i - stride]);
    steps[i] = step < 0 ? -2 * step - 1 : 2 * step;
  }
  return steps;
}

/** The lengths of all runs of equal numbers, and then their numbers. */
export function runsOf(numbers: ArrayLike<number>): number[] {
  const [lengths, repeated]: number[][] = [[], []];
  for (let i = 0; i < numbers.length; i++) {
    if (i > 0 && numbers[i] === numbers[i - 1]) lengths[lengths.length - 1]++;
    else {
      lengths.push(1);
      repeated.push(numbers[i]);
    }
  }
  return lengths.concat(repeated);
}

export function varintsOf(numbers: ArrayLike<number>): Uint8Array {
  const writer = new PbfWriter(new Uint8Array(2 * numbers.length + 16));
  for (let i = 0; i < numbers.length; i++) writer.writeVarint(numbers[i]);
  return writer.finish();
}

export function concat(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
