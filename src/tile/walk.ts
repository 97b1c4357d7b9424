import { getChildren, type Tile } from '@mapbox/tilebelt';
import { zxyToTileId } from 'pmtiles';
import { IntList } from '../geometry/lists.ts';
import { boxOfTiles } from './draw.ts';
import { narrow, type Selection } from './select.ts';
import type { ZoomPaths } from './zoom-paths.ts';

/** Tiles that follow each other on the Hilbert curve and all look like tile (x, y). */
export interface TileGroup {
  x: number;
  y: number;
  firstTileId: number;
  count: number;
  /** Holds until the next group is asked for. */
  selection: Selection;
}

/**
 * Walks down the quadtree to the tiles of one zoom that may hold something, in the order of their PMTiles ids.
 * A square that no path passes through is one group, however many tiles it has.
 */
export function* walkTiles(paths: ZoomPaths, zoom: number): Generator<TileGroup> {
  const selections = Array.from({ length: zoom + 2 }, () => new IntList());
  for (let path = 0; path + 1 < paths.pathStart.length; path++) selections[0].pushPair(path, 0);

  const waiting: [square: Tile, rank: number][] = [[[0, 0, 0], 0]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [square, rank] = next;
    const depth = square[2];
    const tiles = 2 ** (zoom - depth);
    const x = square[0] * tiles;
    const y = square[1] * tiles;
    const selection = selections[depth + 1];
    const isCrossed = narrow(paths, selections[depth], boxOfTiles(paths.precision, x, y, tiles), selection);
    if (isCrossed && depth < zoom) {
      const children = getChildren(square).map((child): [Tile, number] => [child, rankInZoom(child)]);
      waiting.push(...children.sort((a, b) => b[1] - a[1]));
    } else if (selection.length > 0) {
      const count = tiles * tiles;
      yield { x, y, firstTileId: zxyToTileId(zoom, 0, 0) + rank * count, count, selection };
    }
  }
}

function rankInZoom([x, y, zoom]: Tile): number {
  return zxyToTileId(zoom, x, y) - zxyToTileId(zoom, 0, 0);
}
