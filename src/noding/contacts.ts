import { type Arcs, arcCount } from '../arcs/arcs.ts';
import { BoxIndex } from '../geometry/box-index.ts';
import { IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import { emptyBoxes, widen } from '../geometry/run-boxes.ts';
import { addCrossing } from './crossings.ts';
import { TJunctions, TOUCH_DISTANCE } from './t-junctions.ts';

/** Edges are indexed in runs, which keeps the tree small and its queries few. */
const RUN_EDGES = 16;

/** Where edges meet other than end to end. */
export interface Contacts {
  tJunctions: TJunctions;
  /** The lattice points nearest to each place where two edges cross at a point inside both. */
  crossings: PairTable;
}

/** Tests every pair of edges whose boxes meet. */
export function findContacts(arcs: Arcs): Contacts {
  const { xy, arcStart } = arcs;
  const runs = new IntList();
  for (let arc = 0; arc < arcCount(arcs); arc++) {
    const last = arcStart[arc + 1] - 1;
    for (let v = arcStart[arc]; v < last; v += RUN_EDGES) runs.pushPair(v, Math.min(last, v + RUN_EDGES));
  }
  const ends = runs.data;
  const boxes = emptyBoxes(runs.length / 2);
  for (let run = 0; 2 * run < runs.length; run++) {
    for (let v = ends[2 * run]; v <= ends[2 * run + 1]; v++) widen(boxes, 4 * run, xy[2 * v], xy[2 * v + 1]);
    for (let i = 0; i < 4; i++) boxes[4 * run + i] += i < 2 ? -TOUCH_DISTANCE : TOUCH_DISTANCE;
  }

  const contacts = { tJunctions: new TJunctions(arcs), crossings: new PairTable() };
  for (let run = 0; 2 * run < runs.length; run++) {
    const last = ends[2 * run + 1];
    for (let edge = ends[2 * run]; edge + 1 < last; edge++) testEdge(xy, edge, edge + 1, last, contacts);
  }
  new BoxIndex(boxes).forEachPair((run, other) => {
    for (let edge = ends[2 * run]; edge < ends[2 * run + 1]; edge++) {
      if (meetsBox(xy, edge, boxes, 4 * other)) testEdge(xy, edge, ends[2 * other], ends[2 * other + 1], contacts);
    }
  });
  return contacts;
}

function meetsBox(xy: Float64Array, edge: number, boxes: Float64Array, at: number): boolean {
  const i = 2 * edge;
  return (
    (xy[i] >= boxes[at] || xy[i + 2] >= boxes[at]) &&
    (xy[i] <= boxes[at + 2] || xy[i + 2] <= boxes[at + 2]) &&
    (xy[i + 1] >= boxes[at + 1] || xy[i + 3] >= boxes[at + 1]) &&
    (xy[i + 1] <= boxes[at + 3] || xy[i + 3] <= boxes[at + 3])
  );
}

/** Tests one edge against the chain of vertices from `first` to `last`. An edge is named by its first vertex. */
function testEdge(xy: Float64Array, edge: number, first: number, last: number, contacts: Contacts): void {
  const ax = xy[2 * edge];
  const ay = xy[2 * edge + 1];
  const bx = xy[2 * edge + 2];
  const by = xy[2 * edge + 3];
  const minX = Math.min(ax, bx) - TOUCH_DISTANCE;
  const maxX = Math.max(ax, bx) + TOUCH_DISTANCE;
  const minY = Math.min(ay, by) - TOUCH_DISTANCE;
  const maxY = Math.max(ay, by) + TOUCH_DISTANCE;
  for (let other = first; other < last; other++) {
    const cx = xy[2 * other];
    const dx = xy[2 * other + 2];
    if ((cx < minX && dx < minX) || (cx > maxX && dx > maxX)) continue;
    const cy = xy[2 * other + 1];
    const dy = xy[2 * other + 3];
    if ((cy < minY && dy < minY) || (cy > maxY && dy > maxY)) continue;
    // Most pairs are one edge and the next, which have no more to do with each other unless the path doubles back.
    if (cx === bx && cy === by && (bx - ax) * (dx - cx) + (by - ay) * (dy - cy) > 0) continue;
    contacts.tJunctions.test(edge, other);
    contacts.tJunctions.test(edge, other + 1);
    contacts.tJunctions.test(other, edge);
    contacts.tJunctions.test(other, edge + 1);
    addCrossing(xy, edge, other, contacts.crossings);
  }
}
