import type { Precision } from '../simplify/precision.ts';
import type { Topology } from '../topology/topology.ts';
import { boxOfTiles } from './tile-drawer.ts';

/** The paths whose boxes in the source come within a margin of a tile and its buffer, in no set order. */
export function pathsNearTile(
  { index }: Topology,
  precision: Precision,
  x: number,
  y: number,
  marginSteps: number,
): number[] {
  const { minX, minY, maxX, maxY } = boxOfTiles(precision, x, y);
  const unitsPerStep = 1 / precision.stepsPerUnit;
  return index.paths.search(
    (minX - marginSteps) * unitsPerStep,
    (minY - marginSteps) * unitsPerStep,
    (maxX + marginSteps) * unitsPerStep,
    (maxY + marginSteps) * unitsPerStep,
  );
}
