import type { Source } from '../../source/source.ts';

/**
 * All that is needed to choose what a zoom shows: each feature and path of a source as a few numbers, with no vertex. So
 * one process can choose for a source that it could not hold, and the choice is the same however that was divided.
 */
export interface Inventory extends Items {
  /** Path p borders on `neighbours[contactStart[p]]` up to `neighbours[contactStart[p + 1]]`, all of its own layer. */
  contactStart: Int32Array;
  neighbours: Int32Array;
  /** In whole lattice units, so that their sums are exact. */
  contactLengths: Float64Array;
}

/** A list that no rule needs is empty. */
export interface Items extends Pick<Source, 'featureLayer' | 'featureType' | 'featureZooms' | 'featureStart'> {
  // By feature.
  /** -Infinity where it has none. */
  ranks: Float64Array;
  /** The id of its value of `mergeBy`. */
  mergeGroups: Float64Array;
  levelGroups: Float64Array[];
  /** The most that its properties add to a tile. */
  bytes: Float64Array;

  // By path.
  pathFeature: Int32Array;
  pathBoxes: Float64Array;
  /** A ring's area, which is negative for a hole, or a line's length. */
  sizes: Float64Array;
  /** The path that it belongs with: a hole's shell, the point that a world copy is of, or else itself. */
  hosts: Int32Array;
  /** Four numbers each. */
  lineEnds: Float64Array;
}

export function middleOf({ pathBoxes }: Items, path: number): [x: number, y: number] {
  return [(pathBoxes[4 * path] + pathBoxes[4 * path + 2]) / 2, (pathBoxes[4 * path + 1] + pathBoxes[4 * path + 3]) / 2];
}

export function rankOf({ ranks }: Items, feature: number): number {
  return ranks.length > 0 ? ranks[feature] : 0;
}

/** Orders numbers that may be infinite. */
export function compare(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
