import polylabel from 'polylabel';
import { appendPath } from '../arcs/arcs.ts';
import { ringArea } from '../arcs/measures.ts';
import { NOBODY } from '../arcs/sides.ts';
import { firstOverlayOf, type Topology } from '../arcs/topology.ts';
import { cellOf } from '../geometry/cells.ts';
import { FloatList } from '../geometry/lists.ts';
import { isBetween, side, windingStep } from '../geometry/predicates.ts';
import { spanOf } from '../geometry/run-boxes.ts';
import { idOf, propertiesOf } from '../project/attributes.ts';
import { WORLD } from '../project/mercator.ts';
import { POINT } from '../project/source.ts';
import { pointRow } from '../round/point-cells.ts';
import type { ZoomPaths } from '../tile/zoom-paths.ts';
import type { OverlayFeature } from './overlay-feature.ts';

/** Shares of a ring's span, tried in turn until the search finds the inside of however thin a polygon. */
const PRECISIONS = [1 / 50, 1 / 1000, 1 / 50_000];

/** A point for each polygon, as far inside its largest part as can be. Being a point, it keeps borders on its side. */
export function labelsOf(topology: Topology, polygons: number[]): OverlayFeature[] {
  const { attributes, featureZooms } = topology;
  return polygons.map((feature) => ({
    origins: [feature, NOBODY],
    minZoom: featureZooms[2 * feature],
    maxZoom: featureZooms[2 * feature + 1],
    id: idOf(attributes, feature),
    properties: propertiesOf(attributes, feature),
    point: innermostPoint(topology, feature),
  }));
}

function innermostPoint({ arcs, shapes }: Topology, feature: number): [number, number] {
  const { references, pathStart, pathBoxes } = shapes;
  const paths: number[] = [];
  for (let path = shapes.featureStart[feature]; path < shapes.featureStart[feature + 1]; path++) paths.push(path);
  const areas = paths.map((path) => ringArea(arcs, shapes, references, pathStart[path], pathStart[path + 1]));
  const largest = paths[areas.indexOf(shapes.largestRingArea[feature])] ?? paths[0];
  const meetsLargest = (path: number): boolean =>
    [0, 1].every(
      (axis) =>
        pathBoxes[4 * path + axis] <= pathBoxes[4 * largest + axis + 2] &&
        pathBoxes[4 * path + axis + 2] >= pathBoxes[4 * largest + axis],
    );

  const xy = new FloatList();
  const rings = [largest, ...paths.filter((path) => path !== largest && meetsLargest(path))].map((path) => {
    xy.length = 0;
    appendPath(arcs, references, pathStart[path], pathStart[path + 1], xy);
    return Array.from({ length: xy.length / 2 }, (_, i): [number, number] => [
      xy.data[2 * i],
      Math.max(0, Math.min(WORLD, xy.data[2 * i + 1])),
    ]);
  });
  let [x, y] = rings[0][0];
  for (const share of PRECISIONS) {
    const pole = polylabel(rings, share * spanOf(pathBoxes, largest));
    if (pole.distance <= 0) continue;
    [x, y] = pole;
    break;
  }
  return [(Math.round(x) + WORLD) % WORLD, Math.round(y)];
}

/** Hides the labels whose polygon has closed up round them at this zoom, by giving them boxes that no tile meets. */
export function withoutStrandedLabels(zoom: ZoomPaths): ZoomPaths {
  const { shapes, featureType, origins } = zoom.topology;
  const { stepsPerUnit } = zoom.precision;
  let pathBoxes: Float64Array | undefined;
  const firstOverlay = firstOverlayOf(zoom.topology);
  for (let label = firstOverlay; label < featureType.length; label++) {
    const path = shapes.featureStart[label];
    if (featureType[label] !== POINT || path === shapes.featureStart[label + 1]) continue;
    const x = cellOf(((shapes.pathBoxes[4 * path] + WORLD) % WORLD) * stepsPerUnit);
    const y = pointRow(shapes.pathBoxes[4 * path + 1], stepsPerUnit);
    if (covers(zoom, origins[2 * (label - firstOverlay)], x, y)) continue;
    pathBoxes ??= shapes.pathBoxes.slice();
    pathBoxes.fill(-4 * WORLD, 4 * path, 4 * shapes.featureStart[label + 1]);
  }
  return pathBoxes ? { ...zoom, topology: { ...zoom.topology, shapes: { ...shapes, pathBoxes } } } : zoom;
}

/** Whether a cell is inside a drawn polygon, or on an edge of it that does not cancel. */
function covers(
  { topology: { shapes }, pathStart, stops, stopCells, runBoxes }: ZoomPaths,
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
      next = runBoxes.next(i, last, x, y, x, y);
      const [ax, ay] = [stopCells.x(stops[i]), stopCells.y(stops[i])];
      const [bx, by] = [stopCells.x(stops[next]), stopCells.y(stops[next])];
      winding += windingStep(ax, ay, bx, by, x, y);
      if (!isBetween(ax, ay, bx, by, x, y) || side(ax, ay, bx, by, x, y) !== 0) continue;
      count(`${ax},${ay}`, -1);
      count(`${bx},${by}`, 1);
    }
  }
  return winding > 0 || [...balanceByEnd.values()].some((balance) => balance !== 0);
}
