import { type HotCells, NO_CELLS } from '../../base/hot-cells.ts';
import type { Segment } from '../../simplify/guards/strategy.ts';

/** The simplified borders near a piece that only other pieces draw, on the zoom's grid. */
export interface ForeignBorders {
  /** The cells of their kept vertices. */
  cells: HotCells;
  /** As ax, ay, bx, by. Those that pass no cell but their ends' may be left out. */
  segments: Float64Array;
}

/** What a piece of a source must know of the other pieces, to round one zoom as the whole source would. */
export interface ForeignRounding {
  /** The last round in which they keep more vertices. */
  lastRound: number;
  /** As they stand after the last exchange. */
  borders(): ForeignBorders;
  /**
   * Tells them of the stretches that this piece refined in a round, and marks what they kept on its arcs in that round.
   * Returns the boxes, on the lattice, in which they changed something.
   */
  exchange(round: number, refined: Segment[], isKept: Uint8Array): number[];
}

export const NO_BORDERS: ForeignBorders = { cells: NO_CELLS, segments: new Float64Array(0) };

/** For a source that is all in one piece. */
export const NOTHING_FOREIGN: ForeignRounding = {
  lastRound: 0,
  borders: () => NO_BORDERS,
  exchange: () => [],
};
