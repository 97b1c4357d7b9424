import { type Arcs, arcCount, arcOf } from '../arcs/arcs.ts';
import { cut } from '../arcs/cut.ts';
import { FloatList, IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import { LINE } from '../project/source.ts';

/** By the arc vertex that starts an edge: the coordinates to put into that edge, in order along it. */
export type Insertions = Map<number, ArrayLike<number>>;

/** Puts the vertices into their edges, and cuts the arcs again where they now meet. Other arcs are only copied. */
export function insert(arcs: Arcs, insertions: Insertions): Arcs {
  if (insertions.size === 0) return arcs;
  const { xy, arcStart } = arcs;
  const isAffected = affectedArcs(arcs, insertions);
  const keptXY = new FloatList(xy.length + 8 * insertions.size);
  const keptStart = new IntList(arcStart.length);
  const grownXY = new FloatList();
  const grownStart = new IntList();
  /** An arc's number among the kept ones, or among the grown ones. */
  const renumbered = new Int32Array(arcCount(arcs));

  for (let arc = 0; arc < arcCount(arcs); arc++) {
    const [list, starts] = isAffected[arc] ? [grownXY, grownStart] : [keptXY, keptStart];
    renumbered[arc] = starts.length;
    starts.push(list.length / 2);
    for (let v = arcStart[arc]; v < arcStart[arc + 1]; v++) {
      list.pushPair(xy[2 * v], xy[2 * v + 1]);
      const added = isAffected[arc] ? insertions.get(v) : undefined;
      for (let i = 0; added && i < added.length; i++) list.push(added[i]);
    }
  }
  const pathType = new Uint8Array(grownStart.length).fill(LINE);
  grownStart.push(grownXY.length / 2);
  const pieces = cut({ xy: grownXY.view(), pathStart: grownStart.view(), pathType });
  const firstPiece = keptStart.length;
  for (const start of pieces.arcStart) keptStart.push(keptXY.length / 2 + start);
  keptXY.append(pieces.xy);

  const references = new IntList(arcs.references.length + 1);
  const follow = (reference: number, firstArc: number, isReversed: boolean): void => {
    const arc = firstArc + arcOf(reference);
    references.push(reference < 0 === isReversed ? arc : ~arc);
  };
  const pathStart = new Int32Array(arcs.pathStart.length);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let r = arcs.pathStart[path]; r < arcs.pathStart[path + 1]; r++) {
      const arc = arcOf(arcs.references[r]);
      const isReversed = arcs.references[r] < 0;
      if (!isAffected[arc]) {
        follow(renumbered[arc], 0, isReversed);
        continue;
      }
      const from = pieces.pathStart[renumbered[arc]];
      const to = pieces.pathStart[renumbered[arc] + 1];
      for (let n = 0; n < to - from; n++)
        follow(pieces.references[isReversed ? to - 1 - n : from + n], firstPiece, isReversed);
    }
    pathStart[path + 1] = references.length;
  }
  return { arcStart: keptStart.view(), xy: keptXY.view(), pathStart, references: references.view() };
}

/** The arcs that gain a vertex, or have one where another arc gains it. */
function affectedArcs(arcs: Arcs, insertions: Insertions): Uint8Array {
  const { xy, arcStart } = arcs;
  const isSplit = new Uint8Array(xy.length / 2);
  const places = new PairTable(64 + insertions.size);
  for (const [edge, added] of insertions) {
    isSplit[edge] = 1;
    for (let i = 0; i < added.length; i += 2) places.number(added[i], added[i + 1]);
  }
  const isAffected = new Uint8Array(arcCount(arcs));
  for (let arc = 0; arc < isAffected.length; arc++) {
    for (let v = arcStart[arc]; v < arcStart[arc + 1]; v++) {
      if (isSplit[v] || places.find(xy[2 * v], xy[2 * v + 1]) >= 0) isAffected[arc] = 1;
    }
  }
  return isAffected;
}
