import { cellOf } from '../base/cells.ts';
import { HotCells } from '../base/hot-cells.ts';
import { PairTable } from '../base/pair-table.ts';
import { WORLD } from '../source/mercator.ts';
import { POINT } from '../source/source.ts';
import type { Topology } from '../topology/topology.ts';

/** The row that a point is drawn in. The row on the map's southern edge belongs to no tile, so it is not used. */
export function pointRow(y: number, stepsPerUnit: number): number {
  return Math.min(cellOf(y * stepsPerUnit), WORLD * stepsPerUnit - 1);
}

/** The cells that hold a point feature. They are hot, so that no border is rounded across a point. */
export function pointCellsOf(
  { shapes, featureType }: Topology,
  stepsPerUnit: number,
  foreignCells: ArrayLike<number> = [],
): HotCells {
  const { pathBoxes, pathFeature, drawnArcs } = shapes;
  const cells = new PairTable();
  const hasPointsAndArcs = drawnArcs.length > 0 && featureType.includes(POINT);
  for (let path = 0; hasPointsAndArcs && path < pathFeature.length; path++) {
    if (featureType[pathFeature[path]] !== POINT) continue;
    cells.number(cellOf(pathBoxes[4 * path] * stepsPerUnit), pointRow(pathBoxes[4 * path + 1], stepsPerUnit));
  }
  for (let i = 0; i < foreignCells.length; i += 2) cells.number(foreignCells[i], foreignCells[i + 1]);
  return new HotCells(cells.view());
}
