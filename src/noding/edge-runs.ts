import type { Chains } from '../arcs/arcs.ts';
import { IntList } from '../geometry/lists.ts';
import { encloseVertices } from '../geometry/run-boxes.ts';
import { TOUCH_DISTANCE } from './t-junctions.ts';

/** Edges are indexed in runs, which keeps the tree small and its queries few. */
const RUN_EDGES = 16;

export interface EdgeRuns {
  /** Run r has the edges from `ends[2r]` up to `ends[2r + 1]`. */
  ends: Int32Array;
  /** By run: the box of all that may touch it. */
  boxes: Float64Array;
}

export function edgeRunsOf({ xy, arcStart }: Chains, runEdges = RUN_EDGES): EdgeRuns {
  const list = new IntList(2 * (arcStart.length + Math.ceil(xy.length / 2 / runEdges)));
  for (let arc = 0; arc + 1 < arcStart.length; arc++) {
    const last = arcStart[arc + 1] - 1;
    for (let v = arcStart[arc]; v < last; v += runEdges) list.pushPair(v, Math.min(last, v + runEdges));
  }
  const ends = list.view();
  const boxes = new Float64Array(2 * ends.length);
  for (let n = 0; n < ends.length; n += 2) encloseVertices(xy, ends[n], ends[n + 1], TOUCH_DISTANCE, boxes, 2 * n);
  return { ends, boxes };
}
