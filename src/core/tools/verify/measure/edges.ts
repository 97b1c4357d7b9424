import { FloatList, IntList } from '../../../base/lists.ts';
import { type Box, type Segment, sideOfBox } from './segment.ts';

/** The edges numbered from `from` up to `to`. */
export type Range = [from: number, to: number];

/** Adds an edge to some ranges, all of which lie before it. */
export function addToRanges(ranges: Range[], edge: number): void {
  const last = ranges.at(-1);
  if (last?.[1] === edge) last[1]++;
  else ranges.push([edge, edge + 1]);
}

/** Rings, lines and points as numbered edges, path after path. A point is a path of one edge of no length. */
export class Edges {
  /** Four numbers to an edge, as in a Segment. */
  readonly xy = new FloatList();
  private readonly edgePath = new IntList();
  private readonly pathStart = new IntList();
  private readonly pathOwner = new IntList();

  constructor() {
    this.pathStart.push(0);
  }

  get count(): number {
    return this.edgePath.length;
  }

  get pathCount(): number {
    return this.pathOwner.length;
  }

  /** Adds the path x0, y0, x1, y1, …, passing over repeated vertices. A ring ends where it starts. */
  addPath(xy: ArrayLike<number>, owner: number): void {
    const countBefore = this.count;
    for (let i = 2; i < xy.length; i += 2) {
      if (xy[i] !== xy[i - 2] || xy[i + 1] !== xy[i - 1]) this.addEdge(xy[i - 2], xy[i - 1], xy[i], xy[i + 1]);
    }
    if (this.count === countBefore) this.addEdge(xy[0], xy[1], xy[0], xy[1]);
    this.pathStart.push(this.count);
    this.pathOwner.push(owner);
  }

  private addEdge(ax: number, ay: number, bx: number, by: number): void {
    this.xy.pushPair(ax, ay);
    this.xy.pushPair(bx, by);
    this.edgePath.push(this.pathCount);
  }

  at(edge: number): Segment {
    const xy = this.xy.data;
    return [xy[4 * edge], xy[4 * edge + 1], xy[4 * edge + 2], xy[4 * edge + 3]];
  }

  pathOf(edge: number): number {
    return this.edgePath.data[edge];
  }

  ownerOf(edge: number): number {
    return this.pathOwner.data[this.edgePath.data[edge]];
  }

  rangeOf(path: number): Range {
    return [this.pathStart.data[path], this.pathStart.data[path + 1]];
  }

  /** The next edge of the path, or the one before. A closed path goes round; an open one ends with -1. */
  step(edge: number, direction: 1 | -1): number {
    const from = this.pathStart.data[this.pathOf(edge)];
    const to = this.pathStart.data[this.pathOf(edge) + 1];
    if (edge + direction >= from && edge + direction < to) return edge + direction;
    const xy = this.xy.data;
    if (xy[4 * from] !== xy[4 * to - 2] || xy[4 * from + 1] !== xy[4 * to - 1]) return -1;
    return direction === 1 ? from : to - 1;
  }

  boxOf([from, to]: Range): Box {
    const xy = this.xy.data;
    const box: Box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = 4 * from; i < 4 * to; i += 2) {
      if (xy[i] < box[0]) box[0] = xy[i];
      if (xy[i] > box[2]) box[2] = xy[i];
      if (xy[i + 1] < box[1]) box[1] = xy[i + 1];
      if (xy[i + 1] > box[3]) box[3] = xy[i + 1];
    }
    return box;
  }

  /** The longer side of a path's box. */
  sizeOf(path: number): number {
    return sideOfBox(this.boxOf(this.rangeOf(path)));
  }
}
