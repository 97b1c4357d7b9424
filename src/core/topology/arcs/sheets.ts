/**
 * A sheet is a set of arcs that are noded, guarded and rounded together, and know nothing of any others.
 *
 *     arcs   │ sheet 0: all shared layers │ 1 │ 2 │ 3 │ independent lines │
 *                                          one for each independent polygon
 *
 * An independent line may cross itself, so it needs no sheet.
 */
import { POINT, type Source } from '../../source/source.ts';
import type { Arcs, Chains } from './arcs.ts';

export const SHARED_SHEET = 0;

export interface SheetArcs extends Arcs {
  /** Sheet s has the arcs from `sheetStart[s]` up to `sheetStart[s + 1]`. */
  sheetStart: Int32Array;
  /** By sheet: its polygon. The shared sheet has −1. */
  sheetPolygon: Int32Array;
}

type Features = Pick<Source, 'layers' | 'featureLayer' | 'featureType'>;

export function isIndependent({ layers, featureLayer }: Features, feature: number): boolean {
  return layers[featureLayer[feature]].independent === true;
}

/** Features as the shared sheet sees them: the independent ones count as points, which no arc follows. */
export function asShared<Given extends Features>(given: Given): Given {
  if (!given.layers.some(({ independent }) => independent)) return given;
  const featureType = given.featureType.map((type, feature) => (isIndependent(given, feature) ? POINT : type));
  return { ...given, featureType };
}

/** A sheet's arcs, with the numbers that their vertices have among all. */
export function chainsOfSheet(
  { xy, arcStart, sheetStart }: Pick<SheetArcs, 'xy' | 'arcStart' | 'sheetStart'>,
  sheet: number,
): Chains {
  const starts = arcStart.subarray(sheetStart[sheet], sheetStart[sheet + 1] + 1);
  return { xy: xy.subarray(0, 2 * starts[starts.length - 1]), arcStart: starts };
}

/** Those of some arcs, given in order, that are on a sheet. One past the last sheet stands for the independent lines. */
export function arcsOnSheet(
  { sheetStart }: Pick<SheetArcs, 'sheetStart'>,
  sheet: number,
  arcs: Int32Array,
): Int32Array {
  return arcs.subarray(countBelow(arcs, sheetStart[sheet]), countBelow(arcs, sheetStart[sheet + 1] ?? Infinity));
}

function countBelow(sorted: Int32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
