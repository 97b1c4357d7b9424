import type { Arcs } from '../arcs/arcs.ts';
import type { HotCells } from '../geometry/hot-cells.ts';
import type { RunBoxes } from '../geometry/run-boxes.ts';
import type { Draft } from './draft.ts';
import type { Method, ShortcutTest, Tolerance } from './method.ts';
import type { Skeleton } from './topology/skeleton.ts';

/** A stretch of one arc, by its first and last vertex. */
export interface Segment {
  arc: number;
  from: number;
  to: number;
}

/** What is simplified together, and how far. */
export interface Surroundings {
  arcs: Arcs;
  /** So many of the arcs, from the first on, are known to meet only at their ends. */
  planarArcs: number;
  runBoxes: RunBoxes;
  drawnArcs: Int32Array;
  /** The point features, on a grid of `stepsPerUnit`. */
  pointCells: HotCells;
  stepsPerUnit: number;
  tolerance: Tolerance;
  draft?: Draft;
}

/** Judges a shortcut by the source alone. */
export interface Guard {
  isSafe(from: number, to: number): boolean;
  /** The same verdicts, for a search that asks about many shortcuts from each vertex of a chain that ends at `last`. */
  searchTest?(last: number): ShortcutTest;
}

/** Adds vertices until the segments in these stretches are in nobody's way. Returns the segments that it replaced. */
export type Mender = (stretches: Segment[]) => Segment[];

/** A way to run any method so that the topology is kept: by refusing shortcuts, by mending the result, or both. */
export interface Strategy {
  guardOf(surroundings: Surroundings): Guard;
  /** `detourMethod` finds the fewest segments under the chosen method's criterion. */
  menderOf?(skeleton: Skeleton, detourMethod: Method): Mender;
}
