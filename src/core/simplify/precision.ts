import { CELL_RADIUS } from '../base/cells.ts';
import type { MethodName, Settings } from '../base/options.ts';
import { pixelAt, TILE_PIXELS, WORLD } from '../source/mercator.ts';
import { NODING_ERROR } from '../topology/noding/node.ts';
import type { Tolerance } from './methods/method.ts';

/** The last zoom is built for a pixel this many times smaller, so that it lasts three zooms more. */
export const LAST_ZOOM_FACTOR = 8;

const COMPACT_STEPS_PER_PIXEL = 4;
/** MapLibre's own. Rounding to it takes so little of the half pixel that compacting does not pay for its time. */
const FINEST_EXTENT = 8192;

/**
 * The farthest that a chain in a digital zone lies from its chord. Between the chord's ends it is at most a pitch
 * above or below. Past an end it is up to half a pitch along the axis, where a strip at 45° has risen by another half:
 * √(½² + 1½²) pitches from that end.
 */
const WORST_CHORD_PITCHES = Math.sqrt(10) / 2;

/** One zoom's grid, and how it spends the half pixel. */
export interface Precision {
  zoom: number;
  /** A power of two, so that scaling a coordinate is exact. */
  stepsPerUnit: number;
  extent: number;
  bufferSteps: number;
  /** The pixel that the promise speaks of, in lattice units. */
  pixel: number;
  /** A ring less than this across may close up: that pixel, or a map's if that is smaller. */
  smallRing: number;
  /** How far a drawn border may lie from the noded source, in grid steps. */
  limitSteps: number;
  /** What rounding leaves of that for simplifying, in lattice units. */
  tolerance: Tolerance;
  /** Whether the vertices are chosen again after rounding, on the grid. */
  isCompacted: boolean;
}

export function precisionAt(zoom: number, settings: Settings): Precision {
  const { buffer, pixelRatio, maxZoom, method, areaTolerance } = settings;
  const extent = extentAt(zoom, settings);
  const stepsPerUnit = (extent * 2 ** zoom) / WORLD;
  const pixel = pixelAt(zoom) / pixelRatio / (zoom >= maxZoom ? LAST_ZOOM_FACTOR : 1);
  const limit = limitPixelsOf(method) * pixel - NODING_ERROR;
  const chord = Math.max(0, limit - CELL_RADIUS / stepsPerUnit);
  return {
    zoom,
    stepsPerUnit,
    extent,
    bufferSteps: Math.ceil((buffer * extent) / settings.extent),
    pixel,
    smallRing: pixel * Math.min(1, pixelRatio),
    limitSteps: limit * stepsPerUnit,
    tolerance: toleranceWithin(chord, method, pixel, areaTolerance),
    isCompacted: choosesOnGrid(settings) && zoom < maxZoom && chord > 0,
  };
}

/** Whether the zooms before the last have their vertices chosen on the grid. */
export function choosesOnGrid({ compact, extent, method }: Pick<Settings, 'compact' | 'extent' | 'method'>): boolean {
  return (compact || extent < FINEST_EXTENT) && method === 'digital-zone';
}

/** With `compact`, each zoom but the last has the coarsest grid that has four steps to a device pixel. */
export function extentAt(zoom: number, { extent, compact, maxZoom, pixelRatio }: Settings): number {
  if (!compact || zoom >= maxZoom) return extent;
  let coarsest = COMPACT_STEPS_PER_PIXEL * TILE_PIXELS;
  while (coarsest < COMPACT_STEPS_PER_PIXEL * TILE_PIXELS * pixelRatio && coarsest < extent) coarsest *= 2;
  return Math.min(extent, coarsest);
}

/**
 * How far a method may draw a border from its source, in the pixels of the promise. For `digital-strip` that is its
 * worst chord, 1.581 pixels, and the 0.044 that rounding adds at the default extent.
 */
export function limitPixelsOf(method: MethodName): number {
  return method === 'digital-strip' ? 1.63 : 0.5;
}

/** The tolerance that keeps any method within `chord`. `digital-strip` gets a finer pitch where a pixel is too much. */
export function toleranceWithin(chord: number, method: MethodName, pixel: number, areaPixels: number): Tolerance {
  const pitch = method === 'digital-strip' ? Math.min(pixel, chord / WORST_CHORD_PITCHES) : pixel;
  return { chord, pitch, area: areaPixels * pixel * pixel };
}

export function precisionsOf(zooms: number[], settings: Settings): Map<number, Precision> {
  return new Map(zooms.map((zoom) => [zoom, precisionAt(zoom, settings)]));
}
