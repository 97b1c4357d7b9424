import { cellOf } from '../../base/cells.ts';
import { FloatList, IntList } from '../../base/lists.ts';

/**
 * The arcs as one zoom draws them: each a list of stops on the zoom's grid. A stop `v ≥ 0` is the cell of kept
 * vertex v. A stop `~d` is waypoint d, a hot cell that the segment between two kept vertices passes, or a vertex that
 * compacting chose. No tile's edge cuts a route next to one of those.
 */
export class Routes {
  /** Arc a has the stops from `stops[start[a]]` up to `stops[end[a]]`. A route that is made again is appended. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  /** By arc: 0 where it is known to keep to its own cells, and to share them with no arc but at its junctions. */
  readonly isPinched: Uint8Array;
  readonly stops = new IntList();
  readonly waypoints = new FloatList();
  /** The arcs' vertices, on the lattice. */
  readonly xy: Float64Array;
  readonly stepsPerUnit: number;

  constructor(xy: Float64Array, arcCount: number, stepsPerUnit: number) {
    this.xy = xy;
    this.stepsPerUnit = stepsPerUnit;
    this.start = new Int32Array(arcCount);
    this.end = new Int32Array(arcCount);
    this.isPinched = new Uint8Array(arcCount);
  }

  /** Returns the stop that stands for it. */
  addWaypoint(x: number, y: number): number {
    this.waypoints.pushPair(x, y);
    return ~(this.waypoints.length / 2 - 1);
  }

  /** The cells of the stops so far. */
  cells(): StopCells {
    return { xy: this.xy, waypoints: this.waypoints.view(), stepsPerUnit: this.stepsPerUnit };
  }
}

/** Where stops are on the zoom's grid. */
export interface StopCells {
  xy: Float64Array;
  waypoints: Float64Array;
  stepsPerUnit: number;
}

export function stopX({ xy, waypoints, stepsPerUnit }: StopCells, stop: number): number {
  return cellAt(xy, waypoints, stepsPerUnit, stop, 0);
}

export function stopY({ xy, waypoints, stepsPerUnit }: StopCells, stop: number): number {
  return cellAt(xy, waypoints, stepsPerUnit, stop, 1);
}

/** A stop's cell along axis 0 or 1. For loops, which read the fields of a StopCells once instead of at each stop. */
export function cellAt(
  xy: Float64Array,
  waypoints: Float64Array,
  stepsPerUnit: number,
  stop: number,
  axis: number,
): number {
  return stop >= 0 ? cellOf(xy[2 * stop + axis] * stepsPerUnit) : waypoints[2 * ~stop + axis];
}
