import { IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import type { Frame } from './frame.ts';
import type { TilePaths } from './tile-paths.ts';

/** What happens at a place on the frame, in the low bits of an event. */
const RUN_STARTS = 0;
const RUN_ENDS = 1;
const VERTEX = 2;

/**
 * The outline that one feature's clipped rings add up to: edges that run both ways cancel.
 *
 * Snap rounding makes edges that overlap equal, except on the frame, to which the rings were clamped.
 * There, edges are summed along the perimeter.
 */
export class Outline {
  readonly vertices = new PairTable();
  /** Pairs of vertex numbers, with the inside on the left. */
  readonly edges = new IntList();
  private readonly frame: Frame;
  private readonly pairs = new PairTable();
  private readonly balance = new IntList();
  private readonly events = new IntList();

  constructor(frame: Frame) {
    this.frame = frame;
  }

  /** Whether no vertex inside the frame comes twice. Rings that are clear of it are then an outline as they stand. */
  isPlain({ xy: { data, length } }: TilePaths): boolean {
    const { frame, vertices } = this;
    vertices.clear(length / 2);
    for (let i = 0; i < length; i += 2) {
      const x = data[i];
      const y = data[i + 1];
      if (frame.surrounds(x, y) && vertices.count > vertices.number(x, y)) return false;
    }
    return true;
  }

  /** Sums the rings, and `frames` turns round the whole frame. */
  sum(rings: TilePaths, frames: number): void {
    const { vertices, pairs, balance, edges, events } = this;
    const xy = rings.xy.data;
    vertices.clear(rings.xy.length / 2);
    pairs.clear(rings.xy.length / 2);
    balance.length = edges.length = events.length = 0;

    for (let ring = 0; ring < rings.count; ring++) {
      const start = rings.starts.data[ring];
      const end = rings.starts.data[ring + 1];
      let from = -1;
      for (let i = start; i < end; i += 2) {
        const next = i + 2 < end ? i + 2 : start;
        if (this.addIfOnFrame(xy[i], xy[i + 1], xy[next], xy[next + 1])) {
          from = -1;
          continue;
        }
        if (from < 0) from = vertices.number(xy[i], xy[i + 1]);
        const to = vertices.number(xy[next], xy[next + 1]);
        const pair = pairs.number(Math.min(from, to), Math.max(from, to));
        if (pair === balance.length) balance.push(0);
        balance.data[pair] += from < to ? 1 : -1;
        from = to;
      }
    }

    for (let pair = 0; pair < pairs.count; pair++) {
      const forwards = balance.data[pair] > 0 ? 0 : 1;
      const from = pairs.pairs[2 * pair + forwards];
      const to = pairs.pairs[2 * pair + 1 - forwards];
      for (let n = Math.abs(balance.data[pair]); n > 0; n--) edges.pushPair(from, to);
      if (balance.data[pair] === 0) continue;
      this.addFrameVertex(from);
      this.addFrameVertex(to);
    }
    if (events.length > 0 || frames !== 0) this.addFrameEdges(frames);
  }

  private addIfOnFrame(ax: number, ay: number, bx: number, by: number): boolean {
    const side = this.frame.sideOf(ax, ay, bx, by);
    if (side < 0) return false;
    this.events.pushPair(
      4 * this.frame.placeOn(side, ax, ay) + RUN_STARTS,
      4 * this.frame.placeOn(side, bx, by) + RUN_ENDS,
    );
    return true;
  }

  private addFrameVertex(vertex: number): void {
    const x = this.vertices.pairs[2 * vertex];
    const y = this.vertices.pairs[2 * vertex + 1];
    const side = this.frame.sideOf(x, y, x, y);
    if (side >= 0) this.events.push(4 * this.frame.placeOn(side, x, y) + VERTEX);
  }

  private addFrameEdges(frames: number): void {
    const { events, edges } = this;
    const { size } = this.frame;
    for (let corner = 1; corner <= 4; corner++) events.push(4 * corner * size + VERTEX);
    const sorted = events.view().sort();
    let depth = frames;
    let from = 0;
    let isInside = depth > 0;
    for (const event of sorted) {
      const place = event >> 2;
      if ((event & 3) !== VERTEX) depth += (event & 3) === RUN_STARTS ? 1 : -1;
      else if (place > from) {
        if (isInside) edges.pushPair(this.vertexAt(from), this.vertexAt(place));
        from = place;
      }
      if (place === from) isInside = depth > 0;
    }
  }

  private vertexAt(place: number): number {
    return this.vertices.number(this.frame.xAt(place), this.frame.yAt(place));
  }
}
