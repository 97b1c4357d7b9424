/** The kept vertices of some arcs, listed so that no stage has to walk past the others. */
export interface KeptPaths {
  /** The n-th of the arcs has the vertices from `vertices[start[n]]` up to `vertices[start[n + 1]]`. */
  start: Int32Array;
  vertices: Int32Array;
}

/** Also marks the first vertex of each arc, which is always kept. */
export function keptPathsOf(arcs: Int32Array, arcStart: Int32Array, isKept: Uint8Array): KeptPaths {
  const start = new Int32Array(arcs.length + 1);
  count(arcs, arcStart, isKept, start);
  const vertices = new Int32Array(start[arcs.length]);
  list(arcs, arcStart, isKept, vertices);
  return { start, vertices };
}

function count(arcs: Int32Array, arcStart: Int32Array, isKept: Uint8Array, start: Int32Array): void {
  for (let n = 0, kept = 0; n < arcs.length; n++) {
    isKept[arcStart[arcs[n]]] = 1;
    for (let v = arcStart[arcs[n]], end = arcStart[arcs[n] + 1]; v < end; v++) kept += isKept[v];
    start[n + 1] = kept;
  }
}

/** Writes every vertex and moves on only past the kept ones, which is faster than a branch that cannot be foreseen. */
function list(arcs: Int32Array, arcStart: Int32Array, isKept: Uint8Array, vertices: Int32Array): void {
  for (let n = 0, at = 0; n < arcs.length; n++) {
    for (let v = arcStart[arcs[n]], end = arcStart[arcs[n] + 1]; v < end; v++) {
      vertices[at] = v;
      at += isKept[v];
    }
  }
}
