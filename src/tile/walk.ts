import { getChildren, type Tile } from '@mapbox/tilebelt';
import { zxyToTileId } from 'pmtiles';
import { IntList } from '../geometry/lists.ts';
import { boxOfTiles } from './draw.ts';
import { narrow, type Selection } from './select.ts';
import type { ZoomPaths } from './zoom-paths.ts';

/** A node of the quadtree, which stands for all the tiles below it at the zoom being made. */
export interface Square {
  node: Tile;
  /** The paths that matter to it. */
  selection: Selection;
}

export function wholeWorld({ pathStart }: ZoomPaths): Square {
  const selection = new Int32Array(2 * (pathStart.length - 1));
  for (let path = 0; 2 * path < selection.length; path++) selection[2 * path] = path;
  return { node: [0, 0, 0], selection };
}

/**
 * Walks down the quadtree from a square, in the order of PMTiles ids, to the squares that hold something and are
 * single tiles, or small enough, or passed by no path. All tiles in one of the last kind look the same.
 * A square's selection holds until the next square is asked for.
 */
export function* walkSquares(
  paths: ZoomPaths,
  zoom: number,
  from: Square,
  isSmallEnough: (square: Square) => boolean = () => false,
): Generator<Square> {
  const lists = Array.from({ length: zoom + 1 }, () => new IntList());
  const waiting = [from];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { node } = next;
    const [x, y, depth] = node;
    const tiles = 2 ** (zoom - depth);
    const isCrossed = narrow(
      paths,
      next.selection,
      boxOfTiles(paths.precision, x * tiles, y * tiles, tiles),
      lists[depth],
    );
    if (lists[depth].length === 0) continue;
    const selection = lists[depth].view();
    if (!isCrossed || depth === zoom || isSmallEnough({ node, selection })) yield { node, selection };
    else {
      const children = getChildren(node).map((child) => ({
        node: child,
        selection,
        id: firstTileIdOf(child, depth + 1),
      }));
      waiting.push(...children.sort((a, b) => b.id - a.id));
    }
  }
}

/** The first PMTiles id among a node's tiles at this zoom. The others follow it without a gap. */
export function firstTileIdOf([x, y, depth]: Tile, zoom: number): number {
  const rank = zxyToTileId(depth, x, y) - zxyToTileId(depth, 0, 0);
  return zxyToTileId(zoom, 0, 0) + rank * 4 ** (zoom - depth);
}
