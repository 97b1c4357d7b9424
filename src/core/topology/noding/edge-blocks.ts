import { encloseVertices } from '../../base/boxes.ts';
import { IntList } from '../../base/lists.ts';
import type { Chains } from '../arcs/arcs.ts';
import { TOUCH_DISTANCE } from './t-junctions.ts';

/** Edges are indexed in blocks, which keeps the tree small and its queries few. */
const BLOCK_EDGES = 16;

export interface EdgeBlocks {
  /** Block r has the edges from `ends[2r]` up to `ends[2r + 1]`. */
  ends: Int32Array;
  /** By block: the box of all that may touch it. */
  boxes: Float64Array;
}

/** Of all chains, or of those that are `chosen`. */
export function edgeBlocksOf({ xy, arcStart }: Chains, blockEdges = BLOCK_EDGES, chosen?: Int32Array): EdgeBlocks {
  const list = new IntList(2 * (arcStart.length + Math.ceil((xy.length / 2 - arcStart[0]) / blockEdges)));
  for (let n = 0, count = chosen?.length ?? arcStart.length - 1; n < count; n++) {
    const arc = chosen ? chosen[n] : n;
    const last = arcStart[arc + 1] - 1;
    for (let v = arcStart[arc]; v < last; v += blockEdges) list.pushPair(v, Math.min(last, v + blockEdges));
  }
  const ends = list.view();
  const boxes = new Float64Array(2 * ends.length);
  for (let n = 0; n < ends.length; n += 2) encloseVertices(xy, ends[n], ends[n + 1], TOUCH_DISTANCE, boxes, 2 * n);
  return { ends, boxes };
}
