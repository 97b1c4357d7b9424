// Which features lie in some boxes of the lattice. A box includes its sides.

import { FloatList } from '../../../core/base/lists.ts';
import { side, windingStep } from '../../../core/base/predicates.ts';
import { WORLD } from '../../../core/source/mercator.ts';
import { POLYGON } from '../../../core/source/source.ts';
import { appendPath } from '../../../core/topology/arcs/arcs.ts';
import type { TopologyData } from '../../../core/topology/topology.ts';

export type Box = [minX: number, minY: number, maxX: number, maxY: number];
type Geometry = Pick<TopologyData, 'arcs' | 'shapes' | 'featureType'>;

/** Gives an exact test of whether a feature has a place in one of the boxes. */
export function touchTestOf({ arcs, shapes, featureType }: Geometry, boxes: Box[]): (feature: number) => boolean {
  const { featureStart, pathStart, pathBoxes, references } = shapes;
  const path = new FloatList();
  const touches = (feature: number, box: Box): boolean => {
    let winding = 0;
    for (let p = featureStart[feature]; p < featureStart[feature + 1]; p++) {
      const at = 4 * p;
      if (!meets(box, pathBoxes[at], pathBoxes[at + 1], pathBoxes[at + 2], pathBoxes[at + 3])) continue;
      if (pathStart[p] === pathStart[p + 1]) return true;
      path.length = 0;
      appendPath(arcs, references, pathStart[p], pathStart[p + 1], path);
      const xy = path.data;
      for (let i = 0; i + 2 < path.length; i += 2) {
        if (edgeMeets(box, xy[i], xy[i + 1], xy[i + 2], xy[i + 3])) return true;
        winding += windingStep(xy[i], xy[i + 1], xy[i + 2], xy[i + 3], box[0], box[1]);
      }
    }
    return winding !== 0 && featureType[feature] === POLYGON;
  };
  return (feature) => boxes.some((box) => touches(feature, box));
}

/** Whether each of a feature's paths lies in one of the boxes, as far as it is on the map. */
export function liesWithin({ shapes: { featureStart, pathBoxes } }: Geometry, feature: number, boxes: Box[]): boolean {
  for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
    const own = pathBoxes.subarray(4 * path, 4 * path + 4);
    if (!meets([0, 0, WORLD, WORLD], own[0], own[1], own[2], own[3])) continue;
    const [minX, minY, maxX, maxY] = own.map((at) => Math.max(0, Math.min(WORLD, at)));
    if (!boxes.some((box) => minX >= box[0] && minY >= box[1] && maxX <= box[2] && maxY <= box[3])) return false;
  }
  return true;
}

function meets(box: Box, minX: number, minY: number, maxX: number, maxY: number): boolean {
  return minX <= box[2] && maxX >= box[0] && minY <= box[3] && maxY >= box[1];
}

/** It does if its own box does, and its line has corners of the box on both sides. */
function edgeMeets(box: Box, ax: number, ay: number, bx: number, by: number): boolean {
  if (!meets(box, Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by))) return false;
  const [westY, eastY] = bx > ax === by > ay ? [box[3], box[1]] : [box[1], box[3]];
  return side(ax, ay, bx, by, box[0], westY) * side(ax, ay, bx, by, box[2], eastY) <= 0;
}
