import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { Arcs } from '../arcs/arcs.ts';

/** A shorter stretch is not worth leaving out. */
const LEAST_LEFT_OUT = 32;

/**
 * Arcs as lines to be cut again, in which each long stretch that nothing touches has only its two ends. Cutting then
 * costs as much as has changed, however long the arcs are.
 */
export class AbridgedLines {
  readonly xy = new FloatList();
  /** By vertex: 0 where no other can be in its place. */
  readonly mayRepeat = new IntList();
  private readonly whole: Float64Array;
  /** The ends of stretch s are places 2s and 2s + 1. */
  private readonly endPlaces = new PairTable();
  private readonly endVertices = new IntList();

  constructor({ xy }: Arcs) {
    this.whole = xy;
  }

  add(x: number, y: number, mayRepeat: boolean): void {
    this.xy.pushPair(x, y);
    this.mayRepeat.push(mayRepeat ? 1 : 0);
  }

  /** Adds the vertices from `first` up to `end`, each of which is alone in its place. */
  addUntouched(first: number, end: number): void {
    const { whole } = this;
    const isLong = end - first > LEAST_LEFT_OUT;
    for (let v = first; v < end; v = isLong && v === first ? end - 1 : v + 1) {
      this.add(whole[2 * v], whole[2 * v + 1], false);
      if (!isLong) continue;
      this.endPlaces.number(whole[2 * v], whole[2 * v + 1]);
      this.endVertices.push(v);
    }
  }

  /** How many vertices the lines have in full, beyond those that they hold. */
  countLeftOut(): number {
    const { data, length } = this.endVertices;
    let count = 0;
    for (let n = 0; n < length; n += 2) count += data[n + 1] - data[n] - 1;
    return count;
  }

  /** Writes an arc that was cut from these lines in full, to `xy` from vertex `start` on. Returns where it ends. */
  restore(pieces: Arcs, arc: number, xy: Float64Array, start: number): number {
    const endAt = (v: number): number => this.endPlaces.find(pieces.xy[2 * v], pieces.xy[2 * v + 1]);
    const last = pieces.arcStart[arc + 1] - 1;
    let at = start;
    for (let v = pieces.arcStart[arc]; v <= last; v++) {
      const end = endAt(v);
      // On the antimeridian, the end of a stretch may have become a junction.
      if (end < 0 || v === last || endAt(v + 1) !== (end ^ 1)) at = copyVertices(pieces.xy, v, v, xy, at);
      else {
        at = copyVertices(this.whole, this.endVertices.data[end], this.endVertices.data[end ^ 1], xy, at);
        v++;
      }
    }
    return at;
  }
}

/** Copies the vertices from `first` to `last`, which may be before it, to vertex `start` on. Returns where they end. */
export function copyVertices(from: Float64Array, first: number, last: number, to: Float64Array, start: number): number {
  const step = last < first ? -1 : 1;
  const end = start + Math.abs(last - first) + 1;
  for (let at = start, v = first; at < end; at++, v += step) {
    to[2 * at] = from[2 * v];
    to[2 * at + 1] = from[2 * v + 1];
  }
  return end;
}
