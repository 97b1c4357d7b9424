import {
  latitudeToY,
  longitudeToX,
  TILE_PIXELS,
  WORLD,
  xToLongitude,
  yToLatitude,
} from '../src/core/source/mercator.ts';
import type { Point } from '../src/core/tools/verify/measure/segment.ts';
import type { Bounds, Position, TileAddress } from './model.ts';

export const toLattice = ([longitude, latitude]: Position): Point => [longitudeToX(longitude), latitudeToY(latitude)];
export const toPosition = ([x, y]: Point): Position => [xToLongitude(x), yToLatitude(y)];

/** The side of a tile's pixel, in lattice units. */
export const pixelAt = (zoom: number): number => WORLD / 2 ** zoom / TILE_PIXELS;

/** The tile that holds a position, or the nearest one. */
export function tileAt(position: Position, zoom: number): TileAddress {
  const tiles = 2 ** zoom;
  const [x, y] = toLattice(position).map((at) => Math.max(0, Math.min(tiles - 1, Math.floor((at / WORLD) * tiles))));
  return { zoom, x, y };
}

export function tilesWithin([west, south, east, north]: Bounds, zoom: number): TileAddress[] {
  const [first, last] = [tileAt([west, north], zoom), tileAt([east, south], zoom)];
  const tiles: TileAddress[] = [];
  for (let x = first.x; x <= last.x; x++) for (let y = first.y; y <= last.y; y++) tiles.push({ zoom, x, y });
  return tiles;
}
