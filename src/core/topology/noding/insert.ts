import { IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { LINE } from '../../source/source.ts';
import { type Arcs, arcCount, arcOf } from '../arcs/arcs.ts';
import { cut } from '../arcs/cut.ts';
import { AbridgedLines, copyVertices } from './abridged.ts';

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
  const lines = new AbridgedLines(arcs);
  const lineStart = new IntList();
  const newStart = new IntList(arcStart.length);
  let keptVertices = 0;
  for (let arc = 0; arc < isAffected.length; arc++) {
    isAffected[arc] = nextMarked(marks, arcStart[arc], arcStart[arc + 1]) < arcStart[arc + 1] ? 1 : 0;
    renumbered[arc] = isAffected[arc] ? lineStart.length : newStart.length;
    if (isAffected[arc]) {
      lineStart.push(lines.mayRepeat.length);
      addGrown(arcs, arc, marks, insertions, lines);
    } else {
      newStart.push(keptVertices);
      keptVertices += arcStart[arc + 1] - arcStart[arc];
    }
  }
  const pathType = new Uint8Array(lineStart.length).fill(LINE);
  lineStart.push(lines.mayRepeat.length);
  const mayRepeat = new Uint8Array(lines.mayRepeat.view());
  const pieces = cut({ xy: lines.xy.view(), pathStart: lineStart.view(), pathType, mayRepeat });

  const newXY = new Float64Array(2 * (keptVertices + lines.countLeftOut()) + pieces.xy.length);
  for (let arc = 0; arc < isAffected.length; arc++) {
    if (!isAffected[arc]) copyVertices(xy, arcStart[arc], arcStart[arc + 1] - 1, newXY, newStart.data[renumbered[arc]]);
  }
  const firstPiece = newStart.length;
  newStart.push(keptVertices);
  for (let piece = 0; piece < arcCount(pieces); piece++) {
    newStart.push(lines.restore(pieces, piece, newXY, newStart.data[firstPiece + piece]));
  }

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
  return { arcStart: newStart.view(), xy: newXY, pathStart, references: references.view() };
}

/** Adds an arc to the lines, with the vertices put in. */
function addGrown(
  { xy, arcStart }: Arcs,
  arc: number,
  marks: Uint8Array,
  insertions: Insertions,
  lines: AbridgedLines,
): void {
  const first = arcStart[arc];
  const last = arcStart[arc + 1] - 1;
  for (let v = first; ; ) {
    lines.add(xy[2 * v], xy[2 * v + 1], v === first || v === last || (marks[v] & IS_MET) !== 0);
    if (v === last) return;
    const added = insertions.get(v) ?? [];
    for (let i = 0; i < added.length; i += 2) lines.add(added[i], added[i + 1], true);
    const next = nextMarked(marks, v + 1, last);
    lines.addUntouched(v + 1, next);
    v = next;
  }
}

/** The first marked vertex from `first` on, or else `end`. */
function nextMarked(marks: Uint8Array, first: number, end: number): number {
  let v = first;
  while (v < end && marks[v] === 0) v++;
  return v;
}

/** Marks the vertices whose edge gains a vertex, and those in a place that some edge gains. */
function markVertices(xy: Float64Array, insertions: Insertions): Uint8Array {
  const marks = new Uint8Array(xy.length / 2);
  const places = new PairTable(4096 + insertions.size);
  for (const [edge, added] of insertions) {
    marks[edge] = IS_SPLIT;
    for (let i = 0; i < added.length; i += 2) places.number(added[i], added[i + 1]);
  }
  markPlaces(xy, places, marks);
  return marks;
}

function markPlaces(xy: Float64Array, places: PairTable, marks: Uint8Array): void {
  for (let v = 0; v < marks.length; v++) if (places.find(xy[2 * v], xy[2 * v + 1]) >= 0) marks[v] |= IS_MET;
}
