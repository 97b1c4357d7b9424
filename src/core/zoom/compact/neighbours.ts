import { BoxTree } from '../../base/box-tree.ts';
import { cellOf } from '../../base/cells.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { squaredDistance } from '../../base/predicates.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { Occupancy } from './occupancy.ts';
import { reachOfCompacting, swayOf } from './reach.ts';

/** What else is drawn near each edge of one stretch. Places are counted from the stretch's start. */
export class Neighbours {
  readonly sway: number;
  /** Edge e has those from `start[e]` up to `start[e + 1]`: each its two ends as they are kept, and then as they are rounded. */
  readonly segments = new FloatList();
  readonly start = new IntList();
  private occupancy: Occupancy | undefined;
  private readonly reach: number;
  private tree: BoxTree | undefined;
  /** By cell: the last stretch that had it between its ends. */
  private owners = new Int32Array(0);
  private stretch = 0;
  private originX = 0;
  private originY = 0;

  constructor(precision: Precision) {
    this.sway = swayOf(precision);
    this.reach = reachOfCompacting(precision);
  }

  /** Independent lines are on no sheet, and have no neighbours. */
  get isOnSheet(): boolean {
    return this.occupancy !== undefined;
  }

  openSheet(occupancy: Occupancy | undefined): void {
    this.occupancy = occupancy;
    this.tree = undefined;
    this.owners = new Int32Array(occupancy?.cells.count ?? 0);
  }

  gather({ data: cells, length }: FloatList): void {
    const { occupancy, segments, start } = this;
    segments.length = start.length = 0;
    [this.originX, this.originY] = [cells[0], cells[1]];
    this.stretch++;
    for (let i = 2; occupancy && i < length - 2; i += 2)
      this.owners[occupancy.cells.find(cells[i], cells[i + 1])] = this.stretch;
    this.tree ??= occupancy && new BoxTree(boxesOf(occupancy.segments.view()));
    start.push(0);
    for (let edge = 0; 2 * edge < length - 2; edge++) {
      this.tree?.some(cells, edge, edge + 1, 'diagonal', this.reach, this.take);
      start.push(segments.length);
    }
  }

  /** Whether a place within the limit of an edge is more than `distance` from all others, rounded or not. */
  isClear(edge: number, x: number, y: number, distance: number): boolean {
    const ends = this.segments.data;
    for (let i = this.start.data[edge], end = this.start.data[edge + 1]; i < end; i += 4) {
      if (squaredDistance(ends[i], ends[i + 1], ends[i + 2], ends[i + 3], x, y) <= distance * distance) return false;
    }
    return true;
  }

  private readonly take = (segment: number): boolean => {
    const { owners, stretch, segments, originX, originY } = this;
    const { endCells, segments: all } = this.occupancy as Occupancy;
    if (owners[endCells.data[2 * segment]] === stretch || owners[endCells.data[2 * segment + 1]] === stretch)
      return false;
    const ends = all.data;
    for (let i = 4 * segment; i < 4 * segment + 4; i += 2) segments.pushPair(ends[i] - originX, ends[i + 1] - originY);
    for (let i = 4 * segment; i < 4 * segment + 4; i += 2)
      segments.pushPair(cellOf(ends[i]) - originX, cellOf(ends[i + 1]) - originY);
    return false;
  };
}

function boxesOf(segments: Float64Array): Float64Array {
  return segments.map((_, i) =>
    i & 2 ? Math.max(segments[i - 2], segments[i]) : Math.min(segments[i], segments[i + 2]),
  );
}
