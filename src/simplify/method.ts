import type { IntList } from '../geometry/lists.ts';

/** Both in the unit of the coordinates. */
export interface Tolerance {
  /** The farthest that a chain may lie from the segment that replaces it. */
  chord: number;
  /** The side of a pixel, which is Buzer's ε. */
  pitch: number;
}

/** Whether one segment may replace the chain between two vertices. Asked only where it would skip a vertex. */
export type ShortcutTest = (from: number, to: number) => boolean;

/**
 * Simplifies the chain of vertices from `first` to `last` of `xy`. It appends to `kept` the vertices that stay, in
 * order, without `first` and with `last`. It takes no shortcut that `allows` refuses.
 */
export type Method = (
  xy: Float64Array,
  first: number,
  last: number,
  tolerance: Tolerance,
  allows: ShortcutTest,
  kept: IntList,
) => void;

export const anyShortcut: ShortcutTest = () => true;
