import { leap } from '../base/block-boxes.ts';
import { cellOf } from '../base/cells.ts';
import { isBetween, side, windingStep } from '../base/predicates.ts';
import { pointRow } from '../simplify/point-cells.ts';
import { WORLD } from '../source/mercator.ts';
import { POINT } from '../source/source.ts';
import { firstDerivedOf } from '../topology/topology.ts';
import type { RoundedZoom } from './rounded-zoom.ts';
import { stopX, stopY } from './routes/routes.ts';

/** Hides the labels whose polygon has closed up round them at this zoom, by giving them boxes that no tile meets. */
export function withoutStrandedLabels(rounded: RoundedZoom): RoundedZoom {
  const { shapes, featureType, origins } = rounded.topology;
  const { stepsPerUnit } = rounded.precision;
  let pathBoxes: Float64Array | undefined;
  const firstDerived = firstDerivedOf(rounded.topology);
  for (let label = firstDerived; label < featureType.length; label++) {
    const path = shapes.featureStart[label];
    if (featureType[label] !== POINT || path === shapes.featureStart[label + 1]) continue;
    const x = cellOf(((shapes.pathBoxes[4 * path] + WORLD) % WORLD) * stepsPerUnit);
    const y = pointRow(shapes.pathBoxes[4 * path + 1], stepsPerUnit);
    if (covers(rounded, origins[label - firstDerived], x, y)) continue;
    pathBoxes ??= shapes.pathBoxes.slice();
    pathBoxes.fill(-4 * WORLD, 4 * path, 4 * shapes.featureStart[label + 1]);
  }
  return pathBoxes ? { ...rounded, topology: { ...rounded.topology, shapes: { ...shapes, pathBoxes } } } : rounded;
}

/** Whether a cell is inside a drawn polygon, or on an edge of it that does not cancel. */
function covers(
  { topology: { shapes }, pathStart, stops, stopCells, blockBoxes }: RoundedZoom,
  polygon: number,
  x: number,
  y: number,
): boolean {
  let winding = 0;
  const balanceByEnd = new Map<string, number>();
  const count = (end: string, by: number): unknown => balanceByEnd.set(end, (balanceByEnd.get(end) ?? 0) + by);
  for (let path = shapes.featureStart[polygon]; path < shapes.featureStart[polygon + 1]; path++) {
    const last = pathStart[path + 1] - 1;
    for (let i = pathStart[path], next: number; i < last; i = next) {
      next = leap(blockBoxes, i, last, x, y, x, y);
      const [ax, ay] = [stopX(stopCells, stops[i]), stopY(stopCells, stops[i])];
      const [bx, by] = [stopX(stopCells, stops[next]), stopY(stopCells, stops[next])];
      winding += windingStep(ax, ay, bx, by, x, y);
      if (!isBetween(ax, ay, bx, by, x, y) || side(ax, ay, bx, by, x, y) !== 0) continue;
      count(`${ax},${ay}`, -1);
      count(`${bx},${by}`, 1);
    }
  }
  return winding > 0 || [...balanceByEnd.values()].some((balance) => balance !== 0);
}
