import type { Settings } from '../base/options.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import { TileDrawer } from './tile-drawer.ts';
import type { TileDrawing } from './tile-paths.ts';
import { firstTileIdOf, walkSquares, wholeWorld } from './walk.ts';
/** A tile, and the square of tiles from it on that look the same. */
export interface DrawnTile {
  x: number;
  y: number;
  /** The square's PMTiles ids: so many from this one on. */
  tileId: number;
  count: number;
  /** It holds until the next tile is asked for. */
  drawing: TileDrawing;
}

/** Clips a zoom to each tile of these squares and rebuilds its rings. Gives those that hold something, in PMTiles order. */
export function* drawTiles(
  rounded: RoundedZoom,
  { cutHoles }: Settings,
  squares = [wholeWorld(rounded)],
): Generator<DrawnTile> {
  const { zoom } = rounded.precision;
  const drawer = new TileDrawer(rounded, cutHoles);
  for (const square of squares) {
    for (const { node, selection } of walkSquares(rounded, square)) {
      const width = 2 ** (zoom - node[2]);
      const x = node[0] * width;
      const y = node[1] * width;
      const drawing = drawer.draw(x, y, selection);
      if (drawing.features.length > 0) yield { x, y, tileId: firstTileIdOf(node, zoom), count: width * width, drawing };
    }
  }
}
