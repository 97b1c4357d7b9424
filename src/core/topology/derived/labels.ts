import polylabel from 'polylabel';
import { spanOf } from '../../base/boxes.ts';
import { FloatList } from '../../base/lists.ts';
import { entriesOf, idOf } from '../../source/attributes.ts';
import { WORLD } from '../../source/mercator.ts';
import { appendPath } from '../arcs/arcs.ts';
import { ringArea } from '../arcs/measures.ts';
import { groundSizeOf } from '../ground-size.ts';
import type { Topology } from '../topology.ts';
import type { DerivedFeature } from './derived-feature.ts';

/** Shares of a ring's span, tried in turn until the search finds the inside of however thin a polygon. */
const PRECISIONS = [1 / 50, 1 / 1000, 1 / 50_000];

export const AREA_PROPERTY = 'area_m2';
/** Enough to sort by, and few enough that neighbours share values. */
const AREA_DIGITS = 4;

/**
 * A point for each polygon, as far inside its largest part as can be, with its area and its properties or the `chosen`
 * ones. Being a point, it keeps borders on its side.
 */
export function labelsOf(topology: Topology, polygons: number[], chosen?: readonly string[]): DerivedFeature[] {
  const { attributes, labelPoints } = topology;
  return polygons.map((feature) => {
    const own = entriesOf(attributes, feature).filter(([key]) => chosen?.includes(key) ?? true);
    const area = Number(groundSizeOf(topology, feature).toPrecision(AREA_DIGITS));
    const [x = Number.NaN, y] = labelPoints.subarray(2 * feature, 2 * feature + 2);
    return {
      origin: feature,
      id: idOf(attributes, feature),
      properties: Object.fromEntries([[AREA_PROPERTY, area], ...own]),
      point: Number.isNaN(x) ? innermostPoint(topology, feature) : [x, y],
    };
  });
}

export function innermostPoint({ arcs, shapes }: Topology, feature: number): [number, number] {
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
