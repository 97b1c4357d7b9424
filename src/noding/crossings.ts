import { type Arcs, arcCount } from '../arcs/arcs.ts';
import { BoxIndex } from '../geometry/box-index.ts';
import { IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import { side } from '../geometry/predicates.ts';
import { emptyBoxes, widen } from '../geometry/run-boxes.ts';

/** Edges are indexed in runs, which keeps the tree small and its queries few. */
const RUN_EDGES = 16;

/** The lattice points nearest to each place where two edges cross at a point inside both. */
export function findCrossings(arcs: Arcs): Float64Array {
  const { xy, arcStart } = arcs;
  const runs = new IntList();
  for (let arc = 0; arc < arcCount(arcs); arc++) {
    const last = arcStart[arc + 1] - 1;
    for (let v = arcStart[arc]; v < last; v += RUN_EDGES) runs.pushPair(v, Math.min(last, v + RUN_EDGES));
  }
  const boxes = emptyBoxes(runs.length / 2);
  for (let run = 0; 2 * run < runs.length; run++) {
    for (let v = runs.data[2 * run]; v <= runs.data[2 * run + 1]; v++) widen(boxes, 4 * run, xy[2 * v], xy[2 * v + 1]);
  }

  const index = new BoxIndex(boxes);
  const crossings = new PairTable();
  for (let run = 0; 2 * run < runs.length; run++) {
    for (const other of index.search(boxes[4 * run], boxes[4 * run + 1], boxes[4 * run + 2], boxes[4 * run + 3])) {
      if (other < run) continue;
      const otherLast = runs.data[2 * other + 1];
      for (let e = runs.data[2 * run]; e < runs.data[2 * run + 1]; e++) {
        if (other === run) crossEdge(xy, e, e + 2, otherLast, crossings);
        else if (meetsBox(xy, e, boxes, 4 * other)) crossEdge(xy, e, runs.data[2 * other], otherLast, crossings);
      }
    }
  }
  return crossings.view();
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

/** Notes where one edge crosses the chain of vertices from `first` to `last`. */
function crossEdge(xy: Float64Array, edge: number, first: number, last: number, crossings: PairTable): void {
  const ax = xy[2 * edge];
  const ay = xy[2 * edge + 1];
  const bx = xy[2 * edge + 2];
  const by = xy[2 * edge + 3];
  const minX = Math.min(ax, bx);
  const maxX = Math.max(ax, bx);
  const minY = Math.min(ay, by);
  const maxY = Math.max(ay, by);
  for (let v = first; v < last; v++) {
    const cx = xy[2 * v];
    const dx = xy[2 * v + 2];
    if ((cx <= minX && dx <= minX) || (cx >= maxX && dx >= maxX)) continue;
    const cy = xy[2 * v + 1];
    const dy = xy[2 * v + 3];
    if ((cy <= minY && dy <= minY) || (cy >= maxY && dy >= maxY)) continue;
    if (side(ax, ay, bx, by, cx, cy) * side(ax, ay, bx, by, dx, dy) >= 0) continue;
    if (side(cx, cy, dx, dy, ax, ay) * side(cx, cy, dx, dy, bx, by) >= 0) continue;
    // Snap rounding needs the very cell of the crossing, and doubles lose it where edges are nearly parallel.
    const numerator = BigInt(cx - ax) * BigInt(dy - cy) - BigInt(cy - ay) * BigInt(dx - cx);
    const denominator = BigInt(bx - ax) * BigInt(dy - cy) - BigInt(by - ay) * BigInt(dx - cx);
    crossings.number(
      ax + roundedQuotient(numerator * BigInt(bx - ax), denominator),
      ay + roundedQuotient(numerator * BigInt(by - ay), denominator),
    );
  }
}

/** floor(n / d + ½) */
function roundedQuotient(n: bigint, d: bigint): number {
  if (d < 0n) return roundedQuotient(-n, -d);
  const raised = 2n * n + d;
  return Number(raised / (2n * d) - (raised % (2n * d) < 0n ? 1n : 0n));
}
