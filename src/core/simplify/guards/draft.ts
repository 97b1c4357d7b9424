import { IntList } from '../../base/lists.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';
import { anyShortcut, type Method, type Tolerance } from '../methods/method.ts';

/**
 * What the method keeps of each arc at one tolerance, if nothing is in its way. That depends on the arc alone, so another
 * thread can work it out while borders are still being joined. It is on shared memory, and may stop short of the last arc.
 */
export interface Draft {
  tolerance: Tolerance;
  /** A bit for each vertex. */
  kept: Int32Array;
  /** One number: the arcs before this one are drafted. */
  nextArc: Int32Array;
}

export function blankDraft({ xy }: Chains, tolerance: Tolerance): Draft {
  const words = (xy.length >> 6) + 1;
  const memory = new Int32Array(new SharedArrayBuffer(4 * (words + 1)));
  return { tolerance, kept: memory.subarray(0, words), nextArc: memory.subarray(words) };
}

export function draftAt({ chord, pitch, area }: Tolerance, drafts: Draft[]): Draft | undefined {
  return drafts.find(
    ({ tolerance }) => tolerance.chord === chord && tolerance.pitch === pitch && tolerance.area === area,
  );
}

/** Goes on drafting arc after arc, for as long as that `isWanted`. */
export function fillDraft(draft: Draft, { xy, arcStart }: Chains, method: Method, isWanted: () => boolean): void {
  const { tolerance, kept, nextArc } = draft;
  const path = new IntList();
  for (let arc = Atomics.load(nextArc, 0); arc + 1 < arcStart.length && isWanted(); arc++) {
    path.length = 0;
    method(xy, arcStart[arc], arcStart[arc + 1] - 1, tolerance, anyShortcut, path);
    for (let n = 0; n < path.length; n++) kept[path.data[n] >> 5] |= 1 << (path.data[n] & 31);
    Atomics.store(nextArc, 0, arc + 1);
  }
}

/** Appends what the method would, for the drafted arc from `first` to `last`. */
export function readDraft({ kept }: Draft, first: number, last: number, path: IntList): void {
  for (let vertex = first; vertex < last; ) {
    const bits = kept[++vertex >> 5] >>> (vertex & 31);
    if (bits === 0) vertex |= 31;
    else {
      vertex += 31 - Math.clz32(bits & -bits);
      path.push(vertex);
    }
  }
}
