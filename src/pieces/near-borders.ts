import { cellOf } from '../geometry/cells.ts';
import { FloatList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import type { Precision } from '../simplify/precision.ts';
import { type ArcsByName, type Chains, nameOfArc } from './arc-names.ts';
import type { KeptZooms } from './kept-zooms.ts';
import { reachOfRounding } from './reach.ts';
import type { Reach, Vicinity } from './vicinity.ts';

/** Its arc's name, how many vertices into the arc it starts, and its two ends on the lattice. */
export const SEGMENT_NUMBERS = 7;

/**
 * The simplified borders that only other pieces draw, near one piece at one zoom. A segment that goes no farther than
 * the next cell is only there as cells. So a shallow zoom, which has millions of them within reach, takes little room.
 */
export interface NearBorders {
  cells: Float64Array;
  segments: Float64Array;
}

export interface SimplifiedPiece extends Chains {
  arcBoxes: Float64Array;
  drawnArcs: Int32Array;
  kept: KeptZooms;
}

/** For each of some zooms, shallowest first. */
export function nearBordersOf(
  ownArcs: ArcsByName,
  vicinity: Vicinity,
  precisions: Map<number, Precision>,
  others: Iterable<SimplifiedPiece>,
): NearBorders[] {
  const gatherers = [...precisions].map(([zoom, precision]) => new Gatherer(zoom, precision, vicinity));
  for (const other of others) {
    for (const arc of other.drawnArcs) {
      for (let n = 0; n < gatherers.length && vicinity.meetsBox(other.arcBoxes, 4 * arc, gatherers[n].reach); n++) {
        if (n === 0 && ownArcs.find(nameOfArc(other, arc)) !== undefined) break;
        gatherers[n].addArc(other, arc);
      }
    }
  }
  return gatherers.map(({ cells, segments }) => ({ cells: cells.view(), segments: segments.view() }));
}

class Gatherer {
  readonly cells = new PairTable();
  readonly segments = new FloatList();
  readonly reach: Reach;
  private readonly zoomBit: number;
  private readonly scale: number;
  private readonly vicinity: Vicinity;

  constructor(zoom: number, precision: Precision, vicinity: Vicinity) {
    this.zoomBit = 1 << zoom;
    this.scale = precision.stepsPerUnit;
    this.reach = reachOfRounding(precision);
    this.vicinity = vicinity;
  }

  addArc(other: SimplifiedPiece, arc: number): void {
    const { xy, arcStart, kept } = other;
    const { cells, scale } = this;
    for (let from = arcStart[arc], to = from + 1; to < arcStart[arc + 1]; to++) {
      if (!(kept[to] & this.zoomBit)) continue;
      const [ax, ay, bx, by] = [xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1]];
      const offset = from - arcStart[arc];
      from = to;
      if (!this.vicinity.meetsEdge(ax, ay, bx, by, this.reach)) continue;
      const [fromX, fromY, toX, toY] = [cellOf(ax * scale), cellOf(ay * scale), cellOf(bx * scale), cellOf(by * scale)];
      cells.number(fromX, fromY);
      cells.number(toX, toY);
      if (Math.abs(toX - fromX) + Math.abs(toY - fromY) > 1)
        this.segments.append([...nameOfArc(other, arc), offset, ax, ay, bx, by]);
    }
  }
}
