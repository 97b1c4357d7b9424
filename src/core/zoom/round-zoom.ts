import { emptyBoxes, widen } from '../base/boxes.ts';
import { FloatList, IntList } from '../base/lists.ts';
import type { Segment } from '../simplify/guards/strategy.ts';
import type { SimplifiedZoom } from '../simplify/simplify-zoom.ts';
import type { Topology } from '../topology/topology.ts';
import { NOTHING_FOREIGN } from './foreign-rounding.ts';
import { LossFinder } from './losses.ts';
import type { RoundedZoom } from './rounded-zoom.ts';
import { roundedZoomOf } from './rounded-zoom.ts';
import { SnapRounder } from './snap-round.ts';
import { straighten } from './straighten.ts';
import { withoutStrandedLabels } from './stranded-labels.ts';

/** A change to one segment moves no route that is farther from it than this many grid steps. */
const INFLUENCE_STEPS = 8;

/**
 * Snap-rounds every arc to the zoom's grid. Where that loses part of a polygon, the segments to blame get back their
 * farthest vertex, and the arcs near them are rounded again. Vertices are only added, so this ends.
 *
 * Each round's routes depend only on the vertices then kept near them. So a piece of a source that is told what the
 * `foreign` ones keep in each round draws just what the whole would.
 */
export function roundZoom(simplified: SimplifiedZoom, foreign = NOTHING_FOREIGN): RoundedZoom {
  const { topology, precision } = simplified;
  const { arcs, shapes } = topology;
  const rounder = new SnapRounder(simplified);
  const { routes } = rounder;
  const losses = new LossFinder(simplified, routes);
  const moves = simplified.xy === arcs.xy ? 0 : 2 * precision.limitSteps;
  const margin = (INFLUENCE_STEPS + moves) / precision.stepsPerUnit;

  rounder.round(shapes.drawnArcs, shapes.drawnArcs, foreign.borders());
  let coarse = losses.along(shapes.drawnArcs);
  for (let round = 1; coarse.length > 0 || round <= foreign.lastRound; round++) {
    const refined = simplified.refine(coarse);
    const changedBeyond = foreign.exchange(round, refined, simplified.isKept);
    const boxes = Float64Array.from([...boxesOf(refined, [arcs.xy, simplified.xy]), ...changedBeyond]);
    const targets = arcsNear(topology, boxes, Array(boxes.length / 4).keys(), margin);
    rounder.round(targets, arcsNear(topology, shapes.arcBoxes, targets, margin), foreign.borders());
    coarse = losses.along(targets);
  }
  straighten(routes, shapes.drawnArcs, precision, foreign.borders());
  return withoutStrandedLabels(roundedZoomOf(simplified, routes, losses.isPlain));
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
function arcsNear(
  { shapes, index }: Topology,
  boxes: Float64Array,
  chosen: Iterable<number>,
  margin: number,
): Int32Array {
  const queries = new FloatList();
  for (const n of chosen) {
    queries.pushPair(boxes[4 * n] - margin, boxes[4 * n + 1] - margin);
    queries.pushPair(boxes[4 * n + 2] + margin, boxes[4 * n + 3] + margin);
  }
  const isNear = new Uint8Array(shapes.arcBoxes.length / 4);
  for (const arc of index.arcs.searchAll(queries.view())) isNear[arc] = 1;
  const near = new IntList();
  const { drawnArcs } = shapes;
  for (let n = 0; n < drawnArcs.length; n++) if (isNear[drawnArcs[n]]) near.push(drawnArcs[n]);
  return near.view();
}
