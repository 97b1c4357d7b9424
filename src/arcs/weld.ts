import { hashPair } from '../geometry/pair-table.ts';
import { offerSpecimen } from '../geometry/specimens.ts';
import { POINT } from '../project/source.ts';

/** Lines and rings by their coordinates. A ring repeats its first vertex. */
export interface Paths {
  xy: Float64Array;
  pathStart: Int32Array;
  /** By path: its feature's geometry type. */
  pathType: Uint8Array;
  /** By vertex: 0 where no other can be in its place, which saves looking. */
  mayRepeat?: Uint8Array;
}

/** The same paths by vertex number, where the first vertex in each place stands for all, and none follows itself. */
export interface Mesh extends Paths {
  vertices: Int32Array;
  /** By vertex: 1 where it stands for another too. */
  isRepeated: Uint8Array;
}

const SLOTS_PER_VERTEX = 1.5;
const BLOCK = 256;

export function weld({ xy, pathStart, pathType, mayRepeat }: Paths): Mesh {
  const vertices = new Int32Array(xy.length / 2);
  const places = new Places(xy, mayRepeat ? countOnes(mayRepeat) : vertices.length, vertices);
  for (let path = 0; path < pathType.length; path++) {
    if (pathType[path] !== POINT) places.addAll(pathStart[path], pathStart[path + 1], mayRepeat);
  }
  places.settle();

  const weldedStart = new Int32Array(pathStart.length);
  for (let path = 0; path < pathType.length; path++) {
    const end = pathType[path] === POINT ? 0 : pathStart[path + 1];
    weldedStart[path + 1] = dropRepeats(vertices, pathStart[path], end, weldedStart[path]);
  }
  return { xy, pathStart: weldedStart, pathType, vertices, isRepeated: places.isRepeated };
}

function countOnes(flags: Uint8Array): number {
  let count = 0;
  for (let n = 0; n < flags.length; n++) count += flags[n];
  return count;
}

/** Moves a path down to `start`, without the vertices that follow themselves, and returns its end. One alone is none. */
function dropRepeats(vertices: Int32Array, from: number, to: number, start: number): number {
  let end = start;
  for (let i = from, previous = -1; i < to; i++) {
    if (vertices[i] !== previous) vertices[end++] = vertices[i];
    previous = vertices[i];
  }
  return end === start + 1 ? start : end;
}

/**
 * Finds for each vertex the first one in its place, by an open-addressed hash table. That is far larger than a cache,
 * so vertices wait until there is a block of them, whose slots the processor then fetches all at once.
 */
class Places {
  readonly isRepeated: Uint8Array;
  private readonly xy: Float64Array;
  private readonly firsts: Int32Array;
  /** A vertex's number plus one, below those bits of its hash that there is room for; or 0 for a free slot. */
  private readonly slots: Int32Array;
  private readonly numberBits: number;
  private readonly waiting = new Int32Array(BLOCK);
  private readonly homes = new Int32Array(BLOCK);
  private readonly tags = new Int32Array(BLOCK);
  private readonly fetched = new Int32Array(BLOCK);
  private waitingCount = 0;

  constructor(xy: Float64Array, mostPlaces: number, firsts: Int32Array) {
    this.xy = xy;
    this.firsts = firsts;
    this.isRepeated = new Uint8Array(firsts.length);
    // The system maps a fresh page twice if it is read before it is written.
    this.slots = new Int32Array(Math.ceil(SLOTS_PER_VERTEX * mostPlaces) + 1).fill(0);
    this.numberBits = 32 - Math.clz32(firsts.length);
    offerSpecimen(this);
  }

  addAll(from: number, to: number, mayRepeat: Uint8Array | undefined): void {
    for (let vertex = from; vertex < to; vertex++) {
      this.firsts[vertex] = vertex;
      if (mayRepeat !== undefined && mayRepeat[vertex] === 0) continue;
      this.waiting[this.waitingCount++] = vertex;
      if (this.waitingCount === BLOCK) this.settle();
    }
  }

  /** Looks up the vertices that wait. */
  settle(): void {
    const { xy, slots, waiting, homes, tags, fetched, numberBits, waitingCount } = this;
    const slotsPerHash = slots.length / 2 ** 28;
    for (let n = 0; n < waitingCount; n++) {
      const hash = hashPair(xy[2 * waiting[n]], xy[2 * waiting[n] + 1]);
      homes[n] = hash * slotsPerHash;
      tags[n] = hash << numberBits;
    }
    for (let n = 0; n < waitingCount; n++) fetched[n] = slots[homes[n]];
    for (let n = 0; n < waitingCount; n++) this.lookUp(waiting[n], homes[n], tags[n]);
    this.waitingCount = 0;
  }

  private lookUp(vertex: number, home: number, tag: number): void {
    const { xy, slots, numberBits } = this;
    let slot = home;
    for (; slots[slot] !== 0; slot = slot + 1 < slots.length ? slot + 1 : 0) {
      if ((slots[slot] ^ tag) >> numberBits !== 0) continue;
      const first = (slots[slot] ^ tag) - 1;
      if (xy[2 * first] !== xy[2 * vertex] || xy[2 * first + 1] !== xy[2 * vertex + 1]) continue;
      this.firsts[vertex] = first;
      this.isRepeated[first] = 1;
      return;
    }
    slots[slot] = tag | (vertex + 1);
  }
}
