import { CELL_RADIUS } from '../../base/cells.ts';
import type { Precision } from '../../simplify/precision.ts';

/** In grid steps: no stretch is drawn anew farther than this from where it was, nor is any of the ground between. */
export function swayOf({ limitSteps }: Precision): number {
  return limitSteps + CELL_RADIUS;
}

/** In grid steps: how far from a route a kept segment or a point may change how that is drawn anew. */
export function reachOfCompacting(precision: Precision): number {
  return precision.isCompacted ? 2 * swayOf(precision) + CELL_RADIUS : 0;
}
