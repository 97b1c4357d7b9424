// The kernel's memory: one chain of vertices, and tables with a whole number for each. A table is named by its start.
import type { i32 } from './numbers.ts';

/** The memory is laid out once. Growing it would detach a buffer, after which the engine checks every array for that. */
export const MOST_VERTICES: i32 = 1 << 20;

/** The result: the vertices that stay, the last first. */
export const KEPT: i32 = 0;
/** By vertex of a thinned chain: its number before. */
export const CORNER: i32 = MOST_VERTICES;
// By leap or vertex of a search: where it starts and ends, and what reached it.
export const START: i32 = 2 * MOST_VERTICES;
export const END: i32 = 3 * MOST_VERTICES;
export const PARENT: i32 = 4 * MOST_VERTICES;

export const TABLE_NUMBERS: i32 = 5 * MOST_VERTICES;
