import { IntList } from '../../base/lists.ts';
import { HASH_BITS, hashPair, PairTable } from '../../base/pair-table.ts';
import { isSamePlace } from '../../base/predicates.ts';

/** A bin has up to about 2¹⁴ vertices, so that its table stays in the processor's cache. */
const BIN_BITS = 14;
const UNSOUGHT = -1;

export interface SamePlaces {
  /** By vertex: the first one in its place. */
  firsts: Int32Array;
  /** By vertex: 1 where it is the first of several. */
  isRepeated: Uint8Array;
}

/**
 * Finds the vertices that share a place, among those that `isSought` marks. One hash table for them all would be far
 * larger than a cache, and each look into it would wait for memory. So they are first sorted into bins by their hash.
 */
export function findSamePlaces(xy: Float64Array, isSought: Uint8Array): SamePlaces {
  const shift = HASH_BITS - (32 - Math.clz32(isSought.length >> BIN_BITS));
  const binStart = new Int32Array((1 << (HASH_BITS - shift)) + 1);
  // It holds the hashes at first.
  const firsts = new Int32Array(isSought.length);
  hashAndCount(xy, isSought, shift, firsts, binStart);
  const largestBin = binStart.reduce((most, count) => Math.max(most, count));
  for (let bin = 1; bin < binStart.length; bin++) binStart[bin] += binStart[bin - 1];

  const entries = new Int32Array(2 * binStart[binStart.length - 1]);
  scatter(firsts, shift, binStart, entries);
  const slots = new Int32Array(slotsFor(largestBin));
  for (let bin = 0; bin + 1 < binStart.length; bin++)
    matchHashes(entries, binStart[bin], binStart[bin + 1], slots, firsts);
  const isRepeated = new Uint8Array(firsts.length);
  confirm(xy, firsts, isRepeated);
  return { firsts, isRepeated };
}

function hashAndCount(
  xy: Float64Array,
  isSought: Uint8Array,
  shift: number,
  hashes: Int32Array,
  counts: Int32Array,
): void {
  for (let vertex = 0; vertex < hashes.length; vertex++) {
    const hash = isSought[vertex] ? hashPair(xy[2 * vertex], xy[2 * vertex + 1]) : UNSOUGHT;
    hashes[vertex] = hash;
    if (hash !== UNSOUGHT) counts[hash >> shift]++;
  }
}

/** Lists each bin's vertices in order, with their hashes. Bins' ends become their starts, and hashes vertex numbers. */
function scatter(hashes: Int32Array, shift: number, binEnd: Int32Array, entries: Int32Array): void {
  for (let vertex = hashes.length - 1; vertex >= 0; vertex--) {
    const hash = hashes[vertex];
    hashes[vertex] = vertex;
    if (hash === UNSOUGHT) continue;
    const entry = --binEnd[hash >> shift];
    entries[2 * entry] = vertex;
    entries[2 * entry + 1] = hash;
  }
}

/** A power of two that leaves most slots free, so that a probe seldom goes on. */
function slotsFor(vertices: number): number {
  return 4 << (32 - Math.clz32(vertices));
}

/**
 * Gives each vertex of a bin the first one with its hash. A slot holds an entry's number plus one. Those of earlier bins
 * count as free, so the table is never cleared.
 */
function matchHashes(entries: Int32Array, start: number, end: number, slots: Int32Array, firsts: Int32Array): void {
  const mask = slotsFor(end - start) - 1;
  for (let entry = start; entry < end; entry++) {
    const hash = entries[2 * entry + 1];
    let slot = hash & mask;
    while (slots[slot] > start && entries[2 * slots[slot] - 1] !== hash) slot = (slot + 1) & mask;
    if (slots[slot] > start) firsts[entries[2 * entry]] = entries[2 * slots[slot] - 2];
    else slots[slot] = entry + 1;
  }
}

/** Compares the places in the order of the paths, which keeps to the cache. The few that only share a hash are matched anew. */
function confirm(xy: Float64Array, firsts: Int32Array, isRepeated: Uint8Array): void {
  const otherPlaces = new PairTable();
  const otherFirsts = new IntList();
  for (let vertex = 0; vertex < firsts.length; vertex++) {
    const first = firsts[vertex];
    if (first === vertex) continue;
    if (!isSamePlace(xy, first, vertex)) {
      const place = otherPlaces.number(xy[2 * vertex], xy[2 * vertex + 1]);
      if (place === otherFirsts.length) otherFirsts.push(vertex);
      firsts[vertex] = otherFirsts.data[place];
    }
    if (firsts[vertex] !== vertex) isRepeated[firsts[vertex]] = 1;
  }
}
