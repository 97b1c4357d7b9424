import { emptyBoxes, widen } from '../base/block-boxes.ts';
import { BoxIndex } from '../base/box-index.ts';
import type { Settings } from '../base/options.ts';
import type { Precision } from '../simplify/precision.ts';
import { type Segment, simplifyZoom } from '../simplify/simplify-zoom.ts';
import type { Topology } from '../topology/topology.ts';
import { LossFinder } from './losses.ts';
import { NO_NEIGHBOURS } from './neighbours.ts';
import { pointCellsOf } from './point-cells.ts';
import type { Routes } from './routes.ts';
import { SnapRounder } from './snap-round.ts';
import { straighten } from './straighten.ts';

/** A change to one segment moves no route that is farther from it than this many grid steps. */
const INFLUENCE_STEPS = 8;

export interface RoutedZoom {
  routes: Routes;
  /** By polygon feature: 1 where it is known that no cell comes twice in its rings. */
  isPlain: Uint8Array;
}

/**
 * Simplifies and rounds every arc for one zoom. Where rounding then loses part of a polygon, the segments to blame
 * get back their farthest vertex, and their surroundings are rounded again. Vertices are only added, so this ends.
 *
 * Each round's routes depend only on the vertices then kept near them. So a piece of a source that is told what its
 * `neighbours` keep in each round draws just what the whole would.
 */
export function roundZoom(
  topology: Topology,
  settings: Settings,
  precision: Precision,
  neighbours = NO_NEIGHBOURS,
): RoutedZoom {
  const { arcs, shapes } = topology;
  const pointCells = pointCellsOf(topology, precision.stepsPerUnit, neighbours.pointCells);
  const { keptBefore } = neighbours;
  const simplified = simplifyZoom(
    topology,
    keptBefore ? new Int32Array(0) : shapes.drawnArcs,
    pointCells,
    precision,
    settings,
  );
  if (keptBefore) simplified.isKept.set(keptBefore);
  const rounder = new SnapRounder(topology, simplified, pointCells, precision);
  const { routes } = rounder;
  const losses = new LossFinder(topology, simplified, routes, pointCells, precision);

  const moves = simplified.xy === arcs.xy ? 0 : 2 * precision.limitSteps;
  const margin = (INFLUENCE_STEPS + moves) / precision.stepsPerUnit;

  rounder.round(shapes.drawnArcs, shapes.drawnArcs, neighbours.borders());
  let coarse = losses.along(shapes.drawnArcs);
  for (let round = 1; coarse.length > 0 || round <= neighbours.lastRound; round++) {
    const refined = simplified.refine(coarse);
    const changedBeyond = neighbours.exchange(round, refined, simplified.isKept);
    const boxes = Float64Array.from([...boxesOf(refined, [arcs.xy, simplified.xy]), ...changedBeyond]);
    const targets = arcsNear(topology, boxes, Array(boxes.length / 4).keys(), margin);
    rounder.round(targets, arcsNear(topology, shapes.arcBoxes, targets, margin), neighbours.borders());
    coarse = losses.along(targets);
  }
  straighten(routes, shapes.drawnArcs, precision, neighbours.borders());
  return { routes, isPlain: losses.isPlain };
}

/** The box of each stretch, wherever its vertices are or were. */
function boxesOf(stretches: Segment[], places: Float64Array[]): Float64Array {
  const boxes = emptyBoxes(stretches.length);
  stretches.forEach(({ from, to }, n) => {
    for (const xy of places) for (let v = from; v <= to; v++) widen(boxes, 4 * n, xy[2 * v], xy[2 * v + 1]);
  });
  return boxes;
}

/** The drawn arcs, in order, whose boxes come within the margin of one of the chosen boxes. */
function arcsNear({ shapes }: Topology, boxes: Float64Array, chosen: Iterable<number>, margin: number): Int32Array {
  const index = BoxIndex.of(shapes.arcBoxes);
  const isNear = new Uint8Array(shapes.arcBoxes.length / 4);
  for (const n of chosen) {
    const [minX, minY, maxX, maxY] = boxes.subarray(4 * n, 4 * n + 4);
    for (const arc of index.search(minX - margin, minY - margin, maxX + margin, maxY + margin)) isNear[arc] = 1;
  }
  return marked(shapes.drawnArcs, isNear);
}

function marked(arcs: Int32Array, isMarked: Uint8Array): Int32Array {
  const found = new Int32Array(arcs.length);
  return found.subarray(0, copyMarked(arcs, isMarked, found));
}

function copyMarked(arcs: Int32Array, isMarked: Uint8Array, found: Int32Array): number {
  let count = 0;
  for (let n = 0; n < arcs.length; n++) {
    found[count] = arcs[n];
    count += isMarked[arcs[n]];
  }
  return count;
}
