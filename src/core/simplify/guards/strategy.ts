import type { HotCells } from '../../base/hot-cells.ts';
import type { Arcs } from '../../topology/arcs/arcs.ts';
import type { ArcIndex } from '../../topology/topology-index.ts';
import type { Method, ShortcutTest, Tolerance } from '../methods/method.ts';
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
  index: ArcIndex;
  drawnArcs: Int32Array;
  /** The point features, on a grid of `stepsPerUnit`. */
  pointCells: HotCells;
  stepsPerUnit: number;
  tolerance: Tolerance;
  /** More vertices to keep clear of, which belong to none of the arcs. */
  foreignVertices?: Float64Array;
  /** By vertex: the result, if it is known already and only to be refined. */
  isKept?: Uint8Array;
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
