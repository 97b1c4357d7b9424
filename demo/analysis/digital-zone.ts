import type { Point } from '../../src/core/tools/verify/measure/segment.ts';
import { digitalSegments } from '../../src/index.ts';

/** A pixel, and a little more: a chain's ends are read from a tile, where rounding has moved them. */
const PITCH = 1.05;

/** The corners of the digital zone that holds a whole chain, in pixels. With some methods, none may. */
export function digitalZone(chain: Point[]): Point[] | undefined {
  const segments = digitalSegments(chain, { pitch: PITCH });
  if (segments.length !== 1) return undefined;
  const { axis, slope, offset, min, max } = segments[0].zone;
  const corner = (along: number, height: number): Point => {
    const across = slope * along + offset + height;
    return axis === 'x' ? [along, across] : [across, along];
  };
  return [corner(min, 0), corner(max, 0), corner(max, PITCH), corner(min, PITCH)];
}
