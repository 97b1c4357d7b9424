import { type Arcs, arcCount, arcOf } from '../arcs/arcs.ts';
import { cut } from '../arcs/cut.ts';
import { FloatList, IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import { LINE } from '../project/source.ts';

/** By the arc vertex that starts an edge: the coordinates to put into that edge, in order along it. */
export type Insertions = Map<number, ArrayLike<number>>;

const IS_SPLIT = 1;
const IS_MET = 2;

/** Puts the vertices into their edges, and cuts the arcs again where they now meet. Other arcs are only copied. */
export function insert(arcs: Arcs, insertions: Insertions): Arcs {
  if (insertions.size === 0) return arcs;
  const { xy, arcStart } = arcs;
  const marks = markVertices(xy, insertions);
  const isAffected = new Uint8Array(arcCount(arcs));
  let grownCount = 0;
  for (const added of insertions.values()) grownCount += added.length / 2;
  const room = xy.length + 8 * grownCount;
  for (let arc = 0; arc < isAffected.length; arc++) {
    for (let v = arcStart[arc]; v < arcStart[arc + 1]; v++) isAffected[arc] |= marks[v];
    if (isAffected[arc]) grownCount += arcStart[arc + 1] - arcStart[arc];
  }

  const keptXY = new FloatList(room);
  const keptStart = new IntList(arcStart.length);
  const grownXY = new FloatList(2 * grownCount);
  const grownStart = new IntList();
  const mayRepeat = new Uint8Array(grownCount).fill(1);
  /** An arc's number among the kept ones, or among the grown ones. */
  const renumbered = new Int32Array(arcCount(arcs));
  for (let arc = 0; arc < isAffected.length; arc++) {
    const list = isAffected[arc] ? grownXY : keptXY;
    const starts = isAffected[arc] ? grownStart : keptStart;
    renumbered[arc] = starts.length;
    starts.push(list.length / 2);
    for (let v = arcStart[arc]; v < arcStart[arc + 1]; v++) {
      const isInner = v > arcStart[arc] && v + 1 < arcStart[arc + 1];
      if (isAffected[arc] && isInner && !(marks[v] & IS_MET)) mayRepeat[list.length / 2] = 0;
      list.pushPair(xy[2 * v], xy[2 * v + 1]);
      if (marks[v] & IS_SPLIT) list.append(insertions.get(v) ?? []);
    }
  }
  const pathType = new Uint8Array(grownStart.length).fill(LINE);
  grownStart.push(grownCount);
  const pieces = cut({ xy: grownXY.view(), pathStart: grownStart.view(), pathType, mayRepeat });
  const firstPiece = keptStart.length;
  for (const start of pieces.arcStart) keptStart.push(keptXY.length / 2 + start);
  keptXY.append(pieces.xy);

  const references = new IntList(arcs.references.length + 1);
  const follow = (arc: number, isForwards: boolean): void => references.push(isForwards ? arc : ~arc);
  const pathStart = new Int32Array(arcs.pathStart.length);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let r = arcs.pathStart[path]; r < arcs.pathStart[path + 1]; r++) {
      const arc = arcOf(arcs.references[r]);
      const isForwards = arcs.references[r] >= 0;
      if (!isAffected[arc]) {
        follow(renumbered[arc], isForwards);
        continue;
      }
      const from = pieces.pathStart[renumbered[arc]];
      const to = pieces.pathStart[renumbered[arc] + 1];
      for (let n = 0; n < to - from; n++) {
        const piece = pieces.references[isForwards ? from + n : to - 1 - n];
        follow(firstPiece + arcOf(piece), piece >= 0 === isForwards);
      }
    }
    pathStart[path + 1] = references.length;
  }
  return { arcStart: keptStart.view(), xy: keptXY.view(), pathStart, references: references.view() };
}

/** Marks the vertices whose edge gains a vertex, and those in a place that some edge gains. */
function markVertices(xy: Float64Array, insertions: Insertions): Uint8Array {
  const marks = new Uint8Array(xy.length / 2);
  const places = new PairTable(4096 + insertions.size);
  for (const [edge, added] of insertions) {
    marks[edge] = IS_SPLIT;
    for (let i = 0; i < added.length; i += 2) places.number(added[i], added[i + 1]);
  }
  for (let v = 0; v < marks.length; v++) if (places.find(xy[2 * v], xy[2 * v + 1]) >= 0) marks[v] |= IS_MET;
  return marks;
}
