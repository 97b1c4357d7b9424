// A layer's vertices are a list of steps, or a dictionary and each vertex's offset in it. A shared border is in the
// list twice, once backwards, which gzip cannot see. No one dictionary suits all data:
//
//     in order of first use     long borders, whose offsets count up or down
//     in Morton order           small polygons, whose vertices are nearly all junctions
//     of stretches              polygons traced from a raster, whose steps repeat so that gzip likes them unbroken

import { smallestOf } from './gzip-estimate.ts';
import { COMPONENTWISE_DELTA, concat, DELTA, DELTA_RUNS, MORTON_DELTA, runsOf, stepsOf, streamOf } from './streams.ts';

// Kinds of stream.
const VERTICES = 0x13;
const MORTON_CODES = 0x14;
const VERTEX_OFFSETS = 0x20;

/** With fewer vertices that repeat, or a smaller share, no dictionary pays for its offsets. */
const [FEWEST_REPEATS, LEAST_REPEATED_SHARE] = [8, 0.05];
const SHORTEST_STRETCH = 4;
/** How many entries of a vertex are tried as the start of a stretch. */
const MOST_TRIES = 4;
/** Decoders hold a code in a signed integer of 32 bits. */
const MOST_MORTON_BITS = 15;

interface Dictionary {
  /** The x and y of each entry. */
  entries: Int32Array;
  /** Each vertex's entry. */
  offsets: Int32Array;
}

/** The last one or two streams of a geometry column, for the x and y of each vertex. */
export function vertexStreams(coordinates: Int32Array): Uint8Array[] {
  const list = [stepStream(coordinates)];
  const distinct = byFirstUse(coordinates);
  const repeats = (coordinates.length - distinct.entries.length) / 2;
  if (repeats < Math.max(FEWEST_REPEATS, LEAST_REPEATED_SHARE * distinct.offsets.length)) return list;

  const stretches = byStretches(distinct);
  const runs = runsOf(stepsOf(stretches.offsets));
  const runCounts = [runs.length / 2, stretches.offsets.length];
  const choices = [
    list,
    [offsetStream(distinct.offsets), stepStream(distinct.entries)],
    [streamOf(VERTEX_OFFSETS, DELTA_RUNS, runs, runCounts), stepStream(stretches.entries)],
    mortonStreams(distinct),
  ].filter((streams) => streams !== undefined);
  return smallestOf(choices, concat);
}

function stepStream(coordinates: Int32Array): Uint8Array {
  return streamOf(VERTICES, COMPONENTWISE_DELTA, stepsOf(coordinates, 2));
}

function offsetStream(offsets: Int32Array): Uint8Array {
  return streamOf(VERTEX_OFFSETS, DELTA, stepsOf(offsets));
}

/** Holds each vertex once. */
function byFirstUse(coordinates: Int32Array): Dictionary {
  const [entries, offsets] = [new Int32Array(coordinates.length), new Int32Array(coordinates.length / 2)];
  const hashBits = 33 - Math.clz32(offsets.length);
  const slots = new Int32Array(1 << hashBits).fill(-1);
  let size = 0;
  for (let v = 0; v < offsets.length; v++) {
    const x = coordinates[2 * v];
    const y = coordinates[2 * v + 1];
    let slot = Math.imul(Math.imul(x, 0x85ebca6b) ^ y, 0x9e3779b1) >>> (32 - hashBits);
    while (slots[slot] >= 0 && (entries[2 * slots[slot]] !== x || entries[2 * slots[slot] + 1] !== y)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    if (slots[slot] < 0) {
      entries[2 * size] = x;
      entries[2 * size + 1] = y;
      slots[slot] = size++;
    }
    offsets[v] = slots[slot];
  }
  return { entries: entries.subarray(0, 2 * size), offsets };
}

/** Enters a vertex again, unless it starts a stretch that the dictionary has already, in either direction. */
function byStretches(distinct: Dictionary): Dictionary {
  const vertices = distinct.offsets;
  const [entered, offsets] = [new Int32Array(vertices.length), new Int32Array(vertices.length)];
  // The entries of one vertex form a list, from the last to the first.
  const [lastEntry, entryBefore] = [new Int32Array(vertices.length).fill(-1), new Int32Array(vertices.length)];
  let size = 0;
  for (let v = 0; v < vertices.length; ) {
    let [longest, start, way] = [0, 0, 0];
    for (let entry = lastEntry[vertices[v]], tries = 0; entry >= 0 && tries < MOST_TRIES; tries++) {
      for (let step = -1; step <= 1; step += 2) {
        const most = Math.min(vertices.length - v, step < 0 ? entry + 1 : size - entry);
        let length = 1;
        while (length < most && entered[entry + step * length] === vertices[v + length]) length++;
        if (length > longest) [longest, start, way] = [length, entry, step];
      }
      entry = entryBefore[entry];
    }
    if (longest >= SHORTEST_STRETCH) for (let n = 0; n < longest; n++) offsets[v++] = start + way * n;
    else {
      entered[size] = vertices[v];
      entryBefore[size] = lastEntry[vertices[v]];
      lastEntry[vertices[v]] = size;
      offsets[v++] = size++;
    }
  }
  const entries = new Int32Array(2 * size);
  for (let i = 0; i < entries.length; i++) entries[i] = distinct.entries[2 * entered[i >> 1] + (i & 1)];
  return { entries, offsets };
}

/** Undefined if the coordinates are too far apart for Morton codes. */
function mortonStreams({ entries, offsets }: Dictionary): Uint8Array[] | undefined {
  let [least, most] = [0, 1];
  for (let i = 0; i < entries.length; i++) {
    least = Math.min(least, entries[i]);
    most = Math.max(most, entries[i]);
  }
  if (most - least >= 2 ** MOST_MORTON_BITS) return undefined;

  const codes = new Int32Array(entries.length / 2);
  for (let e = 0; e < codes.length; e++) {
    codes[e] = spread(entries[2 * e] - least) | (spread(entries[2 * e + 1] - least) << 1);
  }
  const sorted = codes.slice().sort();
  const ranks = codes.map((code) => rankOf(code, sorted));
  const gaps = sorted.map((code, rank) => (rank === 0 ? code : code - sorted[rank - 1]));
  const bitsAndShift = [32 - Math.clz32(most - least), -least];
  return [offsetStream(offsets.map((entry) => ranks[entry])), streamOf(MORTON_CODES, MORTON_DELTA, gaps, bitsAndShift)];
}

/** Moves each of 16 bits to twice its place. */
function spread(whole: number): number {
  let bits = (whole | (whole << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

function rankOf(code: number, sorted: Int32Array): number {
  let low = 0;
  for (let high = sorted.length - 1; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < code) low = middle + 1;
    else high = middle;
  }
  return low;
}
