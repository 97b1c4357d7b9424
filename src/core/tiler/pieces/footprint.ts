import { bendOf } from '../../topology/noding/t-junctions.ts';
import { BRANCHES, type ChainTree, NODE_NUMBERS } from './chain-tree.ts';

/** How far from a piece's chains things matter to it, in lattice units. */
export interface Reach {
  /** How far what is drawn for a chain may stray from it. It never leaves the chain's box. */
  stray: number;
  /** How far beyond that. */
  margin: number;
}

/**
 * Tells what is within reach of some chains. It may say yes of what is not, but never no of what is.
 *
 * Unlike a general index, it stops at the first hit: at a shallow zoom a reach takes in thousands.
 */
export class Footprint {
  private readonly xy: Float64Array;
  private readonly leaves: Int32Array;
  private readonly levels: Float64Array[];
  // The query: the box from a to b, or its diagonal.
  private readonly ends = new Float64Array(4);
  private isEdge = false;
  private reach: Reach = { stray: 0, margin: 0 };

  constructor(xy: Float64Array, { leaves, levels }: ChainTree) {
    this.xy = xy;
    this.leaves = leaves;
    this.levels = levels;
  }

  meetsPoint(x: number, y: number, reach: Reach): boolean {
    return this.meets(x, y, x, y, false, reach);
  }

  meetsEdge(ax: number, ay: number, bx: number, by: number, reach: Reach): boolean {
    return this.meets(ax, ay, bx, by, true, reach);
  }

  /** Of the box that starts at `boxes[at]`. */
  meetsBox(boxes: Float64Array, at: number, reach: Reach): boolean {
    return this.meets(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], false, reach);
  }

  meetsAny(boxes: Float64Array, reach: Reach): boolean {
    for (let at = 0; at < boxes.length; at += 4) if (this.meetsBox(boxes, at, reach)) return true;
    return false;
  }

  private meets(ax: number, ay: number, bx: number, by: number, isEdge: boolean, reach: Reach): boolean {
    const { ends } = this;
    ends[0] = ax;
    ends[1] = ay;
    ends[2] = bx;
    ends[3] = by;
    this.isEdge = isEdge;
    this.reach = reach;
    return this.leaves.length > 0 && this.meetsNode(this.levels.length - 1, 0);
  }

  private meetsNode(level: number, node: number): boolean {
    const { ends, xy, levels } = this;
    const { stray, margin } = this.reach;
    const nodes = levels[level];
    const at = NODE_NUMBERS * node;
    if (!this.meetsSpan(nodes, at, stray + margin)) return false;
    if (stray > 0 && !spansMeet(ends, 0, nodes, at + 4, margin)) return false;
    if (level === 0) {
      for (let i = 2 * this.leaves[2 * node]; i < 2 * this.leaves[2 * node + 1]; i += 2) {
        if (this.meetsSpan(xy, i, stray + margin) && lineMeetsSpan(xy, i, ends, 0, stray + margin)) return true;
      }
      return false;
    }
    const end = Math.min(BRANCHES * (node + 1), levels[level - 1].length / NODE_NUMBERS);
    for (let child = BRANCHES * node; child < end; child++) if (this.meetsNode(level - 1, child)) return true;
    return false;
  }

  private meetsSpan(corners: Float64Array, at: number, distance: number): boolean {
    const { ends } = this;
    return spansMeet(ends, 0, corners, at, distance) && (!this.isEdge || lineMeetsSpan(ends, 0, corners, at, distance));
  }
}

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
