import { leap } from '../../base/block-boxes.ts';
import type { FloatList } from '../../base/lists.ts';
import { sidesBeyond } from '../../tile/clip.ts';
import { arcOf } from '../../topology/arcs/arcs.ts';
import type { Topology } from '../../topology/topology.ts';
import type { CellBox } from '../../zoom/rounded-zoom.ts';

/**
 * The way that some arcs take round a window which they do not enter, in as few of their vertices as keep it outside.
 *
 *        ╭─╮╭──╮ ╭╮            •───────•
 *       ╭╯ ╰╯  ╰─╯│            │ ┌───┐ │      A tile in the window is inside a ring or not as it was, and
 *       │  ┌───┐  │     →      │ └───┘ │      that is all that it takes from the ring's far parts.
 *       •  └───┘  •            •       •
 */
export function appendBypass(
  { arcs, shapes }: Topology,
  references: Int32Array,
  window: CellBox,
  bypass: FloatList,
): void {
  const { xy, arcStart } = arcs;
  const { minX, minY, maxX, maxY } = window;
  const first = bypass.length;
  const sidesAt = (at: number): number => sidesBeyond(bypass.data[at], bypass.data[at + 1], window);
  const add = (vertex: number): void => {
    const [x, y, end] = [xy[2 * vertex], xy[2 * vertex + 1], bypass.length];
    if (end > first && bypass.data[end - 2] === x && bypass.data[end - 1] === y) return;
    if (end - first >= 4 && sidesAt(end - 4) & sidesAt(end - 2) & sidesBeyond(x, y, window)) bypass.length -= 2;
    bypass.pushPair(x, y);
  };
  for (const reference of references) {
    const arc = arcOf(reference);
    const [at, last] = [4 * arc, arcStart[arc + 1] - 1];
    const { arcBoxes } = shapes;
    const isClear =
      arcBoxes[at] > maxX || arcBoxes[at + 2] < minX || arcBoxes[at + 1] > maxY || arcBoxes[at + 3] < minY;
    const vertices = [arcStart[arc]];
    for (let v = arcStart[arc]; v < last; vertices.push(v))
      v = isClear ? last : leap(shapes.blockBoxes, v, last, minX, minY, maxX, maxY);
    (reference < 0 ? vertices.reverse() : vertices).forEach(add);
  }
}
