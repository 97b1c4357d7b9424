import { leap } from '../base/block-boxes.ts';
import type { IntList } from '../base/lists.ts';
import { side, windingStep } from '../base/predicates.ts';
import { POINT, POLYGON } from '../source/source.ts';
import type { CellBox, RoundedZoom } from '../zoom/rounded-zoom.ts';
import { stopX, stopY } from '../zoom/routes/routes.ts';
import { sidesBeyond } from './clip.ts';

/**
 * The paths that matter to a square of tiles, in order, as pairs of a path and a winding. A winding of 0 means that
 * the path may pass through the square. Any other means that rings of its feature go round the whole square.
 */
export type Selection = Int32Array;

/** A cut point lies up to a step from the rounded edge, so paths this near a box may still enter it. */
const NEAR_STEPS = 2;

/** Those of some paths, given in order, that draw anything. */
export function selectionOf({ pathStart, topology }: RoundedZoom, paths: Int32Array): Selection {
  const { featureType, shapes } = topology;
  const selection = new Int32Array(2 * paths.length);
  let count = 0;
  for (let n = 0; n < paths.length; n++) {
    const path = paths[n];
    if (pathStart[path + 1] > pathStart[path] || featureType[shapes.pathFeature[path]] === POINT)
      selection[2 * count++] = path;
  }
  return selection.subarray(0, 2 * count);
}

/** Narrows a selection to a smaller box. Returns whether any path may pass through it. */
export function narrow(rounded: RoundedZoom, selection: Selection, box: CellBox, narrowed: IntList): boolean {
  const { shapes, featureType } = rounded.topology;
  const { pathBoxes, pathFeature } = shapes;
  const near: CellBox = {
    minX: box.minX - NEAR_STEPS,
    minY: box.minY - NEAR_STEPS,
    maxX: box.maxX + NEAR_STEPS,
    maxY: box.maxY + NEAR_STEPS,
  };
  const unitsPerStep = 1 / rounded.precision.stepsPerUnit;
  // A method that moves vertices may take a path out of its box.
  const { limitSteps } = rounded.precision;
  const minX = (near.minX - limitSteps) * unitsPerStep;
  const minY = (near.minY - limitSteps) * unitsPerStep;
  const maxX = (near.maxX + limitSteps) * unitsPerStep;
  const maxY = (near.maxY + limitSteps) * unitsPerStep;
  const size = maxX - minX;

  let isCrossed = false;
  narrowed.length = 0;
  for (let n = 0; n < selection.length; n += 2) {
    const path = selection[n];
    let winding: number | undefined = selection[n + 1];
    if (winding === 0) {
      const at = 4 * path;
      if (pathBoxes[at] > maxX || pathBoxes[at + 2] < minX || pathBoxes[at + 1] > maxY || pathBoxes[at + 3] < minY)
        continue;
      const isLarge = pathBoxes[at + 2] - pathBoxes[at] > size && pathBoxes[at + 3] - pathBoxes[at + 1] > size;
      winding = isLarge ? windingIfClear(rounded, path, near) : undefined;
      if (winding === 0 || (winding !== undefined && featureType[pathFeature[path]] !== POLYGON)) continue;
    }
    const last = narrowed.length - 2;
    if (winding === undefined) {
      narrowed.pushPair(path, 0);
      isCrossed = true;
    } else if (last >= 0 && narrowed.data[last + 1] !== 0 && pathFeature[narrowed.data[last]] === pathFeature[path]) {
      // Inside a hole, the hole and its shell add up to nothing.
      narrowed.data[last + 1] += winding;
      if (narrowed.data[last + 1] === 0) narrowed.length = last;
    } else narrowed.pushPair(path, winding);
  }
  return isCrossed;
}

/** How often a path winds round the box, or undefined if it meets the box. */
function windingIfClear(rounded: RoundedZoom, path: number, box: CellBox): number | undefined {
  const { stopCells, stops, blockBoxes } = rounded;
  const { minX, minY, maxX, maxY } = box;
  const last = rounded.pathStart[path + 1] - 1;
  let i = rounded.pathStart[path];
  let ax = stopX(stopCells, stops[i]);
  let ay = stopY(stopCells, stops[i]);
  let winding = 0;
  while (i < last) {
    i = leap(blockBoxes, i, last, minX, minY, maxX, maxY);
    const bx = stopX(stopCells, stops[i]);
    const by = stopY(stopCells, stops[i]);
    if ((sidesBeyond(ax, ay, box) & sidesBeyond(bx, by, box)) === 0) {
      const falls = bx > ax === by > ay;
      const first = side(ax, ay, bx, by, minX, falls ? maxY : minY);
      if (first * side(ax, ay, bx, by, maxX, falls ? minY : maxY) <= 0) return undefined;
    }
    winding += windingStep(ax, ay, bx, by, minX, minY);
    ax = bx;
    ay = by;
  }
  return winding;
}
