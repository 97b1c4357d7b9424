import { tileIdToZxy, zxyToTileId } from 'pmtiles';
import { FloatList } from '../../../core/base/lists.ts';
import { hasTile, type TileRange } from '../bbox.ts';
import type { Stored } from './compression.ts';
import { firstIdOf, type StoredTiles } from './tileset.ts';

/** Their ids take 8 MB. */
const MOST_TILES_SORTED = 2 ** 20;

/** One zoom of a tileset that is stored by column and row. */
export interface TileGrid {
  /** Visits at least the tiles of a range, in any order, until `visit` returns false. */
  list(range: TileRange, visit: (x: number, y: number) => boolean): void | Promise<void>;
  tileAt(x: number, y: number): Stored | undefined | Promise<Stored | undefined>;
}

/** Gives a grid's tiles in order of id. A square with too many to sort is split in four, which the curve takes in turn. */
export async function* runsInOrder(
  zoom: number,
  ranges: TileRange[] | undefined,
  grid: TileGrid,
  mostSorted = MOST_TILES_SORTED,
): AsyncIterable<StoredTiles> {
  const wanted = ranges ?? [{ minX: 0, minY: 0, maxX: 2 ** zoom - 1, maxY: 2 ** zoom - 1 }];
  const squares = [{ firstId: firstIdOf(zoom), width: 2 ** zoom }];
  for (let square = squares.pop(); square; square = squares.pop()) {
    const { firstId, width } = square;
    const ids = new FloatList();
    const isFull = (): boolean => ids.length > mostSorted && width > 1;
    for (const part of partsWithin(firstId, width, wanted)) {
      await grid.list(part, (x, y) => {
        if (hasTile([part], x, y)) ids.push(zxyToTileId(zoom, x, y));
        return !isFull();
      });
    }
    if (isFull()) {
      squares.push(...[3, 2, 1, 0].map((n) => ({ firstId: firstId + n * (width / 2) ** 2, width: width / 2 })));
      continue;
    }
    let lastId = -1;
    for (const tileId of ids.view().sort()) {
      const [, x, y] = tileIdToZxy(tileId);
      // A table with no unique index may list a tile twice.
      const stored = tileId === lastId ? undefined : await grid.tileAt(x, y);
      if (stored) yield { tileId, count: 1, bytes: stored.bytes, compression: stored.compression };
      lastId = tileId;
    }
  }
}

function partsWithin(firstId: number, width: number, ranges: TileRange[]): TileRange[] {
  const [, left, top] = tileIdToZxy(firstId).map((at) => at - (at % width));
  return ranges
    .map(({ minX, minY, maxX, maxY }) => ({
      minX: Math.max(minX, left),
      minY: Math.max(minY, top),
      maxX: Math.min(maxX, left + width - 1),
      maxY: Math.min(maxY, top + width - 1),
    }))
    .filter(({ minX, minY, maxX, maxY }) => minX <= maxX && minY <= maxY);
}
