import type { FloatList } from '../../base/lists.ts';

/**
 * Every border once, cut at the junctions, and the paths that are made of them.
 * A reference to arc a is `a` when a path follows it forwards, and `~a` when backwards.
 */
export interface Arcs {
  /** Arc a has the vertices from `arcStart[a]` up to `arcStart[a + 1]`, with its own copy of each end. */
  arcStart: Int32Array;
  xy: Float64Array;
  /** Source path p follows the references from `pathStart[p]` up to `pathStart[p + 1]`. Points have none. */
  pathStart: Int32Array;
  references: Int32Array;
  /** By arc, where they were cut among foreign paths: 1 if one of those follows it too. */
  isShared?: Uint8Array;
}

/** Arcs without the paths that follow them. An edge is named by its first vertex, and has some length. */
export type Chains = Pick<Arcs, 'xy' | 'arcStart'>;

export function arcOf(reference: number): number {
  return reference < 0 ? ~reference : reference;
}

export function arcCount(arcs: Arcs): number {
  return arcs.arcStart.length - 1;
}

/** The arc that has this vertex. The search is quickest if that is shortly after the `guess`. */
export function arcAt(arcStart: Int32Array, vertex: number, guess = 0): number {
  let low = arcStart[guess] <= vertex ? guess : 0;
  let high = low + 1;
  for (let stride = 1; arcStart[high] <= vertex; stride *= 2) {
    low = high;
    high = Math.min(high + stride, arcStart.length - 1);
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (arcStart[middle] <= vertex) low = middle;
    else high = middle;
  }
  return low;
}

/** The vertex at which a path enters this arc. It leaves at `entryOf(arcs, ~reference)`. */
export function entryOf({ arcStart }: Chains, reference: number): number {
  return reference < 0 ? arcStart[~reference + 1] - 1 : arcStart[reference];
}

/** Appends the coordinates of the path that follows `references[first..end)`. */
export function appendPath(
  arcs: Chains,
  references: ArrayLike<number>,
  first: number,
  end: number,
  xy: FloatList,
): void {
  for (let r = first; r < end; r++) {
    const step = references[r] < 0 ? -1 : 1;
    const beyond = entryOf(arcs, ~references[r]) + step;
    // The arc before has already reached the junction.
    for (let v = entryOf(arcs, references[r]) + (r === first ? 0 : step); v !== beyond; v += step) {
      xy.pushPair(arcs.xy[2 * v], arcs.xy[2 * v + 1]);
    }
  }
}
