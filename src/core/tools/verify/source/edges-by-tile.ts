import { IntList } from '../../../base/lists.ts';
import { WORLD } from '../../../source/mercator.ts';
import { remember } from '../measure/collections.ts';
import type { Edges } from '../measure/edges.ts';
import { boxAround, clip } from '../measure/segment.ts';

/** One number for a tile of a zoom. */
export const tileKey = (zoom: number, x: number, y: number): number => x * 2 ** zoom + y;

/** The edges that pass through each tile, in rising order, by `tileKey`. A tile owns its west and north sides. */
export function edgesByTile(edges: Edges, zoom: number): Map<number, IntList> {
  const tiles = 2 ** zoom;
  const size = WORLD / tiles;
  const lists = new Map<number, IntList>();
  const newList = (): IntList => new IntList(16);
  for (let edge = 0; edge < edges.count; edge++) {
    const segment = edges.at(edge);
    const whole = boxAround(segment);
    for (let x = Math.max(0, Math.floor(whole[0] / size)); x < tiles && x * size <= whole[2]; x++) {
      const part = clip(segment, [x * size, 0, (x + 1) * size, WORLD]);
      if (!part) continue;
      const north = Math.max(0, Math.min(tiles - 1, Math.floor(Math.min(part[1], part[3]) / size)));
      for (let y = north; y < tiles && y * size <= Math.max(part[1], part[3]); y++) {
        remember(lists, x * tiles + y, newList).push(edge);
      }
    }
  }
  return lists;
}
