import type { Box } from './segment.ts';

/** What boxes are sorted by: the x and y of their centres, their width and their height. */
const TRAITS = 4;

/**
 * Boxes in a k-d tree of their traits. Flatbush can only list all that a window holds. This search starts with the boxes
 * that are most like the window, and stops when told, so it finds one of a crowd without passing the rest.
 */
export class BoxHierarchy {
  /** By node: the box round all below it. Each node is followed by its first child. */
  private readonly bounds: number[] = [];
  /** By node: its second child, or for a leaf the complement of its box's number. */
  private readonly links: number[] = [];
  /** By node: a trait, and the value of it that the boxes of the first child are below. */
  private readonly divides: number[] = [];

  /** Four numbers to a box. */
  constructor(boxes: number[]) {
    const order: number[] = [];
    while (4 * order.length < boxes.length) order.push(order.length);
    if (order.length > 0) this.addNode(boxes, order, 0, order.length);
  }

  /** Whether a box that meets the window passes a test. The test may shrink the window for the rest of the search. */
  some(window: Box, passes: (box: number) => boolean): boolean {
    return this.links.length > 0 && this.someBelow(0, window, passes);
  }

  private someBelow(root: number, window: Box, passes: (box: number) => boolean): boolean {
    const { links, divides } = this;
    for (let node = root; this.meets(node, window); ) {
      const link = links[node];
      if (link < 0) return passes(~link);
      const isLikeFirst = traitOf(window, 0, divides[2 * node]) < divides[2 * node + 1];
      if (this.someBelow(isLikeFirst ? node + 1 : link, window, passes)) return true;
      node = isLikeFirst ? link : node + 1;
    }
    return false;
  }

  private meets(node: number, window: Box): boolean {
    const { bounds } = this;
    const i = 4 * node;
    return (
      bounds[i] <= window[2] && bounds[i + 1] <= window[3] && bounds[i + 2] >= window[0] && bounds[i + 3] >= window[1]
    );
  }

  private addNode(boxes: number[], order: number[], from: number, to: number): void {
    const { bounds, links, divides } = this;
    const node = links.length;
    const i = 4 * order[from];
    links.push(~order[from]);
    bounds.push(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3]);
    if (to - from === 1) {
      divides.push(0, 0);
      return;
    }

    const { trait, value } = widestDivide(boxes, order, from, to);
    divides.push(trait, value);
    let middle = from;
    for (let n = from; n < to; n++) {
      const box = order[n];
      if (traitOf(boxes, box, trait) >= value) continue;
      order[n] = order[middle];
      order[middle++] = box;
    }
    // Equal boxes are parted anyhow.
    if (middle === from) middle = (from + to) >> 1;

    this.addNode(boxes, order, from, middle);
    links[node] = links.length;
    this.addNode(boxes, order, middle, to);
    for (let side = 0; side < 4; side++) {
      const first = bounds[4 * (node + 1) + side];
      const second = bounds[4 * links[node] + side];
      bounds[4 * node + side] = side < 2 ? Math.min(first, second) : Math.max(first, second);
    }
  }
}

/** A centre comes doubled, which puts it on the scale of a size. */
function traitOf(boxes: number[], box: number, trait: number): number {
  const i = 4 * box + (trait & 1);
  return trait < 2 ? boxes[i + 2] + boxes[i] : boxes[i + 2] - boxes[i];
}

/** The trait in which a range of `order` differs most, and the middle of its spread. */
function widestDivide(boxes: number[], order: number[], from: number, to: number): { trait: number; value: number } {
  const widest = { trait: 0, value: 0, spread: -1 };
  for (let trait = 0; trait < TRAITS; trait++) {
    let least = Infinity;
    let most = -Infinity;
    for (let n = from; n < to; n++) {
      const value = traitOf(boxes, order[n], trait);
      if (value < least) least = value;
      if (value > most) most = value;
    }
    if (most - least <= widest.spread) continue;
    widest.trait = trait;
    widest.value = (least + most) / 2;
    widest.spread = most - least;
  }
  return widest;
}
