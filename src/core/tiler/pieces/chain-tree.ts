import { emptyBoxes, widen, widenToBox } from '../../base/block-boxes.ts';
import { hilbertOrder } from '../../base/hilbert-order.ts';
import { IntList } from '../../base/lists.ts';

const LEAF_EDGES = 24;
export const BRANCHES = 4;
/** A node has the box of its edges, and then that of the whole chains that they belong to. */
export const NODE_NUMBERS = 8;

/** A tree of boxes over blocks of edges, for a Footprint to search. */
export interface ChainTree {
  /** The first and last vertex of each leaf. */
  leaves: Int32Array;
  /** From the leaves up to the root. */
  levels: Float64Array[];
}

/** Chain c has the vertices from `chainStart[c]` up to `chainStart[c + 1]`. */
export function chainTreeOver(xy: Float64Array, chainStart: Int32Array, chains: Int32Array): ChainTree {
  const blocks = new IntList();
  const blockChain = new IntList();
  for (const chain of chains) {
    const last = chainStart[chain + 1] - 1;
    for (let v = chainStart[chain]; v < last; v += LEAF_EDGES) {
      blocks.pushPair(v, Math.min(last, v + LEAF_EDGES));
      blockChain.push(chain);
    }
  }
  const blockBoxes = emptyBoxes(blockChain.length);
  const chainBoxes = emptyBoxes(chainStart.length);
  for (let block = 0; block < blockChain.length; block++) {
    for (let v = blocks.data[2 * block]; v <= blocks.data[2 * block + 1]; v++)
      widen(blockBoxes, 4 * block, xy[2 * v], xy[2 * v + 1]);
    widenToBox(chainBoxes, 4 * blockChain.data[block], blockBoxes, 4 * block);
  }

  const leaves = new IntList(blocks.length);
  let nodes = emptyBoxes(blocks.length);
  hilbertOrder(blockBoxes).forEach((block, leaf) => {
    leaves.pushPair(blocks.data[2 * block], blocks.data[2 * block + 1]);
    widenToBox(nodes, NODE_NUMBERS * leaf, blockBoxes, 4 * block);
    widenToBox(nodes, NODE_NUMBERS * leaf + 4, chainBoxes, 4 * blockChain.data[block]);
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
