// The encoder of @maplibre/mlt stores each number whole, which makes a detailed tile far larger than its MVT. This
// rewrites a layer's vertices, ids and whole numbers in those of the format's encodings that are smaller after gzip:
//
//     length │ tag │ name │ extent │ columns' types and names │ id streams │ geometry streams │ property streams
//                                                                             the last holds the vertices ┘
//
// Run lengths are not among them, except for the offsets of vertices: gzip finds runs by itself.

import { PbfReader } from 'pbf';
import { smallestOf } from './gzip-estimate.ts';
import { concat, DELTA, readStream, type Stream, stepsOf, streamOf, varintsOf } from './streams.ts';
import { vertexStreams } from './vertex-streams.ts';

// Types of column. Those below GEOMETRY are ids, and odd ones have a stream that tells which features have a value.
const GEOMETRY_COLUMN = 4;
const STRING_COLUMN = 28;
const MAP_COLUMN = 31;

interface Integers {
  isSigned: boolean;
  /** No step may reach this, once its sign is its lowest bit. */
  stepLimit: number;
}

/** By even type. Past 2⁵⁰, a step could be read or worked out inexactly. */
const INTEGER_COLUMNS: Record<number, Integers | undefined> = {
  0: { isSigned: false, stepLimit: 2 ** 32 },
  2: { isSigned: false, stepLimit: 2 ** 50 },
  16: { isSigned: true, stepLimit: 2 ** 32 },
  20: { isSigned: true, stepLimit: 2 ** 50 },
  22: { isSigned: false, stepLimit: 2 ** 50 },
};
const MOST_EXACT = 2 ** 52;

/** Steps save nothing on fewer. MapLibre GL JS 5 would also misread a single one. */
const FEWEST_STEPS = 4;

/** Takes one layer from `encodeTile`, and gives one that decodes to the same features. */
export function repack(layer: Uint8Array): Uint8Array {
  const reader = new PbfReader(layer);
  reader.readVarint();
  const start = reader.pos;
  const types = readColumnTypes(reader);
  const parts = [layer.subarray(start, reader.pos)];
  for (const type of types) {
    // Only decoding it would tell where such a column ends, so the rest stay as they are.
    if (type === MAP_COLUMN) break;
    parts.push(...(type === GEOMETRY_COLUMN ? repackGeometry(reader) : repackValues(reader, type)));
  }
  parts.push(layer.subarray(reader.pos));
  return concat([varintsOf([parts.reduce((length, part) => length + part.length, 0)]), ...parts]);
}

function readColumnTypes(reader: PbfReader): number[] {
  const [_tag, _name, _extent] = [reader.readVarint(), reader.readString(), reader.readVarint()];
  return Array.from({ length: reader.readVarint() }, () => {
    const type = reader.readVarint();
    if (type > GEOMETRY_COLUMN) reader.readString();
    // The number of its children, which is 0.
    if (type === MAP_COLUMN) reader.readVarint();
    return type;
  });
}

function repackGeometry(reader: PbfReader): Uint8Array[] {
  const topology = Array.from({ length: reader.readVarint() - 1 }, () => readStream(reader).bytes);
  const streams = [...topology, ...vertexStreams(new Int32Array(valuesOf(readStream(reader), true)))];
  return [varintsOf([streams.length]), ...streams];
}

function repackValues(reader: PbfReader, type: number): Uint8Array[] {
  const start = reader.pos;
  const count = type >= STRING_COLUMN ? reader.readVarint() : 1 + (type % 2);
  for (let n = 1; n < count; n++) readStream(reader);
  const before = reader.buf.subarray(start, reader.pos);
  const last = readStream(reader);
  const integers = INTEGER_COLUMNS[type - (type % 2)];
  return [before, integers ? wholeOrSteps(last, integers) : last.bytes];
}

/** Steps suit numbers that are in order, such as serial ids. */
function wholeOrSteps(stream: Stream, { isSigned, stepLimit }: Integers): Uint8Array {
  if (stream.count < FEWEST_STEPS) return stream.bytes;
  const values = valuesOf(stream, isSigned);
  const steps = stepsOf(values);
  if (steps.some((step, i) => step >= stepLimit || Math.abs(values[i]) >= MOST_EXACT)) return stream.bytes;
  return smallestOf([stream.bytes, streamOf(stream.kind, DELTA, steps)], (bytes) => bytes);
}

function valuesOf({ count, data }: Stream, isSigned: boolean): Float64Array {
  const [reader, values] = [new PbfReader(data), new Float64Array(count)];
  for (let i = 0; i < count; i++) values[i] = isSigned ? reader.readSVarint() : reader.readVarint();
  return values;
}
