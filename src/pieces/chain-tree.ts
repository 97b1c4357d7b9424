import { hilbertOrder } from '../geometry/hilbert-order.ts';
import { IntList } from '../geometry/lists.ts';
import { emptyBoxes, widen, widenToBox } from '../geometry/run-boxes.ts';

const LEAF_EDGES = 24;
export const BRANCHES = 4;
/** A node has the box of its edges, and then that of the whole chains that they belong to. */
export const NODE_NUMBERS = 8;

/** A tree of boxes over runs of edges, for a Vicinity to search. */
export interface ChainTree {
  /** The first and last vertex of each leaf. */
  leaves: Int32Array;
  /** From the leaves up to the root. */
  levels: Float64Array[];
}

/** Chain c has the vertices from `chainStart[c]` up to `chainStart[c + 1]`. */
export function chainTreeOver(xy: Float64Array, chainStart: Int32Array, chains: Int32Array): ChainTree {
  const runs = new IntList();
  const runChain = new IntList();
  for (const chain of chains) {
    const last = chainStart[chain + 1] - 1;
    for (let v = chainStart[chain]; v < last; v += LEAF_EDGES) {
      runs.pushPair(v, Math.min(last, v + LEAF_EDGES));
      runChain.push(chain);
    }
  }
  const runBoxes = emptyBoxes(runChain.length);
  const chainBoxes = emptyBoxes(chainStart.length);
  for (let run = 0; run < runChain.length; run++) {
    for (let v = runs.data[2 * run]; v <= runs.data[2 * run + 1]; v++)
      widen(runBoxes, 4 * run, xy[2 * v], xy[2 * v + 1]);
    widenToBox(chainBoxes, 4 * runChain.data[run], runBoxes, 4 * run);
  }

  const leaves = new IntList(runs.length);
  let nodes = emptyBoxes(runs.length);
  hilbertOrder(runBoxes).forEach((run, leaf) => {
    leaves.pushPair(runs.data[2 * run], runs.data[2 * run + 1]);
    widenToBox(nodes, NODE_NUMBERS * leaf, runBoxes, 4 * run);
    widenToBox(nodes, NODE_NUMBERS * leaf + 4, chainBoxes, 4 * runChain.data[run]);
  });
  const levels = [nodes];
  while (nodes.length > NODE_NUMBERS) {
    nodes = parentsOf(nodes);
    levels.push(nodes);
  }
  return { leaves: leaves.view(), levels };
}

function parentsOf(nodes: Float64Array): Float64Array {
  const parents = emptyBoxes(2 * Math.ceil(nodes.length / NODE_NUMBERS / BRANCHES));
  for (let at = 0; at < nodes.length; at += 4) {
    widenToBox(parents, NODE_NUMBERS * Math.floor(at / NODE_NUMBERS / BRANCHES) + (at % NODE_NUMBERS), nodes, at);
  }
  return parents;
}
