import Flatbush from 'flatbush';
import type { Edges, Range } from './edges.ts';
import { type Box, boxAround, distanceTo, type Point, sideOf, squareAround } from './segment.ts';

/** Consecutive edges lie close together, so one box serves a block of them. */
const BLOCK_EDGES = 8;
/** Most features have so few blocks that a tree would cost more than it saves. */
const MOST_BLOCKS_TO_SCAN = 24;

export interface Nearest {
  edge: number;
  distance: number;
}

/** Finds edges by place, among some ranges of a set of edges. */
export class EdgeIndex {
  readonly edges: Edges;
  private readonly blockStart: number[] = [];
  private readonly blockEnd: number[] = [];
  private readonly blockBoxes: number[] = [];
  private readonly tree: Flatbush | undefined;

  constructor(edges: Edges, ranges: Range[] = [[0, edges.count]]) {
    this.edges = edges;
    for (const [from, to] of ranges) {
      for (let start = from, end = from; start < to; start = end) {
        end = Math.min(start + BLOCK_EDGES, to, edges.rangeOf(edges.pathOf(start))[1]);
        const box = edges.boxOf([start, end]);
        this.blockStart.push(start);
        this.blockEnd.push(end);
        this.blockBoxes.push(box[0], box[1], box[2], box[3]);
      }
    }
    if (this.blockStart.length <= MOST_BLOCKS_TO_SCAN) return;
    this.tree = new Flatbush(this.blockStart.length);
    for (let block = 0; block < this.blockStart.length; block++) this.tree.add(...this.boxOfBlock(block));
    this.tree.finish();
  }

  /** The edges whose boxes meet a box. */
  search(box: Box): number[] {
    const found: number[] = [];
    for (const block of this.searchBlocks(box)) this.collect(this.blockStart[block], this.blockEnd[block], box, found);
    return found;
  }

  /** Visits each two edges whose boxes meet, once, the lower number first. */
  forEachPair(visit: (first: number, second: number) => void): void {
    const xy = this.edges.xy.data;
    for (let block = 0; block < this.blockStart.length; block++) {
      const box = this.boxOfBlock(block);
      const others: number[] = [];
      for (const other of this.searchBlocks(box)) {
        if (this.blockStart[other] >= this.blockStart[block]) {
          this.collect(this.blockStart[other], this.blockEnd[other], box, others);
        }
      }
      for (let edge = this.blockStart[block]; edge < this.blockEnd[block]; edge++) {
        box[0] = Math.min(xy[4 * edge], xy[4 * edge + 2]);
        box[1] = Math.min(xy[4 * edge + 1], xy[4 * edge + 3]);
        box[2] = Math.max(xy[4 * edge], xy[4 * edge + 2]);
        box[3] = Math.max(xy[4 * edge + 1], xy[4 * edge + 3]);
        for (const other of others) if (other > edge && mayMeet(xy, other, box)) visit(edge, other);
      }
    }
  }

  /**
   * Whether an edge of this index and one of another pass a test. It is put to all whose boxes meet each other inside
   * `window`, until two pass. That takes as long as the smaller index has edges there.
   */
  somePairWith(other: EdgeIndex, window: Box, passes: (own: number, its: number) => boolean): boolean {
    if (this.blockStart.length > other.blockStart.length) {
      return other.somePairWith(this, window, (its, own) => passes(own, its));
    }
    for (const block of this.searchBlocks(window)) {
      const others = other.search(overlapOf(this.boxOfBlock(block), window));
      for (let edge = this.blockStart[block]; others.length > 0 && edge < this.blockEnd[block]; edge++) {
        if (!mayMeet(this.edges.xy.data, edge, window)) continue;
        const box = boxAround(this.edges.at(edge));
        for (const its of others) if (mayMeet(other.edges.xy.data, its, box) && passes(edge, its)) return true;
      }
    }
    return false;
  }

  /** The edges within a distance of a point. */
  within(point: Point, reach: number): number[] {
    const isNear = (edge: number): boolean => distanceTo(this.edges.at(edge), point[0], point[1]) <= reach;
    return this.search(squareAround(point, reach)).filter(isNear);
  }

  nearest(point: Point, reach: number): Nearest | undefined {
    let best: Nearest | undefined;
    for (const edge of this.search(squareAround(point, reach))) {
      const distance = distanceTo(this.edges.at(edge), point[0], point[1]);
      if (distance <= (best?.distance ?? reach)) best = { edge, distance };
    }
    return best;
  }

  /** The distance to the nearest edge, or `cap` if that is less. The search starts at `guess` and widens. */
  distanceFrom(point: Point, guess: number, cap: number): number {
    for (let reach = guess; ; reach *= 4) {
      const nearest = this.nearest(point, Math.min(reach, cap));
      if (nearest || reach >= cap) return nearest?.distance ?? cap;
    }
  }

  /** The owners whose rings wind round a point that is on none of them, in rising order. */
  ownersAround([x, y]: Point): number[] {
    const windings = new Map<number, number>();
    for (const edge of this.search([x, y, Infinity, y])) {
      const segment = this.edges.at(edge);
      const direction = Number(segment[3] > y) - Number(segment[1] > y);
      if (direction === 0 || sideOf(segment, x, y) !== direction) continue;
      const owner = this.edges.ownerOf(edge);
      windings.set(owner, (windings.get(owner) ?? 0) + direction);
    }
    return [...windings.keys()].filter((owner) => windings.get(owner) !== 0).sort((a, b) => a - b);
  }

  private boxOfBlock(block: number): Box {
    const boxes = this.blockBoxes;
    return [boxes[4 * block], boxes[4 * block + 1], boxes[4 * block + 2], boxes[4 * block + 3]];
  }

  private searchBlocks(box: Box): number[] {
    if (this.tree) return this.tree.search(box[0], box[1], box[2], box[3]);
    const boxes = this.blockBoxes;
    const blocks: number[] = [];
    for (let i = 0; i < boxes.length; i += 4) {
      if (boxes[i] <= box[2] && boxes[i + 1] <= box[3] && boxes[i + 2] >= box[0] && boxes[i + 3] >= box[1]) {
        blocks.push(i >> 2);
      }
    }
    return blocks;
  }

  private collect(from: number, to: number, box: Box, found: number[]): void {
    const xy = this.edges.xy.data;
    for (let edge = from; edge < to; edge++) if (mayMeet(xy, edge, box)) found.push(edge);
  }
}

function overlapOf(a: Box, b: Box): Box {
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

function mayMeet(xy: Float64Array, edge: number, box: Box): boolean {
  const i = 4 * edge;
  return (
    (xy[i] >= box[0] || xy[i + 2] >= box[0]) &&
    (xy[i] <= box[2] || xy[i + 2] <= box[2]) &&
    (xy[i + 1] >= box[1] || xy[i + 3] >= box[1]) &&
    (xy[i + 1] <= box[3] || xy[i + 3] <= box[3])
  );
}
