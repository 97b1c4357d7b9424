import type { HotCells } from '../base/hot-cells.ts';
import type { Settings } from '../base/options.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import { arcsOnSheet, SHARED_SHEET } from '../topology/arcs/sheets.ts';
import type { Topology } from '../topology/topology.ts';
import { IndependentArcs } from './independent-arcs.ts';
import { indexesSegments } from './methods/choices.ts';
import { pointCellsOf } from './point-cells.ts';
import type { Precision } from './precision.ts';
import { precisionAt } from './precision.ts';
import { type Simplified, simplifyArcs } from './simplify-arcs.ts';
import { withoutSpecks } from './specks.ts';

/** One zoom's simplified arcs, in lattice units. `refine` is for those of the shared sheet. */
export interface SimplifiedZoom extends Simplified {
  topology: Topology;
  /** Those of the topology, along just the arcs that this zoom can show. */
  shapes: Shapes;
  precision: Precision;
  /** The cells of all point features, foreign ones too. */
  pointCells: HotCells;
  independent: IndependentArcs;
}

/** What lies beside a piece of a source, and no shortcut may sweep over. */
export interface ForeignObstacles {
  vertices: Float64Array;
  /** The cells of point features, on the zoom's grid. */
  pointCells: Float64Array;
}

export interface SimplifyContext {
  foreign?: ForeignObstacles;
  /** By vertex: what an earlier call kept. It is taken as it is, and can be refined again. */
  isKept?: Uint8Array;
}

/**
 * Simplifies each drawn arc once. An arc's result depends only on the source near it, except with `detours` or a method
 * that moves vertices: those need all arcs in one call.
 */
export function simplifyZoom(
  topology: Topology,
  zoom: number,
  settings: Settings,
  { foreign, isKept: known }: SimplifyContext = {},
): SimplifiedZoom {
  const { arcs, index } = topology;
  const precision = precisionAt(zoom, settings);
  const { stepsPerUnit, tolerance } = precision;
  // Segments that are mended with regard for each other could pass through the gap that a speck leaves.
  const shapes = indexesSegments(settings) ? topology.shapes : withoutSpecks(topology.shapes, stepsPerUnit);
  const pointCells = pointCellsOf(topology, stepsPerUnit, foreign?.pointCells);
  const foreignVertices = foreign?.vertices;
  const task = {
    arcs,
    index: index.shared,
    drawnArcs: arcsOnSheet(arcs, SHARED_SHEET, shapes.drawnArcs),
    pointCells,
    stepsPerUnit,
    tolerance,
    foreignVertices,
    isKept: known,
  };
  const { isKept, xy, errorOf, refine } = simplifyArcs(task, settings);
  const independent = new IndependentArcs({ ...topology, shapes }, precision, settings, isKept);
  if (!known) independent.simplifyAll();
  return { topology, shapes, precision, pointCells, independent, isKept, xy, errorOf, refine };
}
