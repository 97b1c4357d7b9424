import { CELL_RADIUS } from '../geometry/cells.ts';
import { NODING_ERROR } from '../noding/node.ts';
import type { Settings } from '../options.ts';
import { WORLD } from '../project/mercator.ts';
import type { Tolerance } from './method.ts';

export const TILE_PIXELS = 512;

/** The last zoom is built for a pixel this many times smaller, so that it lasts three zooms more. */
export const LAST_ZOOM_FACTOR = 8;

/** One zoom's grid, and how it spends the half pixel. */
export interface Precision {
  /** A power of two, so that scaling a coordinate is exact. */
  stepsPerUnit: number;
  extent: number;
  bufferSteps: number;
  /** The pixel that the promise speaks of, in lattice units. */
  pixel: number;
  /** How far a drawn border may lie from the noded source, in grid steps. */
  limitSteps: number;
  /** What rounding leaves of that for simplifying, in lattice units. */
  tolerance: Tolerance;
}

export function precisionAt(zoom: number, { extent, buffer, pixelRatio, maxZoom }: Settings): Precision {
  const stepsPerUnit = (extent * 2 ** zoom) / WORLD;
  const pixel = WORLD / 2 ** zoom / TILE_PIXELS / pixelRatio / (zoom >= maxZoom ? LAST_ZOOM_FACTOR : 1);
  const limit = pixel / 2 - NODING_ERROR;
  return {
    stepsPerUnit,
    extent,
    bufferSteps: buffer,
    pixel,
    limitSteps: limit * stepsPerUnit,
    tolerance: { pitch: pixel, chord: Math.max(0, limit - CELL_RADIUS / stepsPerUnit) },
  };
}
