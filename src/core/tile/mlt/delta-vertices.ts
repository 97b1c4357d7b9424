// The encoder of @maplibre/mlt stores each vertex whole, which makes a detailed tile far larger than its MVT. The
// format also lets a vertex be a step from the one before, so this rewrites that one stream of a layer:
//
//     length │ tag │ name │ extent │ columns' types and names │ id streams │ geometry streams │ property streams
//                                                                             the last holds the vertices ┘

import { PbfReader, PbfWriter } from 'pbf';

/** Column types below GEOMETRY are ids, and odd ones have a stream that tells which features have one. */
const GEOMETRY_COLUMN = 4;
const MAP_COLUMN = 31;

// A stream's second byte holds two logical encodings, of three bits each, and a physical one.
const VARINT = 2;
const COMPONENTWISE_DELTA = 2 << 5;
const RUN_LENGTH = 3;

interface Stream {
  start: number;
  encodings: number;
  values: number;
  dataStart: number;
  end: number;
}

/** Takes one layer from `encodeTile`, and leaves it as it is unless its vertices are plain varints. */
export function withDeltaVertices(layer: Uint8Array): Uint8Array {
  const reader = new PbfReader(layer);
  reader.readVarint();
  const bodyStart = reader.pos;
  const vertices = findVertexStream(reader);
  if (vertices.encodings !== VARINT) return layer;

  const header = new PbfWriter();
  const steps = stepsOf(layer.subarray(vertices.dataStart, vertices.end));
  for (const number of [COMPONENTWISE_DELTA | VARINT, vertices.values, steps.length]) header.writeVarint(number);
  const body = [layer.subarray(bodyStart, vertices.start + 1), header.finish(), steps, layer.subarray(vertices.end)];
  const writer = new PbfWriter();
  writer.writeBytes(concat(body));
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

function findVertexStream(reader: PbfReader): Stream {
  const [_tag, _name, _extent] = [reader.readVarint(), reader.readString(), reader.readVarint()];
  let idStreams = 0;
  for (let columns = reader.readVarint(); columns > 0; columns--) {
    const type = reader.readVarint();
    if (type < GEOMETRY_COLUMN) idStreams = 1 + (type % 2);
    if (type > GEOMETRY_COLUMN) reader.readString();
    // The number of its children, which is 0.
    if (type === MAP_COLUMN) reader.readVarint();
  }
  for (; idStreams > 0; idStreams--) readStream(reader);
  for (let streams = reader.readVarint(); streams > 1; streams--) readStream(reader);
  return readStream(reader);
}

function readStream(reader: PbfReader): Stream {
  const start = reader.pos;
  const encodings = reader.buf[start + 1];
  reader.pos += 2;
  const [values, byteLength] = [reader.readVarint(), reader.readVarint()];
  const hasRunCounts = [encodings >> 5, (encodings >> 2) & 7].includes(RUN_LENGTH) && (encodings & 3) !== 0;
  for (let count = 0; hasRunCounts && count < 2; count++) reader.readVarint();
  const dataStart = reader.pos;
  reader.pos += byteLength;
  return { start, encodings, values, dataStart, end: reader.pos };
}

function stepsOf(coordinates: Uint8Array): Uint8Array {
  const [reader, writer] = [new PbfReader(coordinates), new PbfWriter()];
  const last = [0, 0];
  for (let axis = 0; reader.pos < coordinates.length; axis ^= 1) {
    const coordinate = reader.readSVarint();
    writer.writeSVarint(coordinate - last[axis]);
    last[axis] = coordinate;
  }
  return writer.finish();
}
