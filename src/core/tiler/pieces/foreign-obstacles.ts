import { cellOf } from '../../base/cells.ts';
import { FloatList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { pointRow } from '../../simplify/point-cells.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { ForeignObstacles } from '../../simplify/simplify-zoom.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';
import { ArcsByName, nameOfArc } from './arc-names.ts';
import type { Footprint } from './footprint.ts';
import { outermostPoints } from './outermost.ts';
import { reachOfPoints, reachOfShortcuts } from './reach.ts';

/** What other pieces put in the way of a piece's shortcuts. */
export interface ObstaclesByZoom {
  vertices: Float64Array;
  /** For each zoom of a view, the cells of their point features. */
  pointCells: Float64Array[];
}

/** Those of the view's n-th zoom. */
export function obstaclesAt({ vertices, pointCells }: ObstaclesByZoom, n: number): ForeignObstacles {
  return { vertices, pointCells: pointCells[n] };
}

interface OtherPiece extends Chains {
  arcBoxes: Float64Array;
}

/** Enough foreign vertices to settle every shortcut at this precision, and so at any finer one. */
export function foreignVerticesOf(
  own: Chains,
  footprint: Footprint,
  precision: Precision,
  others: Iterable<OtherPiece>,
): Float64Array {
  const ownArcs = new ArcsByName(own);
  const vertices = new FloatList();
  for (const other of others)
    outermostPoints(verticesInReach(other, ownArcs, footprint, precision), footprint, vertices);
  return vertices.view();
}

/** `precisions` are those of some zooms, shallowest first. */
export function foreignPointCellsOf(
  footprint: Footprint,
  precisions: Precision[],
  others: Iterable<Float64Array>,
): Float64Array[] {
  const cells = precisions.map(() => new PairTable());
  const reaches = precisions.map(reachOfPoints);
  for (const xy of others) {
    for (let i = 0; i < xy.length; i += 2) {
      for (let n = 0; n < cells.length && footprint.meetsPoint(xy[i], xy[i + 1], reaches[n]); n++) {
        const { stepsPerUnit } = precisions[n];
        cells[n].number(cellOf(xy[i] * stepsPerUnit), pointRow(xy[i + 1], stepsPerUnit));
      }
    }
  }
  return cells.map((table) => table.view());
}

function verticesInReach(
  other: OtherPiece,
  ownArcs: ArcsByName,
  footprint: Footprint,
  precision: Precision,
): Float64Array {
  const { xy, arcStart, arcBoxes } = other;
  const reach = reachOfShortcuts(precision);
  const found = new FloatList();
  for (let arc = 0; arc + 1 < arcStart.length; arc++) {
    if (!footprint.meetsBox(arcBoxes, 4 * arc, reach) || ownArcs.find(nameOfArc(other, arc)) !== undefined) continue;
    for (let i = 2 * arcStart[arc]; i < 2 * arcStart[arc + 1]; i += 2) {
      if (footprint.meetsPoint(xy[i], xy[i + 1], reach)) found.pushPair(xy[i], xy[i + 1]);
    }
  }
  return found.view();
}
