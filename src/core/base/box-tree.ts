import { hilbertOrder } from './hilbert-order.ts';
import type { IntList } from './lists.ts';

const NODE_BITS = 3;
const NODE = 1 << NODE_BITS;
/** So many boxes in a row of the tree's order make a group. */
export const GROUP_BOXES = NODE;

/** What two vertices stand for in a query. */
export type QueryShape = 'box' | 'diagonal';
export type BoxTest = (box: number, from: number, to: number) => boolean;

/**
 * A packed Hilbert R-tree (Kamel and Faloutsos 1993). Noding builds one over all edges and asks it about each, so it
 * is built in linear time, and a query allocates nothing and can stop early. Flatbush offers none of the three.
 */
export class BoxTree {
  /** The boxes' numbers, with near ones together. Queries in this order are the quickest. */
  readonly order: Int32Array;
  /** The boxes in that order, and then level by level a box round each eight of the level below. */
  private readonly nodes: Float64Array;
  private readonly levelStart: Int32Array;
  private readonly waiting: Int32Array;

  constructor(boxes: Float64Array) {
    this.order = hilbertOrder(boxes);
    const starts = [0, this.order.length];
    for (let count = this.order.length; count > NODE; starts.push(starts[starts.length - 1] + count)) {
      count = (count + NODE - 1) >> NODE_BITS;
    }
    this.levelStart = Int32Array.from(starts);
    this.waiting = new Int32Array(2 * NODE * starts.length);
    this.nodes = new Float64Array(4 * starts[starts.length - 1]);
    copyInOrder(boxes, this.order, this.nodes);
    for (let level = 0; level + 2 < starts.length; level++) enclose(this.nodes, starts[level], starts[level + 1]);
  }

  /** Fills `found` with the boxes that meet a closed box, in no set order. It may stop once it has `enough`. */
  search(minX: number, minY: number, maxX: number, maxY: number, found: IntList, enough = 2 ** 30 - 1): void {
    const { nodes, order, levelStart, waiting } = this;
    found.length = 0;
    waiting[0] = levelStart.length - 2;
    waiting[1] = 0;
    for (let top = 2; top > 0 && found.length < enough; ) {
      const first = waiting[--top];
      const level = waiting[--top];
      const start = levelStart[level];
      const end = Math.min(first + NODE, levelStart[level + 1] - start);
      for (let n = first; n < end; n++) {
        const at = 4 * (start + n);
        if (nodes[at] > maxX || nodes[at + 2] < minX || nodes[at + 1] > maxY || nodes[at + 3] < minY) continue;
        if (level === 0) found.push(order[n]);
        else {
          waiting[top++] = level - 1;
          waiting[top++] = n << NODE_BITS;
        }
      }
    }
  }

  /** The same for the box round the group that starts at `order[first]`. */
  searchRoundGroup(first: number, found: IntList, enough: number): void {
    const { nodes, order } = this;
    const at = 4 * (order.length + (first >> NODE_BITS));
    if (at < nodes.length) this.search(nodes[at], nodes[at + 1], nodes[at + 2], nodes[at + 3], found, enough);
    else this.search(-Infinity, -Infinity, Infinity, Infinity, found, enough);
  }

  /**
   * Whether one of the boxes within `margin` of the shape between two vertices passes a test. It stops at the first. The
   * boxes or the margin must allow for the error of the arithmetic.
   */
  some(xy: Float64Array, from: number, to: number, shape: QueryShape, margin: number, passes: BoxTest): boolean {
    const { nodes, order, levelStart, waiting } = this;
    // All is doubled, so that a box's centre and reach are the sum and the difference of its sides.
    const centreX = xy[2 * from] + xy[2 * to];
    const centreY = xy[2 * from + 1] + xy[2 * to + 1];
    const dx = xy[2 * to] - xy[2 * from];
    const dy = xy[2 * to + 1] - xy[2 * from + 1];
    const reachX = Math.abs(dx);
    const reachY = Math.abs(dy);
    waiting[0] = levelStart.length - 2;
    waiting[1] = 0;
    for (let top = 2; top > 0; ) {
      const first = waiting[--top];
      const level = waiting[--top];
      const start = levelStart[level];
      const end = Math.min(first + NODE, levelStart[level + 1] - start);
      for (let n = first; n < end; n++) {
        const at = 4 * (start + n);
        const x = nodes[at] + nodes[at + 2] - centreX;
        const y = nodes[at + 1] + nodes[at + 3] - centreY;
        const width = nodes[at + 2] - nodes[at] + 2 * margin;
        const height = nodes[at + 3] - nodes[at + 1] + 2 * margin;
        if (Math.abs(x) > width + reachX || Math.abs(y) > height + reachY) continue;
        if (shape === 'diagonal' && Math.abs(dx * y - dy * x) > reachX * height + reachY * width) continue;
        if (level > 0) {
          waiting[top++] = level - 1;
          waiting[top++] = n << NODE_BITS;
        } else if (passes(order[n], from, to)) return true;
      }
    }
    return false;
  }
}

function copyInOrder(boxes: Float64Array, order: Int32Array, nodes: Float64Array): void {
  for (let n = 0; n < order.length; n++) for (let i = 0; i < 4; i++) nodes[4 * n + i] = boxes[4 * order[n] + i];
}

/** Writes the level that follows the nodes from `start` up to `end`. */
function enclose(nodes: Float64Array, start: number, end: number): void {
  for (let first = start, at = 4 * end; first < end; first += NODE, at += 4) {
    for (let i = 0; i < 4; i++) nodes[at + i] = nodes[4 * first + i];
    for (let i = 4 * first + 4; i < 4 * Math.min(first + NODE, end); i += 4) {
      if (nodes[i] < nodes[at]) nodes[at] = nodes[i];
      if (nodes[i + 1] < nodes[at + 1]) nodes[at + 1] = nodes[i + 1];
      if (nodes[i + 2] > nodes[at + 2]) nodes[at + 2] = nodes[i + 2];
      if (nodes[i + 3] > nodes[at + 3]) nodes[at + 3] = nodes[i + 3];
    }
  }
}
