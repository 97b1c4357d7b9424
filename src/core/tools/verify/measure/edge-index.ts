import { BoxHierarchy } from './box-hierarchy.ts';
import type { Edges, Range } from './edges.ts';
import { type Box, boxAround, distanceTo, type Point, sideOf, squareAround } from './segment.ts';

/** Consecutive edges lie close together, so one box serves a block of them. */
const BLOCK_EDGES = 8;

export interface Nearest {
  edge: number;
  distance: number;
}

type Test = (edge: number) => boolean;

/** Finds edges by place, among some ranges of a set of edges. */
export class EdgeIndex {
  readonly edges: Edges;
  private readonly blockStart: number[] = [];
  private readonly blockEnd: number[] = [];
  private readonly blocks: BoxHierarchy;

  constructor(edges: Edges, ranges: Range[] = [[0, edges.count]]) {
    this.edges = edges;
    const boxes: number[] = [];
    for (const [from, to] of ranges) {
      for (let start = from, end = from; start < to; start = end) {
        end = Math.min(start + BLOCK_EDGES, to, edges.rangeOf(edges.pathOf(start))[1]);
        const box = edges.boxOf([start, end]);
        this.blockStart.push(start);
        this.blockEnd.push(end);
        boxes.push(box[0], box[1], box[2], box[3]);
      }
    }
    this.blocks = new BoxHierarchy(boxes);
  }

  /** Whether an edge whose box meets a box passes a test. Those most like it tend to be tried first. */
  some(box: Box, passes: Test): boolean {
    const xy = this.edges.xy.data;
    return this.blocks.some(box, (block) => {
      for (let edge = this.blockStart[block]; edge < this.blockEnd[block]; edge++) {
        if (mayMeet(xy, edge, box) && passes(edge)) return true;
      }
      return false;
    });
  }

  /** Whether an edge within a distance of a point passes a test. */
  someWithin(point: Point, reach: number, passes: Test = () => true): boolean {
    const isNear = (edge: number): boolean => distanceTo(this.edges.at(edge), point[0], point[1]) <= reach;
    return this.some(squareAround(point, reach), (edge) => isNear(edge) && passes(edge));
  }

  /** The edges whose boxes meet a box, or the `most` that are found first. */
  search(box: Box, most = Infinity): number[] {
    const found: number[] = [];
    this.some(box, (edge) => found.push(edge) >= most);
    return found;
  }

  /** The edges within a distance of a point, or the `most` that are found first. */
  within(point: Point, reach: number, most = Infinity): number[] {
    const found: number[] = [];
    this.someWithin(point, reach, (edge) => found.push(edge) >= most);
    return found;
  }

  /** Visits each two edges whose boxes meet, once, the lower number first. */
  forEachPair(visit: (first: number, second: number) => void): void {
    const xy = this.edges.xy.data;
    for (let block = 0; block < this.blockStart.length; block++) {
      const others = this.search(this.edges.boxOf([this.blockStart[block], this.blockEnd[block]]));
      for (let edge = this.blockStart[block]; edge < this.blockEnd[block]; edge++) {
        const box = boxAround(this.edges.at(edge));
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
    return this.some(window, (own) =>
      other.some(overlapOf(boxAround(this.edges.at(own)), window), (its) => passes(own, its)),
    );
  }

  /** Of edges that are as near as each other, it is the last. */
  nearest(point: Point, reach: number): Nearest | undefined {
    let best: Nearest = { edge: -1, distance: reach };
    const window = squareAround(point, reach);
    this.some(window, (edge) => {
      const distance = distanceTo(this.edges.at(edge), point[0], point[1]);
      if (distance < best.distance || (distance === best.distance && edge > best.edge)) {
        best = { edge, distance };
        // A lattice unit to spare keeps rounding from hiding a tie.
        Object.assign(window, squareAround(point, Math.min(reach, distance + 1)));
      }
      return false;
    });
    return best.edge < 0 ? undefined : best;
  }

  /** The distance to the nearest edge, or `cap` if that is less. */
  distanceFrom(point: Point, cap: number): number {
    return this.nearest(point, cap)?.distance ?? cap;
  }

  /** The owners whose rings wind round a point that is on none of them, in rising order. */
  ownersAround(point: Point): number[] {
    const windings = this.windingsAround(point, (edge) => this.edges.ownerOf(edge));
    return [...windings.keys()].filter((owner) => windings.get(owner) !== 0).sort((a, b) => a - b);
  }

  /** How often each set of rings winds round a point. A set that is left out does not. */
  windingsAround([x, y]: Point, setOf: (edge: number) => number): Map<number, number> {
    const windings = new Map<number, number>();
    for (const edge of this.search([x, y, Infinity, y])) {
      const segment = this.edges.at(edge);
      const direction = Number(segment[3] > y) - Number(segment[1] > y);
      if (direction === 0 || sideOf(segment, x, y) !== direction) continue;
      const set = setOf(edge);
      windings.set(set, (windings.get(set) ?? 0) + direction);
    }
    return windings;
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
