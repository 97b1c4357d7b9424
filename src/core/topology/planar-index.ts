import { type BoxTest, BoxTree } from '../base/box-tree.ts';
import { chordsCross } from '../base/chains.ts';
import { IntList } from '../base/lists.ts';
import { PointGrid } from '../base/point-grid.ts';
import type { Chains } from './arcs/arcs.ts';
import { edgeBlocksOf } from './noding/edge-blocks.ts';

const BLOCK_EDGES = 32;

/**
 * Finds the few vertices that stand for all that a shortcut may sweep over, at a cost that does not grow with their
 * number. Planar arcs do not cross the shortcut's chain. So an arc that has a vertex between chain and chord either
 * starts there, or has an edge that meets the chord and ends there. One that crosses the chord always does, since the
 * winding changes along it.
 *
 *          ○───○───○───○          ×  the start of an arc
 *         ╱  ×─○    •   ╲         •  the end of an edge that meets the chord
 *        ○─────────╱─────○
 *                 •
 */
export class PlanarIndex {
  /** The first vertex of each arc. */
  readonly starts: PointGrid;
  /** What `isCrossed` leaves to be tested. */
  readonly ends = new IntList();
  private readonly xy: Float64Array;
  private readonly blockEnds: Int32Array;
  private readonly tree: BoxTree;
  private lastCrossing = 0;

  constructor({ xy, arcStart }: Chains) {
    const { ends, boxes } = edgeBlocksOf({ xy, arcStart }, BLOCK_EDGES);
    this.starts = PointGrid.among(xy, arcStart.subarray(0, -1));
    this.xy = xy;
    this.blockEnds = ends;
    this.tree = new BoxTree(boxes);
  }

  /** Whether an edge crosses a chain's chord. If none does, `ends` has both ends of each that may touch it. */
  isCrossed(from: number, to: number): boolean {
    this.ends.length = 0;
    // What crossed one chord mostly crosses the next.
    return (
      this.blockCrosses(this.lastCrossing, from, to) ||
      this.tree.some(this.xy, from, to, 'diagonal', 0, this.blockCrosses)
    );
  }

  /** Leaves out the chain's own edges. */
  private readonly blockCrosses: BoxTest = (block, from, to) => {
    const first = this.blockEnds[2 * block];
    const last = this.blockEnds[2 * block + 1];
    const crosses =
      (first < from && this.someCrosses(first, Math.min(last, from), from, to)) ||
      (last > to && this.someCrosses(Math.max(first, to), last, from, to));
    if (crosses) this.lastCrossing = block;
    return crosses;
  };

  private someCrosses(first: number, last: number, from: number, to: number): boolean {
    const { xy } = this;
    const ax = xy[2 * from];
    const ay = xy[2 * from + 1];
    const dx = xy[2 * to] - ax;
    const dy = xy[2 * to + 1] - ay;
    // Both measures are in units of the chord's length. This is a unit of the coordinates, for the error of the arithmetic.
    const slack = Math.abs(dx) + Math.abs(dy);
    const farEnd = dx * dx + dy * dy + slack;
    let before = dx * (xy[2 * first + 1] - ay) - dy * (xy[2 * first] - ax);
    for (let v = first + 1; v <= last; v++) {
      const across = dx * (xy[2 * v + 1] - ay) - dy * (xy[2 * v] - ax);
      const keepsToOneSide = across > slack ? before > slack : across < -slack && before < -slack;
      before = across;
      if (keepsToOneSide) continue;
      const start = dx * (xy[2 * v - 2] - ax) + dy * (xy[2 * v - 1] - ay);
      const end = dx * (xy[2 * v] - ax) + dy * (xy[2 * v + 1] - ay);
      if (Math.max(start, end) < -slack || Math.min(start, end) > farEnd) continue;
      if (v !== from && v !== to + 1 && chordsCross(xy, from, to, v - 1, v)) return true;
      this.ends.pushPair(v - 1, v);
    }
    return false;
  }
}
