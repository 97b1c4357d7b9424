import type { IntList } from '../../base/lists.ts';

/** All in the unit of the coordinates. */
export interface Tolerance {
  /** The farthest that a chain may lie from the segment that replaces it. */
  chord: number;
  /** The side of a pixel, which is Buzer's ε. */
  pitch: number;
  /** The most area that one segment may displace. Only the area methods read it, and without it they have no bound. */
  area?: number;
}

/** Whether one segment may replace the chain between two vertices. Asked only where it would skip a vertex. */
export type ShortcutTest = (from: number, to: number) => boolean;

/**
 * Simplifies the chain of vertices from `first` to `last` of `xy`. It appends to `kept` the vertices that stay, in
 * order, without `first` and with `last`. It takes no shortcut that `allows` refuses. Every method but
 * `digital-strip` keeps each segment and its chain within `tolerance.chord` of each other.
 *
 * A method moves vertices only if it is given `placed`, an array laid out like `xy`. It then writes there the place of
 * each vertex that it keeps between `first` and `last`, within `tolerance.chord` of its source, and reads nothing from
 * it. The ends never move. The bound holds for the moved segments; `allows` still speaks of the unmoved ones.
 */
export type Method = (
  xy: Float64Array,
  first: number,
  last: number,
  tolerance: Tolerance,
  allows: ShortcutTest,
  kept: IntList,
  placed?: Float64Array,
) => void;

export const anyShortcut: ShortcutTest = () => true;
