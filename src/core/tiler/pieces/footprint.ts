import type { BoxTest, QueryShape } from '../../base/box-tree.ts';
import { BoxTree } from '../../base/box-tree.ts';
import { emptyBoxes, encloseVertices, widenToBox } from '../../base/boxes.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';
import { edgeBlocksOf } from '../../topology/noding/edge-blocks.ts';
import { bendOf } from '../../topology/noding/t-junctions.ts';

/** How far from a piece's chains things matter to it, in lattice units. */
export interface Reach {
  /** How far what is drawn for a chain may stray from it. It never leaves the chain's box. */
  stray: number;
  /** How far beyond that. */
  margin: number;
}

const BLOCK_EDGES = 24;

/**
 * The ground that some chains cover: it tells what is within reach of them. It may say yes of what is not, but never no
 * of what is. It stops at the first hit, since at a shallow zoom a reach takes in thousands.
 */
export class Footprint {
  readonly bounds = emptyBoxes(1);
  private readonly xy: Float64Array;
  private readonly blockEnds: Int32Array;
  private readonly blockTree: BoxTree;
  private readonly chainTree: BoxTree;
  // The query: the box between two corners, or its diagonal, and how near an edge must come.
  private readonly corners = new Float64Array(4);
  private shape: QueryShape = 'box';
  private distance = 0;

  /** Of the `chosen` among the chains. */
  constructor({ xy, arcStart }: Chains, chosen: Int32Array) {
    const { ends, boxes } = edgeBlocksOf({ xy, arcStart }, BLOCK_EDGES, chosen);
    const chainBoxes = emptyBoxes(chosen.length);
    chosen.forEach((chain, n) => {
      encloseVertices(xy, arcStart[chain], arcStart[chain + 1] - 1, 0, chainBoxes, 4 * n);
      widenToBox(this.bounds, 0, chainBoxes, 4 * n);
    });
    this.xy = xy;
    this.blockEnds = ends;
    this.blockTree = new BoxTree(boxes);
    this.chainTree = new BoxTree(chainBoxes);
  }

  meetsPoint(x: number, y: number, reach: Reach): boolean {
    return this.meets(x, y, x, y, 'box', reach);
  }

  meetsEdge(ax: number, ay: number, bx: number, by: number, reach: Reach): boolean {
    return this.meets(ax, ay, bx, by, 'diagonal', reach);
  }

  /** Of the box that starts at `boxes[at]`. */
  meetsBox(boxes: Float64Array, at: number, reach: Reach): boolean {
    return this.meets(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], 'box', reach);
  }

  meetsAny(boxes: Float64Array, reach: Reach): boolean {
    for (let at = 0; at < boxes.length; at += 4) if (this.meetsBox(boxes, at, reach)) return true;
    return false;
  }

  private meets(ax: number, ay: number, bx: number, by: number, shape: QueryShape, { stray, margin }: Reach): boolean {
    const { corners } = this;
    corners[0] = ax;
    corners[1] = ay;
    corners[2] = bx;
    corners[3] = by;
    this.shape = shape;
    this.distance = stray + margin;
    if (stray > 0 && !this.chainTree.some(corners, 0, 1, 'box', margin, anyBox)) return false;
    const bend = shape === 'box' ? 0 : bendOf(by - ay);
    return this.blockTree.some(corners, 0, 1, shape, this.distance + bend, this.meetsBlock);
  }

  private readonly meetsBlock: BoxTest = (block) => {
    const { corners, xy, blockEnds, distance } = this;
    for (let i = 2 * blockEnds[2 * block]; i < 2 * blockEnds[2 * block + 1]; i += 2) {
      if (!spansMeet(corners, 0, xy, i, distance) || !lineMeetsSpan(xy, i, corners, 0, distance)) continue;
      if (this.shape === 'box' || lineMeetsSpan(corners, 0, xy, i, distance)) return true;
    }
    return false;
  };
}

const anyBox: BoxTest = () => true;

// A span is the box between two points that follow each other in an array. These tests double all lengths.

function spansMeet(p: Float64Array, i: number, q: Float64Array, j: number, distance: number): boolean {
  return (
    Math.abs(p[i] + p[i + 2] - q[j] - q[j + 2]) <=
      Math.abs(p[i + 2] - p[i]) + Math.abs(q[j + 2] - q[j]) + 2 * distance &&
    Math.abs(p[i + 1] + p[i + 3] - q[j + 1] - q[j + 3]) <=
      Math.abs(p[i + 3] - p[i + 1]) + Math.abs(q[j + 3] - q[j + 1]) + 2 * distance
  );
}

/** Whether the line through the edge at `p[i]`, which noding may bend, comes within the distance of a span. */
function lineMeetsSpan(p: Float64Array, i: number, q: Float64Array, j: number, distance: number): boolean {
  const dx = p[i + 2] - p[i];
  const dy = p[i + 3] - p[i + 1];
  const slack = 2 * (distance + bendOf(dy));
  const across = dx * (q[j + 1] + q[j + 3] - 2 * p[i + 1]) - dy * (q[j] + q[j + 2] - 2 * p[i]);
  const width = Math.abs(q[j + 2] - q[j]) + slack;
  const height = Math.abs(q[j + 3] - q[j + 1]) + slack;
  return Math.abs(across) <= Math.abs(dx) * height + Math.abs(dy) * width;
}
