import { BoxIndex } from '../base/box-index.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import { boxOfTiles } from './draw.ts';

/** The paths whose boxes in the source come within a margin of a tile and its buffer, in no set order. */
export function pathsNearTile(
  shapes: Shapes,
  precision: Precision,
  x: number,
  y: number,
  marginSteps: number,
): number[] {
  const { minX, minY, maxX, maxY } = boxOfTiles(precision, x, y);
  const unitsPerStep = 1 / precision.stepsPerUnit;
  return BoxIndex.of(shapes.pathBoxes).search(
    (minX - marginSteps) * unitsPerStep,
    (minY - marginSteps) * unitsPerStep,
    (maxX + marginSteps) * unitsPerStep,
    (maxY + marginSteps) * unitsPerStep,
  );
}
