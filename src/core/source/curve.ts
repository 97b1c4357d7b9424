import { zxyToTileId } from 'pmtiles';
import { WORLD } from './mercator.ts';

/** Its tiles are 60 cm wide. */
const CURVE_ZOOM = 26;

/** Orders the points of the lattice along a Hilbert curve, so that those near in order are near in space. */
export function placeOnCurve(x: number, y: number): number {
  return zxyToTileId(CURVE_ZOOM, tileOf(x), tileOf(y));
}

function tileOf(coordinate: number): number {
  return Math.max(0, Math.min(2 ** CURVE_ZOOM - 1, Math.floor((coordinate / WORLD) * 2 ** CURVE_ZOOM)));
}
