import type { Precision } from '../../simplify/precision.ts';
import { reachOfCompacting } from '../../zoom/compact/reach.ts';
import type { Reach } from './footprint.ts';

/** A segment's route depends on cells that it passes, and a seam cell on segments within two steps of that. */
const ROUNDING_STEPS = 4;

/** Within this, a foreign vertex may be between a chain and its chord. Both are within the tolerance of the other. */
export function reachOfShortcuts({ tolerance }: Precision): Reach {
  return { stray: 2 * tolerance.chord, margin: 2 };
}

/** Within this, a foreign point's cell may stop a shortcut or bend a segment. */
export function reachOfPoints(precision: Precision): Reach {
  return { ...reachOfShortcuts(precision), margin: marginOf(precision) };
}

/** Within this, a foreign segment may change how a kept one is rounded. */
export function reachOfRounding(precision: Precision): Reach {
  return { stray: precision.tolerance.chord, margin: marginOf(precision) };
}

function marginOf(precision: Precision): number {
  return (ROUNDING_STEPS + reachOfCompacting(precision)) / precision.stepsPerUnit;
}
