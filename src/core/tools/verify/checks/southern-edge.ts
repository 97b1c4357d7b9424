// The row of the grid on the map's southern edge belongs to no tile, and MapLibre draws no point there. So a point in
// the last row that there is may stand for one on the edge, where those beyond latitude 85.05 are put.

import { WORLD } from '../../../source/mercator.ts';
import type { Point } from '../measure/segment.ts';

/** The place on the edge that a drawn point may stand for, if it is in the last row. */
export function placeOnSouthernEdge([x, y]: Point, gridStep: number): Point | undefined {
  return y >= WORLD - gridStep ? [x, WORLD] : undefined;
}
