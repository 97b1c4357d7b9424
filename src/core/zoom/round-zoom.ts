import { BoxMask } from '../base/box-mask.ts';
import { emptyBoxes, widen } from '../base/boxes.ts';
import { NO_CELLS } from '../base/hot-cells.ts';
import { IntList } from '../base/lists.ts';
import type { Segment } from '../simplify/guards/strategy.ts';
import type { SimplifiedZoom } from '../simplify/simplify-zoom.ts';
import { arcCount } from '../topology/arcs/arcs.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import { arcsOnSheet, SHARED_SHEET } from '../topology/arcs/sheets.ts';
import { Compactor } from './compact/compact.ts';
import { LossFinder } from './losses.ts';
import type { RoundedZoom } from './rounded-zoom.ts';
import { roundedZoomOf } from './rounded-zoom.ts';
import { type ForeignRounding, NO_BORDERS, NOTHING_FOREIGN } from './routes/foreign-rounding.ts';
import { keptPathsOf } from './routes/kept-paths.ts';
import { Routes } from './routes/routes.ts';
import { SnapRounder } from './snap-round.ts';
import { Straightener } from './straighten.ts';
import { withoutStrandedLabels } from './stranded-labels.ts';

/** A change to one segment moves no route that is farther from it than this many grid steps. */
const INFLUENCE_STEPS = 8;
/** Along each side of the raster that finds the arcs near changes. */
const MOST_MASK_PIXELS = 512;

/** What all sheets of one zoom are rounded with. */
interface Rounding {
  simplified: SimplifiedZoom;
  routes: Routes;
  losses: LossFinder;
  compactor: Compactor | undefined;
  straightener: Straightener;
}

/**
 * Snap-rounds every arc to the zoom's grid, sheet by sheet. Where that loses part of a polygon, the segments to blame get
 * back their farthest vertex, and the arcs near them are rounded again. Vertices are only added, so this ends. On a coarse grid
 * the routes are then compacted.
 */
export function roundZoom(simplified: SimplifiedZoom, foreign = NOTHING_FOREIGN): RoundedZoom {
  const { topology, precision, xy } = simplified;
  const routes = new Routes(xy, arcCount(topology.arcs), precision.stepsPerUnit);
  const losses = new LossFinder(simplified, routes);
  const compactor = precision.isCompacted ? new Compactor(routes, precision) : undefined;
  const rounding = { simplified, routes, losses, compactor, straightener: new Straightener(routes, precision) };
  roundLines(rounding);
  roundShared(rounding, foreign);
  for (let sheet = SHARED_SHEET + 1; sheet < topology.arcs.sheetPolygon.length; sheet++) roundPolygon(rounding, sheet);
  return withoutStrandedLabels(roundedZoomOf(simplified, routes, losses.isPlain));
}

/**
 * Each round's routes depend only on the vertices then kept near them. So a piece of a source that is told what the
 * `foreign` ones keep in each round draws just what the whole would.
 */
function roundShared(rounding: Rounding, foreign: ForeignRounding): void {
  const { simplified, routes, losses, compactor, straightener } = rounding;
  const { topology, shapes, precision, pointCells } = simplified;
  const { arcs, index } = topology;
  const drawnArcs = arcsOnSheet(arcs, SHARED_SHEET, shapes.drawnArcs);
  const rounder = new SnapRounder(simplified, routes, index.shared, pointCells);
  const moves = simplified.xy === arcs.xy ? 0 : 2 * precision.limitSteps;
  const margin = (INFLUENCE_STEPS + moves) / precision.stepsPerUnit;

  rounder.round(drawnArcs, drawnArcs, foreign.borders());
  let coarse = losses.along(drawnArcs);
  for (let round = 1; coarse.length > 0 || round <= foreign.lastRound; round++) {
    const refined = simplified.refine(coarse);
    const changedBeyond = foreign.exchange(round, refined, simplified.isKept);
    const boxes = Float64Array.from([...boxesOf(refined, [arcs.xy, simplified.xy]), ...changedBeyond]);
    const targets = arcsNear(shapes, drawnArcs, boxes, margin);
    rounder.round(targets, arcsNear(shapes, drawnArcs, boxesOfArcs(shapes, targets), margin), foreign.borders());
    coarse = losses.along(targets);
  }
  compactor?.compactSheet(drawnArcs, pointCells, foreign.borders());
  straightener.straighten(drawnArcs, foreign.borders());
}

function roundPolygon({ simplified, routes, losses, compactor, straightener }: Rounding, sheet: number): void {
  const { arcs, index } = simplified.topology;
  const drawnArcs = arcsOnSheet(arcs, sheet, simplified.shapes.drawnArcs);
  if (drawnArcs.length === 0) return;
  const rounder = new SnapRounder(simplified, routes, index.ofSheet(sheet), NO_CELLS);
  for (;;) {
    rounder.round(drawnArcs, drawnArcs, NO_BORDERS);
    const coarse = losses.within(arcs.sheetPolygon[sheet]);
    if (coarse.length === 0) break;
    simplified.independent.refine(sheet, coarse);
  }
  compactor?.compactSheet(drawnArcs, NO_CELLS, NO_BORDERS);
  straightener.straighten(drawnArcs, NO_BORDERS);
}

/** Independent lines may cross, so no cell is hot to them, and their routes are their kept vertices. */
function roundLines({ simplified, routes, compactor, straightener }: Rounding): void {
  const { arcs } = simplified.topology;
  const drawnArcs = arcsOnSheet(arcs, arcs.sheetPolygon.length, simplified.shapes.drawnArcs);
  const { start, vertices } = keptPathsOf(drawnArcs, arcs.arcStart, simplified.isKept);
  const first = routes.stops.length;
  routes.stops.append(vertices);
  drawnArcs.forEach((arc, n) => {
    routes.start[arc] = first + start[n];
    routes.end[arc] = first + start[n + 1];
  });
  compactor?.compactLines(drawnArcs);
  for (let n = 0; n < drawnArcs.length; n++) {
    if (start[n + 1] - start[n] > 2) straightener.straighten(drawnArcs.subarray(n, n + 1), NO_BORDERS);
  }
}

/** The box of each stretch, wherever its vertices are or were. */
function boxesOf(stretches: Segment[], places: Float64Array[]): Float64Array {
  const boxes = emptyBoxes(stretches.length);
  stretches.forEach(({ from, to }, n) => {
    for (const xy of places) for (let v = from; v <= to; v++) widen(boxes, 4 * n, xy[2 * v], xy[2 * v + 1]);
  });
  return boxes;
}

/** Those of the arcs whose boxes come within the margin of one of the boxes, and a few more. */
function arcsNear({ arcBoxes }: Shapes, arcs: Int32Array, boxes: Float64Array, margin: number): Int32Array {
  const mask = new BoxMask(boxes, margin, Math.min(MOST_MASK_PIXELS, Math.ceil(Math.sqrt(arcs.length + 1) / 2)));
  const near = new IntList();
  for (let n = 0; n < arcs.length; n++) if (mask.mayMeet(arcBoxes, 4 * arcs[n])) near.push(arcs[n]);
  return near.view();
}

function boxesOfArcs({ arcBoxes }: Shapes, arcs: Int32Array): Float64Array {
  const boxes = new Float64Array(4 * arcs.length);
  for (let i = 0; i < boxes.length; i++) boxes[i] = arcBoxes[4 * arcs[i >> 2] + (i & 3)];
  return boxes;
}
