import { arcCount, arcOf } from '../arcs/arcs.ts';
import type { Topology } from '../arcs/topology.ts';
import { BoxIndex } from '../geometry/box-index.ts';
import { IntList } from '../geometry/lists.ts';
import { emptyBoxes, widen } from '../geometry/run-boxes.ts';
import type { Settings } from '../options.ts';
import { POLYGON } from '../project/source.ts';
import type { Precision } from '../simplify/precision.ts';
import { type Segment, simplifyZoom } from '../simplify/simplify-zoom.ts';
import { LossFinder } from './losses.ts';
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
 */
export function routeZoom(topology: Topology, settings: Settings, precision: Precision): RoutedZoom {
  const { arcs, shapes } = topology;
  const pointCells = pointCellsOf(topology, precision.stepsPerUnit);
  const simplified = simplifyZoom(topology, shapes.drawnArcs, pointCells, precision, settings);
  const rounder = new SnapRounder(topology, simplified, pointCells, precision);
  const { routes } = rounder;
  const losses = new LossFinder(topology, simplified, routes, pointCells, precision);

  let targets = shapes.drawnArcs;
  let context = targets;
  while (targets.length > 0) {
    rounder.round(targets, context);
    const coarse = new Map<number, Segment>();
    for (const feature of polygonsAlong(topology, targets)) losses.find(feature, coarse);

    if (coarse.size === 0) break;
    const changed = simplified.refine([...coarse.values()]);
    const boxes = emptyBoxes(changed.length);
    changed.forEach(({ from, to }, n) => {
      for (let v = from; v <= to; v++) {
        widen(boxes, 4 * n, arcs.xy[2 * v], arcs.xy[2 * v + 1]);
        widen(boxes, 4 * n, simplified.xy[2 * v], simplified.xy[2 * v + 1]);
      }
    });
    const moves = simplified.xy === arcs.xy ? 0 : 2 * precision.limitSteps;
    const margin = (INFLUENCE_STEPS + moves) / precision.stepsPerUnit;
    targets = arcsNear(topology, boxes, changed.keys(), margin);
    context = arcsNear(topology, shapes.arcBoxes, targets, margin);
  }
  straighten(routes, shapes.drawnArcs, precision);
  return { routes, isPlain: losses.isPlain };
}

function polygonsAlong({ arcs, shapes, featureType }: Topology, along: Int32Array): Int32Array {
  const isListed = new Uint8Array(arcCount(arcs));
  for (const arc of along) isListed[arc] = 1;
  const features = new IntList();
  for (let feature = 0; feature < featureType.length; feature++) {
    if (featureType[feature] !== POLYGON) continue;
    const end = shapes.pathStart[shapes.featureStart[feature + 1]];
    let r = shapes.pathStart[shapes.featureStart[feature]];
    while (r < end && !isListed[arcOf(shapes.references[r])]) r++;
    if (r < end) features.push(feature);
  }
  return features.view();
}

/** The drawn arcs whose boxes come within the margin of one of the chosen boxes. */
function arcsNear(topology: Topology, boxes: Float64Array, chosen: Iterable<number>, margin: number): Int32Array {
  const index = BoxIndex.of(topology.shapes.arcBoxes);
  const isNear = new Uint8Array(arcCount(topology.arcs));
  for (const n of chosen) {
    const [minX, minY, maxX, maxY] = boxes.subarray(4 * n, 4 * n + 4);
    for (const arc of index.search(minX - margin, minY - margin, maxX + margin, maxY + margin)) isNear[arc] = 1;
  }
  return topology.shapes.drawnArcs.filter((arc) => isNear[arc]);
}
