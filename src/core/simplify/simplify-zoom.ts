import type { HotCells } from '../base/hot-cells.ts';
import type { Settings } from '../base/options.ts';
import { findingsOf } from '../topology/arcs/findings.ts';
import type { Topology } from '../topology/topology.ts';
import { draftAt } from './guards/draft.ts';
import type { Precision } from './precision.ts';
import { type Simplified, simplifyArcs } from './simplify-arcs.ts';

export type { Segment } from './guards/strategy.ts';
export type { Simplified };

/**
 * Simplifies the given arcs for one zoom, in lattice units. An arc's result depends on the source alone, except with
 * `detours` or a method that moves vertices: those need all drawn arcs in one call.
 */
export function simplifyZoom(
  { arcs, shapes }: Topology,
  drawnArcs: Int32Array,
  pointCells: HotCells,
  { stepsPerUnit, tolerance }: Precision,
  settings: Settings,
): Simplified {
  const { blockBoxes, arcBoxes } = shapes;
  // In a piece, the vertices of its neighbours follow as one more arc, which has no box.
  const planarArcs = arcBoxes.length / 4;
  const draft = draftAt(tolerance, findingsOf(arcs).drafts);
  return simplifyArcs(
    { arcs, planarArcs, blockBoxes, drawnArcs, pointCells, stepsPerUnit, tolerance, draft },
    settings,
  );
}
