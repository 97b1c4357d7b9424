import { IntList } from '../base/lists.ts';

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

  /** Splits those of the lines from `first` on that have too many vertices. Each part starts where the last ended. */
  splitLines(first: number, mostVertices: number): void {
    if (this.xy.length - this.starts.data[first] <= 2 * mostVertices) return;
    const starts = this.starts.view().slice(first);
    const xy = this.xy.view().slice(starts[0]);
    this.truncate(first);
    for (let line = 0; line + 1 < starts.length; line++) {
      const end = starts[line + 1] - starts[0];
      for (let from = starts[line] - starts[0]; from + 2 < end; from += 2 * (mostVertices - 1)) {
        this.extend(xy, from, Math.min(end, from + 2 * mostVertices));
        this.endPath(2);
      }
    }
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

  /** Adds the coordinates from `xy[from]` up to `xy[to]` to the open path. */
  extend(xy: Int32Array, from: number, to: number): void {
    this.xy.reserve(to - from);
    const { data, length } = this.xy;
    for (let i = from, at = length; i < to; i += 2, at += 2) {
      data[at] = xy[i];
      data[at + 1] = xy[i + 1];
    }
    this.xy.length = length + to - from;
  }

  /** Copies a ring, turned so that its longest edge is the closing one, which MVT does not store. */
  appendRing(other: TilePaths, ring: number): void {
    const xy = other.xy.data;
    const from = other.starts.data[ring];
    const to = other.starts.data[ring + 1];
    const start = endOfLongestEdge(xy, from, to);
    this.extend(xy, start, to);
    this.extend(xy, from, start);
    this.starts.push(this.xy.length);
  }
}

function endOfLongestEdge(xy: Int32Array, from: number, to: number): number {
  let end = from;
  for (let i = from, most = 0, lastX = xy[to - 2], lastY = xy[to - 1]; i < to; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    const saving = (Math.abs(x - lastX) + SHORT_STEP) * (Math.abs(y - lastY) + SHORT_STEP);
    lastX = x;
    lastY = y;
    // Ties go by place, so that the bytes do not depend on where the source ring began.
    if (saving < most || (saving === most && (x - xy[end] || y - xy[end + 1]) > 0)) continue;
    most = saving;
    end = i;
  }
  return end;
}

/** What one tile draws. Feature `features[n]` has the paths from `featureStart[n]` up to `featureStart[n + 1]`. */
export interface TileDrawing {
  extent: number;
  features: IntList;
  featureStart: IntList;
  paths: TilePaths;
  /** The most holes in one polygon, if that is more than MapLibre draws, and else 0. */
  tooManyHoles: number;
}
