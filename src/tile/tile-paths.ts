import { IntList } from '../geometry/lists.ts';

/** Steps shorter than this all cost about the same once gzipped. Longer ones cost their logarithm. */
const SHORT_STEP = 32;

/** Lines or rings in a tile's own coordinates. A ring does not repeat its first vertex. */
export class TilePaths {
  readonly xy = new IntList();
  /** Path p has the coordinates from `xy[starts[p]]` up to `xy[starts[p + 1]]`. The last entry starts the open path. */
  readonly starts = new IntList();

  constructor() {
    this.starts.push(0);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  clear(): void {
    this.truncate(0);
  }

  /** Adds a vertex to the open path, unless that ends in the same place already. */
  lineTo(x: number, y: number): void {
    const { data, length } = this.xy;
    const repeats = length > this.starts.data[this.count] && data[length - 2] === x && data[length - 1] === y;
    if (!repeats) this.xy.pushPair(x, y);
  }

  /** Ends the open path, or drops it if it has too few vertices. */
  endPath(leastVertices: number): void {
    const start = this.starts.data[this.count];
    if (this.xy.length - start < 2 * leastVertices) this.xy.length = start;
    else this.starts.push(this.xy.length);
  }

  /** How many vertices the open path has. */
  get openVertices(): number {
    return (this.xy.length - this.starts.data[this.count]) / 2;
  }

  /** Drops the paths from this one on. */
  truncate(count: number): void {
    this.xy.length = this.starts.data[count];
    this.starts.length = count + 1;
  }

  endRing(): void {
    const { data, length } = this.xy;
    const start = this.starts.data[this.count];
    if (length > start && data[length - 2] === data[start] && data[length - 1] === data[start + 1]) this.xy.length -= 2;
    this.endPath(3);
  }

  /** Copies a ring, turned so that its longest edge is the closing one, which MVT does not store. */
  appendRing(other: TilePaths, ring: number): void {
    const xy = other.xy.data;
    const from = other.starts.data[ring];
    const to = other.starts.data[ring + 1];
    let start = from;
    let most = 0;
    for (let i = from, before = to - 2; i < to; before = i, i += 2) {
      const saving = (Math.abs(xy[i] - xy[before]) + SHORT_STEP) * (Math.abs(xy[i + 1] - xy[before + 1]) + SHORT_STEP);
      // Ties go by place, so that the bytes do not depend on where the source ring began.
      if (saving < most || (saving === most && (xy[i] - xy[start] || xy[i + 1] - xy[start + 1]) > 0)) continue;
      most = saving;
      start = i;
    }
    this.xy.reserve(to - from);
    const { data } = this.xy;
    let at = this.xy.length;
    for (let i = start; i < to; i++) data[at++] = xy[i];
    for (let i = from; i < start; i++) data[at++] = xy[i];
    this.xy.length += to - from;
    this.starts.push(this.xy.length);
  }
}

/** What one tile draws. Feature `features[n]` has the paths from `featureStart[n]` up to `featureStart[n + 1]`. */
export interface TileDrawing {
  features: IntList;
  featureStart: IntList;
  paths: TilePaths;
  /** The most holes in one polygon, if that is more than MapLibre draws, and else 0. */
  tooManyHoles: number;
}
