import { type Arcs, arcCount, arcOf } from '../arcs/arcs.ts';
import { cut } from '../arcs/cut.ts';
import type { Paths } from '../arcs/weld.ts';
import { IntList } from '../geometry/lists.ts';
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
  /** An arc's number among the kept ones, or among the affected ones. */
  const renumbered = new Int32Array(arcCount(arcs));
  const affected = new IntList();
  const keptStart = new IntList(arcStart.length);
  let keptVertices = 0;
  for (let arc = 0; arc < isAffected.length; arc++) {
    isAffected[arc] = isAnyMarked(marks, arcStart[arc], arcStart[arc + 1]) ? 1 : 0;
    renumbered[arc] = isAffected[arc] ? affected.length : keptStart.length;
    if (isAffected[arc]) affected.push(arc);
    else {
      keptStart.push(keptVertices);
      keptVertices += arcStart[arc + 1] - arcStart[arc];
    }
  }

  const pieces = cut(grownPaths(arcs, affected.view(), marks, insertions), keptVertices);
  for (let arc = 0; arc < isAffected.length; arc++) {
    if (!isAffected[arc])
      copyVertices(xy, arcStart[arc], arcStart[arc + 1], pieces.xy, keptStart.data[renumbered[arc]]);
  }
  const firstPiece = keptStart.length;
  keptStart.append(pieces.arcStart);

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
  return { arcStart: keptStart.view(), xy: pieces.xy, pathStart, references: references.view() };
}

/** These arcs as lines, with the vertices put in. */
function grownPaths({ xy, arcStart }: Arcs, affected: Int32Array, marks: Uint8Array, insertions: Insertions): Paths {
  let count = 0;
  for (const added of insertions.values()) count += added.length / 2;
  for (const arc of affected) count += arcStart[arc + 1] - arcStart[arc];
  const grown = new Float64Array(2 * count);
  const mayRepeat = new Uint8Array(count).fill(1);
  const pathStart = new Int32Array(affected.length + 1);

  const grow = (first: number, last: number, start: number): number => {
    let at = start;
    for (let v = first; v <= last; v++) {
      if (v > first && v < last && !(marks[v] & IS_MET)) mayRepeat[at] = 0;
      grown[2 * at] = xy[2 * v];
      grown[2 * at++ + 1] = xy[2 * v + 1];
      if (!(marks[v] & IS_SPLIT)) continue;
      const added = insertions.get(v) ?? [];
      grown.set(added, 2 * at);
      at += added.length / 2;
    }
    return at;
  };
  affected.forEach((arc, n) => {
    pathStart[n + 1] = grow(arcStart[arc], arcStart[arc + 1] - 1, pathStart[n]);
  });
  return { xy: grown, pathStart, pathType: new Uint8Array(affected.length).fill(LINE), mayRepeat };
}

function isAnyMarked(marks: Uint8Array, first: number, end: number): boolean {
  for (let v = first; v < end; v++) if (marks[v] !== 0) return true;
  return false;
}

function copyVertices(from: Float64Array, first: number, end: number, to: Float64Array, at: number): void {
  for (let i = 2 * first, j = 2 * at; i < 2 * end; i++, j++) to[j] = from[i];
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
