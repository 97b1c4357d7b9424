import { DovetileError } from '../../base/errors.ts';
import { refuse } from '../../base/option-kinds.ts';
import { checkOptions, type LongEdges, type MethodName, type TopologyName } from '../../base/options.ts';
import { MAX_ZOOM } from '../../base/zoom-set.ts';
import type { Tolerance } from '../../simplify/methods/method.ts';
import { limitPixelsOf, toleranceWithin } from '../../simplify/precision.ts';
import { GROUND_METRES, pixelsAt, type Scale } from './scales.ts';

/** How far to simplify, and how. Give either `zoom` or `tolerance`. */
export interface SimplifyOptions {
  /** Keeps borders within half a pixel on a web map at this zoom, which may be fractional. */
  zoom?: number;
  /** Keeps borders within this many metres on the ground. */
  tolerance?: number;
  /** How a border is simplified. Default `digital-zone`. */
  method?: MethodName;
  /** How borders are kept from crossing. Default `consistent`. */
  topology?: TopologyName;
  /**
   * For the area methods: the most area that one segment may displace. It is in square pixels with `zoom` (default
   * 0.5), and in square metres with `tolerance` (default twice its square, which is the same in proportion).
   */
  areaTolerance?: number;
  /** How an edge of over 180 degrees of longitude is read. By default it goes the short way. */
  longEdges?: LongEdges;
}

export interface SimplifySettings {
  method: MethodName;
  topology: TopologyName;
  longEdges?: LongEdges;
  scale: Scale;
  /** In the unit of the scale. */
  tolerance: Tolerance;
}

/** Fills in the defaults, and throws `BAD_OPTION` on a value out of range. */
export function checkSimplifyOptions(options: SimplifyOptions = {}): SimplifySettings {
  const { zoom, tolerance: metres, areaTolerance } = options;
  const {
    method,
    topology,
    longEdges,
    areaTolerance: usualAreaPixels,
  } = checkOptions({ method: options.method, topology: options.topology, longEdges: options.longEdges });
  if (areaTolerance !== undefined && !(Number.isFinite(areaTolerance) && areaTolerance >= 0)) {
    refuse('the area tolerance', areaTolerance, 'a number, 0 or more');
  }
  const settingsOf = (scale: Scale, chord: number, pixel: number): SimplifySettings => {
    const usual = toleranceWithin(chord, method, pixel, usualAreaPixels);
    return { method, topology, longEdges, scale, tolerance: { ...usual, area: areaTolerance ?? usual.area } };
  };

  if (zoom !== undefined && metres === undefined) {
    if (!(Number.isFinite(zoom) && zoom >= 0 && zoom <= MAX_ZOOM)) refuse('the zoom', zoom, `from 0 to ${MAX_ZOOM}`);
    return settingsOf(pixelsAt(zoom), limitPixelsOf(method), 1);
  }
  if (metres !== undefined && zoom === undefined) {
    if (!(Number.isFinite(metres) && metres > 0)) refuse('the tolerance', metres, 'a number of metres above 0');
    return settingsOf(GROUND_METRES, metres, 2 * metres);
  }
  const cause = zoom === undefined ? 'nothing says how far to simplify' : 'there is both a zoom and a tolerance';
  throw new DovetileError('BAD_OPTION', `${cause}; give either a zoom or a tolerance in metres`);
}
