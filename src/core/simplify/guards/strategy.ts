import type { BlockBoxes } from '../../base/block-boxes.ts';
import type { HotCells } from '../../base/hot-cells.ts';
import type { Arcs } from '../../topology/arcs/arcs.ts';
import type { Method, ShortcutTest, Tolerance } from '../methods/method.ts';
import type { Draft } from './draft.ts';
import type { KeptVertices } from './kept-vertices.ts';

/** A stretch of one arc, by its first and last vertex. */
export interface Segment {
  arc: number;
  from: number;
  to: number;
}

/** What is simplified together, and how far. */
export interface ArcsToSimplify {
  arcs: Arcs;
  /** So many of the arcs, from the first on, are known to meet only at their ends. */
  planarArcs: number;
  blockBoxes: BlockBoxes;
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
  guardOf(task: ArcsToSimplify): Guard;
  /** `detourMethod` finds the fewest segments under the chosen method's criterion. */
  menderOf?(kept: KeptVertices, detourMethod: Method): Mender;
}
