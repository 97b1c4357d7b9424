/** The kept vertices of some arcs, listed so that no stage has to walk past the others. */
export interface KeptPaths {
  /** The n-th of the arcs has the vertices from `vertices[start[n]]` up to `vertices[start[n + 1]]`. */
  start: Int32Array;
  vertices: Int32Array;
}

/** Also marks the first vertex of each arc, which is always kept. `isKept` must start at its buffer's start. */
export function keptPathsOf(arcs: Int32Array, arcStart: Int32Array, isKept: Uint8Array): KeptPaths {
  const start = new Int32Array(arcs.length + 1);
  const fours = new Int32Array(isKept.buffer, 0, isKept.length >> 2);
  const vertices = new Int32Array(roomFor(arcs, arcStart, fours));
  list(arcs, arcStart, isKept, fours, start, vertices);
  return { start, vertices: vertices.subarray(0, start[arcs.length]) };
}

/** At least as many as are kept. The marks are counted four at once, and up to three at either end are taken as set. */
function roomFor(arcs: Int32Array, arcStart: Int32Array, fours: Int32Array): number {
  let count = 0;
  for (let n = 0; n < arcs.length; n++) {
    count += 7;
    for (let at = (arcStart[arcs[n]] + 3) >> 2, end = arcStart[arcs[n] + 1] >> 2; at < end; at++) {
      count += Math.imul(fours[at], 0x01010101) >>> 24;
    }
  }
  return count;
}

function list(
  arcs: Int32Array,
  arcStart: Int32Array,
  isKept: Uint8Array,
  fours: Int32Array,
  start: Int32Array,
  vertices: Int32Array,
): void {
  for (let n = 0, at = 0; n < arcs.length; n++) {
    const last = arcStart[arcs[n] + 1] - 1;
    let v = arcStart[arcs[n]];
    isKept[v] = 1;
    while (v <= last) {
      // Writing every vertex, and moving on only past the kept ones, is faster than a branch that cannot be foreseen.
      for (const end = Math.min(last, (v + 15) | 3); v <= end; v++) {
        vertices[at] = v;
        at += isKept[v];
      }
      while (v + 4 <= last && fours[v >> 2] === 0) v += 4;
    }
    start[n + 1] = at;
  }
}
