import { BoxTree } from '../../base/box-tree.ts';
import { encloseVertices } from '../../base/boxes.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import type { Chains } from '../arcs/arcs.ts';
import type { EdgeBlocks } from './edge-blocks.ts';
import type { Insertions } from './insert.ts';
import { TOUCH_DISTANCE } from './t-junctions.ts';

/** Some of the edges, with their bends put in. */
export interface Excerpt extends Chains {
  /** Pairs of an edge of the whole, and the vertex at which it starts here. */
  edges: Int32Array;
}

/** The blocks of edges that come near a bent edge or a crossing. Noding changes no others, and most are others. */
export function excerptAround(whole: Chains, blocks: EdgeBlocks, bends: Insertions, crossings: Float64Array): Excerpt {
  const { ends, boxes } = blocks;
  const changes = new BoxTree(boxesOfChanges(whole.xy, bends, crossings));
  const found = new IntList();
  const xy = new FloatList();
  const arcStart = new IntList();
  const edges = new IntList();
  for (let n = 0; n < ends.length; n += 2) {
    changes.search(boxes[2 * n], boxes[2 * n + 1], boxes[2 * n + 2], boxes[2 * n + 3], found, 1);
    if (found.length === 0) continue;
    arcStart.push(xy.length / 2);
    for (let edge = ends[n]; edge < ends[n + 1]; edge++) {
      edges.pushPair(edge, xy.length / 2);
      xy.pushPair(whole.xy[2 * edge], whole.xy[2 * edge + 1]);
      const bend = bends.get(edge);
      if (bend) xy.append(bend);
    }
    xy.pushPair(whole.xy[2 * ends[n + 1]], whole.xy[2 * ends[n + 1] + 1]);
  }
  arcStart.push(xy.length / 2);
  return { xy: xy.view(), arcStart: arcStart.view(), edges: edges.view() };
}

function boxesOfChanges(xy: Float64Array, bends: Insertions, crossings: Float64Array): Float64Array {
  const boxes = new Float64Array(2 * crossings.length + 4 * bends.size);
  let at = 0;
  for (let n = 0; 2 * n < crossings.length; n++, at += 4) encloseVertices(crossings, n, n, 0, boxes, at);
  for (const edge of bends.keys()) {
    encloseVertices(xy, edge, edge + 1, TOUCH_DISTANCE, boxes, at);
    at += 4;
  }
  return boxes;
}
