import { WORLD } from '../../../source/mercator.ts';
import { POLYGON } from '../../../source/source.ts';
import { lengthOf } from '../measure/segment.ts';
import type { Outline } from './outline.ts';

/** An edge is taken in steps of at most this much from north to south, each by Simpson's rule. */
const STEP_UNITS = WORLD / 4096;

/** A polygon's area or a line's length on a sphere, in units of no name. What repeats beyond the antimeridian is left out. */
export function groundSizeOf({ source, edges, ranges }: Outline, feature: number): number {
  const [from, to] = ranges[feature];
  const isPolygon = source.featureType[feature] === POLYGON;
  const firstSine = Math.tanh(northingOf(edges.at(from)[1]));
  let size = 0;
  for (let edge = from; edge < to; edge++) {
    const segment = edges.at(edge);
    const [ax, ay, bx, by] = segment;
    if (ax + bx < 0 || ax + bx >= 2 * WORLD) continue;
    const steps = Math.max(1, Math.ceil(Math.abs(by - ay) / STEP_UNITS));
    // In Mercator, tanh is the sine of the latitude, and cosh its secant.
    const sizeAt = (step: number): number => {
      const northing = northingOf(ay + ((by - ay) * step) / steps);
      return isPolygon ? (bx - ax) * (Math.tanh(northing) - firstSine) : lengthOf(segment) / Math.cosh(northing);
    };
    for (let n = 0; n < steps; n++) size += (sizeAt(n) + 4 * sizeAt(n + 0.5) + sizeAt(n + 1)) / 6 / steps;
  }
  return size;
}

const northingOf = (y: number): number => Math.PI * (1 - (2 * y) / WORLD);
