import { BoxTree } from '../../base/box-tree.ts';
import { encloseVertices } from '../../base/boxes.ts';
import { cellOf } from '../../base/cells.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { squaredDistance } from '../../base/predicates.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { Occupancy } from './occupancy.ts';
import { reachOfCompacting, swayOf } from './reach.ts';
import type { Stretches } from './stretches.ts';

/** With more others than this in the box round a stretch, each edge has a search of its own. */
const MOST_FOUND = 64;

/** What else is drawn near each edge of one stretch. Places are counted from the stretch's start. */
export class Neighbours {
  readonly sway: number;
  /** Edge e has those from `start[e]` up to `start[e + 1]`: each its two ends as they are kept, and then as they are rounded. */
  readonly segments = new FloatList();
  readonly start = new IntList();
  private occupancy: Occupancy | undefined;
  private readonly reach: number;
  private boxes: Float64Array = new Float64Array(0);
  private tree: BoxTree | undefined;
  /** By cell: the last stretch that had it between its ends. */
  private owners = new Int32Array(0);
  private stretch = 0;
  private origin: Float64Array = new Float64Array(2);
  private readonly box = new Float64Array(4);
  private readonly found = new IntList();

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

  gather({ cells, places, edges }: Stretches): void {
    const { occupancy, segments, start, found } = this;
    segments.length = start.length = found.length = 0;
    start.push(0);
    this.origin = cells.data;
    if (occupancy) {
      this.stretch++;
      for (let n = 1; n < edges; n++) this.owners[occupancy.cellAt(places.data[n])] = this.stretch;
    }
    // Mostly one search serves all edges.
    const isCrowded = occupancy !== undefined && !this.findRound(cells.data, edges, occupancy);
    for (let edge = 0; edge < edges; edge++) {
      if (isCrowded) this.tree?.some(cells.data, edge, edge + 1, 'diagonal', this.reach, this.takeIfOther);
      else this.takeFoundNear(cells.data, edge);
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

  /** Finds the others in the box round a stretch, unless they are too many. Returns whether it did. */
  private findRound(cells: Float64Array, edges: number, occupancy: Occupancy): boolean {
    const { box, found } = this;
    if (!this.tree) {
      this.boxes = boxesOf(occupancy.segments.view());
      this.tree = new BoxTree(this.boxes);
    }
    encloseVertices(cells, 0, edges, this.reach, box, 0);
    const most = edges + MOST_FOUND;
    this.tree.search(box[0], box[1], box[2], box[3], found, most);
    if (found.length >= most) return false;
    const count = found.length;
    found.length = 0;
    for (let n = 0; n < count; n++) if (!this.isOwn(found.data[n])) found.push(found.data[n]);
    return true;
  }

  private takeFoundNear(cells: Float64Array, edge: number): void {
    const { box, boxes, found } = this;
    encloseVertices(cells, edge, edge + 1, this.reach, box, 0);
    for (let n = 0; n < found.length; n++) {
      const at = 4 * found.data[n];
      if (boxes[at] <= box[2] && boxes[at + 2] >= box[0] && boxes[at + 1] <= box[3] && boxes[at + 3] >= box[1]) {
        this.take(found.data[n]);
      }
    }
  }

  private readonly takeIfOther = (segment: number): boolean => {
    if (!this.isOwn(segment)) this.take(segment);
    return false;
  };

  private isOwn(segment: number): boolean {
    const { owners, stretch } = this;
    const endCells = (this.occupancy as Occupancy).endCells.data;
    return owners[endCells[2 * segment]] === stretch || owners[endCells[2 * segment + 1]] === stretch;
  }

  private take(segment: number): void {
    const { segments, origin } = this;
    const ends = (this.occupancy as Occupancy).segments.data;
    segments.reserve(8);
    for (let i = 0; i < 4; i++) {
      segments.data[segments.length + i] = ends[4 * segment + i] - origin[i & 1];
      segments.data[segments.length + 4 + i] = cellOf(ends[4 * segment + i]) - origin[i & 1];
    }
    segments.length += 8;
  }
}

function boxesOf(segments: Float64Array): Float64Array {
  const boxes = new Float64Array(segments.length);
  for (let at = 0; at < boxes.length; at += 4) encloseVertices(segments, at / 2, at / 2 + 1, 0, boxes, at);
  return boxes;
}
