import { IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import { WORLD } from '../source/mercator.ts';

/** Spacings are measured in whole cells of this size: 7 cm at the equator, a grid step of zoom 16. */
export const SPACING_CELL = WORLD / 2 ** 29;
/** Class n is from 2ⁿ up to 2ⁿ⁺¹ cells. The last starts at a pixel of zoom 0, and has no end. */
export const SPACING_CLASSES = 21;
/** Points in cells that touch are at one place, and no neighbours of each other. */
const LEAST_SPACING_CELLS = 2;
const LEAF_PLACES = 12;

// A node is its box, its range of places, its second child, and the widest spacing below it. The first child follows it.
const FROM = 4;
const TO = 5;
const SECOND_CHILD = 6;
const WIDEST = 7;
const NODE_NUMBERS = 8;

/** Gives the points of those other pieces whose cover `isNear`. */
export type ForeignPoints = (isNear: (cover: Float64Array) => boolean) => Iterable<Float64Array>;

/**
 * Counts points by class of the distance to their nearest neighbour, along the axis on which that is farther. The
 * neighbour may be `foreign`, so the counts of a source's pieces add up to its own. It takes about n log n steps.
 */
export function countBySpacing(points: Float64Array, foreign?: ForeignPoints): Float64Array {
  if (points.length === 0) return new Float64Array(SPACING_CLASSES);
  const tree = new SpacingTree(points);
  for (const others of foreign?.((cover) => tree.isNearAny(cover)) ?? []) {
    for (let i = 0; i < others.length; i += 2) tree.offer(0, cellAt(others, i), cellAt(others, i + 1));
  }
  return tree.countsByClass();
}

function cellAt(coordinates: Float64Array, i: number): number {
  return Math.floor(coordinates[i] / SPACING_CELL) | 0;
}

/** A k-d tree that halves each node's own box, so it stays quick where one stray point lies far from a crowd. */
class SpacingTree {
  /** For each distinct cell: x, y, and how many points it holds. */
  private readonly places: Int32Array;
  /** By place: the distance to the nearest neighbour so far, rounded down to a power of two. */
  private readonly spacings: Int32Array;
  private readonly nodes: Int32Array;

  constructor(points: Float64Array) {
    const places = placesOf(points);
    const nodes = new IntList(places.length);
    this.places = places;
    this.spacings = new Int32Array(places.length / 3).fill(2 ** (SPACING_CLASSES - 1));
    this.addNode(nodes, 0, this.spacings.length);
    this.nodes = nodes.view();
    for (let node = 0; node < nodes.length; node += NODE_NUMBERS) {
      if (this.nodes[node + SECOND_CHILD] === 0) this.offerLeaf(0, node);
    }
  }

  /** Narrows the spacing of all places below a node to which this cell is a nearer neighbour. */
  offer(node: number, x: number, y: number): void {
    const { nodes } = this;
    if (!this.isNear(node, x, y, x, y)) return;
    const second = nodes[node + SECOND_CHILD];
    if (second === 0) nodes[node + WIDEST] = this.narrow(nodes[node + FROM], nodes[node + TO], x, y);
    else {
      this.offer(node + NODE_NUMBERS, x, y);
      this.offer(second, x, y);
      nodes[node + WIDEST] = Math.max(nodes[node + NODE_NUMBERS + WIDEST], nodes[second + WIDEST]);
    }
  }

  /** Whether a point in one of these boxes could narrow a spacing. */
  isNearAny(boxes: Float64Array): boolean {
    const reaches = (node: number, at: number): boolean => {
      const second = this.nodes[node + SECOND_CHILD];
      return (
        this.isNear(node, cellAt(boxes, at), cellAt(boxes, at + 1), cellAt(boxes, at + 2), cellAt(boxes, at + 3)) &&
        (second === 0 || reaches(node + NODE_NUMBERS, at) || reaches(second, at))
      );
    };
    for (let at = 0; at < boxes.length; at += 4) if (reaches(0, at)) return true;
    return false;
  }

  countsByClass(): Float64Array {
    const { places, spacings } = this;
    const counts = new Float64Array(SPACING_CLASSES);
    for (let place = 0; place < spacings.length; place++) counts[classOf(spacings[place])] += places[3 * place + 2];
    return counts;
  }

  /** As `offer`, for all places of another leaf. They share the way down. */
  private offerLeaf(node: number, leaf: number): void {
    const { nodes, places } = this;
    if (node === leaf || !this.isNear(node, nodes[leaf], nodes[leaf + 1], nodes[leaf + 2], nodes[leaf + 3])) return;
    const second = nodes[node + SECOND_CHILD];
    if (second === 0) {
      for (let i = 3 * nodes[leaf + FROM]; i < 3 * nodes[leaf + TO]; i += 3) this.offer(node, places[i], places[i + 1]);
    } else {
      this.offerLeaf(node + NODE_NUMBERS, leaf);
      this.offerLeaf(second, leaf);
      nodes[node + WIDEST] = Math.max(nodes[node + NODE_NUMBERS + WIDEST], nodes[second + WIDEST]);
    }
  }

  private isNear(node: number, minX: number, minY: number, maxX: number, maxY: number): boolean {
    const { nodes } = this;
    const widest = nodes[node + WIDEST];
    return (
      nodes[node] - maxX < widest &&
      minX - nodes[node + 2] < widest &&
      nodes[node + 1] - maxY < widest &&
      minY - nodes[node + 3] < widest
    );
  }

  /** Returns the widest spacing that is left among these places. */
  private narrow(from: number, to: number, x: number, y: number): number {
    const { places, spacings } = this;
    let widest = 0;
    for (let place = from; place < to; place++) {
      const distance = distanceTo(places, place, x, y);
      if (distance < spacings[place] && distance >= LEAST_SPACING_CELLS) spacings[place] = 1 << classOf(distance);
      widest = Math.max(widest, spacings[place]);
    }
    return widest;
  }

  /** Lets each two places of a leaf meet, so that later offers reach few leaves. Returns their widest spacing. */
  private narrowAmong(from: number, to: number): number {
    const { places, spacings } = this;
    let widest = 0;
    for (let place = from; place < to; place++) {
      let least = spacings[place];
      for (let other = place + 1; other < to; other++) {
        const distance = distanceTo(places, other, places[3 * place], places[3 * place + 1]);
        if (distance < LEAST_SPACING_CELLS) continue;
        least = Math.min(least, distance);
        spacings[other] = Math.min(spacings[other], distance);
      }
      spacings[place] = 1 << classOf(least);
      widest = Math.max(widest, spacings[place]);
    }
    return widest;
  }

  /** Returns the node's widest spacing. */
  private addNode(nodes: IntList, from: number, to: number): number {
    const { places } = this;
    const node = nodes.length;
    nodes.reserve(NODE_NUMBERS);
    nodes.length += NODE_NUMBERS;
    const { data } = nodes;
    enclose(places, from, to, data, node);
    data[node + FROM] = from;
    data[node + TO] = to;
    let widest: number;
    if (to - from <= LEAF_PLACES) widest = this.narrowAmong(from, to);
    else {
      const axis = data[node + 2] - data[node] >= data[node + 3] - data[node + 1] ? 0 : 1;
      const middle = partition(places, from, to, axis, (data[node + axis] + data[node + 2 + axis]) >> 1);
      widest = this.addNode(nodes, from, middle);
      nodes.data[node + SECOND_CHILD] = nodes.length;
      widest = Math.max(widest, this.addNode(nodes, middle, to));
    }
    nodes.data[node + WIDEST] = widest;
    return widest;
  }
}

function distanceTo(places: Int32Array, place: number, x: number, y: number): number {
  return Math.max(Math.abs(places[3 * place] - x), Math.abs(places[3 * place + 1] - y));
}

function classOf(cells: number): number {
  return 31 - Math.clz32(cells);
}

function placesOf(points: Float64Array): Int32Array {
  const cells = new PairTable(points.length / 2);
  const places = new Int32Array((3 * points.length) / 2);
  for (let i = 0; i < points.length; i += 2) {
    const x = cellAt(points, i);
    const y = cellAt(points, i + 1);
    const at = 3 * cells.number(x, y);
    places[at] = x;
    places[at + 1] = y;
    places[at + 2]++;
  }
  return places.subarray(0, 3 * cells.count);
}

/** Writes at `boxes[at]` the box of the places from `from` up to `to`. */
function enclose(places: Int32Array, from: number, to: number, boxes: Int32Array, at: number): void {
  let minX = places[3 * from];
  let minY = places[3 * from + 1];
  let maxX = minX;
  let maxY = minY;
  for (let i = 3 * from + 3; i < 3 * to; i += 3) {
    if (places[i] < minX) minX = places[i];
    if (places[i] > maxX) maxX = places[i];
    if (places[i + 1] < minY) minY = places[i + 1];
    if (places[i + 1] > maxY) maxY = places[i + 1];
  }
  boxes[at] = minX;
  boxes[at + 1] = minY;
  boxes[at + 2] = maxX;
  boxes[at + 3] = maxY;
}

/** Puts first the places that are not past `last` on an axis, and returns where the others start. */
function partition(places: Int32Array, from: number, to: number, axis: number, last: number): number {
  let end = 3 * from;
  for (let i = end; i < 3 * to; i += 3) {
    // Every place is swapped, which is quicker than a branch that no processor can foresee.
    const isFirst = (places[i + axis] - last - 1) >>> 31;
    const x = places[i];
    const y = places[i + 1];
    const points = places[i + 2];
    places[i] = places[end];
    places[i + 1] = places[end + 1];
    places[i + 2] = places[end + 2];
    places[end] = x;
    places[end + 1] = y;
    places[end + 2] = points;
    end += 3 * isFirst;
  }
  return (end / 3) | 0;
}
