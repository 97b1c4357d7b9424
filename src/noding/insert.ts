import { type Arcs, arcCount, arcOf } from '../arcs/arcs.ts';
import { cut } from '../arcs/cut.ts';
import { FloatList, IntList } from '../geometry/lists.ts';
import { type GeometryType, LINE } from '../project/source.ts';

/** By the arc vertex that starts an edge: the coordinates to put into that edge, in order along it. */
export type Insertions = Map<number, ArrayLike<number>>;

/** Puts the vertices into their edges, and cuts the arcs again wherever they now meet. */
export function insert(arcs: Arcs, insertions: Insertions): Arcs {
  if (insertions.size === 0) return arcs;
  const xy = new FloatList(arcs.xy.length + 2 * insertions.size);
  const grownStart = new Int32Array(arcs.arcStart.length);
  const isSplit = new Uint8Array(arcs.xy.length / 2);
  for (const vertex of insertions.keys()) isSplit[vertex] = 1;
  for (let arc = 0; arc < arcCount(arcs); arc++) {
    for (let v = arcs.arcStart[arc]; v < arcs.arcStart[arc + 1]; v++) {
      xy.pushPair(arcs.xy[2 * v], arcs.xy[2 * v + 1]);
      const added = isSplit[v] ? insertions.get(v) : undefined;
      for (let i = 0; added && i < added.length; i++) xy.push(added[i]);
    }
    grownStart[arc + 1] = xy.length / 2;
  }
  const pathType = new Array<GeometryType>(arcCount(arcs)).fill(LINE);
  const pieces = cut({ xy: xy.view(), pathStart: grownStart, pathType });

  const references = new IntList(arcs.references.length + 1);
  const pathStart = new Int32Array(arcs.pathStart.length);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let r = arcs.pathStart[path]; r < arcs.pathStart[path + 1]; r++) {
      const reference = arcs.references[r];
      const from = pieces.pathStart[arcOf(reference)];
      const to = pieces.pathStart[arcOf(reference) + 1];
      if (reference >= 0) for (let p = from; p < to; p++) references.push(pieces.references[p]);
      else for (let p = to - 1; p >= from; p--) references.push(~pieces.references[p]);
    }
    pathStart[path + 1] = references.length;
  }
  return { ...pieces, pathStart, references: references.view() };
}
