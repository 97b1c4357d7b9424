import { IntList } from '../../base/lists.ts';
import { refuse, requireOneOf } from '../../base/option-kinds.ts';
import { METHOD_NAMES, type MethodName } from '../../base/options.ts';
import { METHODS, measuresArea } from '../../simplify/methods/choices.ts';
import { anyShortcut, type Tolerance } from '../../simplify/methods/method.ts';
import { checkTolerance, flatten, movedTo, type Point } from './points.ts';

export interface PolylineOptions {
  /** Default `digital-zone`. */
  method?: MethodName;
  /**
   * How far the result and the polyline may be apart, in the unit of the points. It stands for half a pixel, so the
   * digital methods use a pitch of twice this; a chord of `digital-strip` may be √10 times this far off. Only the area
   * methods can do without it.
   */
  tolerance?: number;
  /** For the area methods, which need it: the most area that one segment may displace, in that unit squared. */
  areaTolerance?: number;
}

/**
 * Simplifies one polyline by itself, with no regard to crossings. The result holds the points that stay, always with
 * the first and the last. They are the given arrays, except those that `sleeve-centred` moves.
 */
export function simplifyPolyline<P extends Point>(points: readonly P[], options: PolylineOptions): P[] {
  const { method = 'digital-zone', tolerance, areaTolerance } = options ?? {};
  requireOneOf('the method', method, METHOD_NAMES);
  const bounds = boundsOf(method, tolerance, areaTolerance);
  const xy = flatten(points);
  if (points.length <= 2) return [...points];

  const placed = xy.slice();
  const kept = new IntList();
  kept.push(0);
  METHODS[method](xy, 0, points.length - 1, bounds, anyShortcut, kept, placed);
  return Array.from(kept.view(), (vertex) => movedTo(points[vertex], placed[2 * vertex], placed[2 * vertex + 1]));
}

function boundsOf(method: MethodName, tolerance?: number, areaTolerance?: number): Tolerance {
  const hasArea = measuresArea(method);
  if (!hasArea && areaTolerance !== undefined) {
    refuse('the area tolerance', areaTolerance, `left out, as ${method} measures no area`);
  }
  const chord = hasArea && tolerance === undefined ? Infinity : checkTolerance('the tolerance', tolerance);
  return { chord, pitch: 2 * chord, area: hasArea ? checkTolerance('the area tolerance', areaTolerance) : undefined };
}
