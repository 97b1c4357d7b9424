import { WORLD } from '../../../source/mercator.ts';

export const TILE_PIXELS = 512;

export interface Strictness {
  /** How far a border may be from its source, in pixels. Default 0.5. */
  limitPixels?: number;
  /** Device pixels to a map pixel. It divides the pixel, and so the limit. Default 1. */
  pixelRatio?: number;
  /** The zoom that was built for an eighth of the pixel, if one was. */
  fineZoom?: number;
  /** The extent of the other zooms, which one that has no tile cannot tell. Default 8192. */
  extent?: number;
}

/** The lengths that the promise names, at one zoom, in lattice units. */
export interface Tolerances {
  /** How far a border may be from its source. */
  limit: number;
  /** A ring or line less than this across may vanish. */
  smallSize: number;
  gridStep: number;
  /** How far two tiles may disagree. */
  seam: number;
  /** Distances are measured to within this. */
  precision: number;
  /** A greater distance is reported as this one. */
  cap: number;
}

export function tolerancesAt(zoom: number, extents: Set<number>, strictness: Strictness): Tolerances {
  const { limitPixels = 0.5, pixelRatio = 1, fineZoom, extent = 8192 } = strictness;
  const tile = WORLD / 2 ** zoom;
  const pixel = tile / TILE_PIXELS;
  const known = extents.size > 0 ? extents : [zoom === fineZoom ? 8192 : extent];
  // A very coarse grid is no excuse for losing whole pixels.
  const gridStep = tile / Math.max(1024, Math.min(8192, ...known));
  const usualLimit = (limitPixels * pixel) / pixelRatio;
  // No tile can be finer than its grid, where a point moves by up to half a cell's diagonal.
  const fineLimit = Math.min(usualLimit, Math.max(usualLimit / 8, Math.SQRT1_2 * gridStep));
  const limit = zoom === fineZoom ? fineLimit : usualLimit;
  return {
    limit,
    smallSize: Math.max(2 * limit, pixel / pixelRatio / (zoom === fineZoom ? 8 : 1)),
    gridStep,
    seam: Math.max(pixel / 8, Math.SQRT2 * gridStep),
    // A tiler may move a vertex by a lattice unit, when it puts a crossing on the lattice.
    precision: Math.max(pixel / 20_000, 1),
    cap: Math.max(64 * pixel, 2 * limit),
  };
}
