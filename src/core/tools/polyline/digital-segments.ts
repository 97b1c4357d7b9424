import { IntList } from '../../base/lists.ts';
import { refuse } from '../../base/option-kinds.ts';
import { digitalStrip } from '../../simplify/methods/digital-strip.ts';
import { anyShortcut } from '../../simplify/methods/method.ts';
import { axisViews } from '../../simplify/methods/strip/guide.ts';
import { SlidingHull } from '../../simplify/methods/strip/sliding-hull.ts';
import type { AxisView } from '../../simplify/methods/strip/upper-hull.ts';
import { renderStrip } from './digital-rendering.ts';
import { flatten, type Point } from './points.ts';

/**
 * A parallelogram that holds a stretch of the polyline. On the axis `x` it is `min ≤ x ≤ max` and
 * `0 ≤ y − (slope · x + offset) ≤ pitch`; on the axis `y` the two are swapped.
 */
export interface DigitalZone {
  axis: 'x' | 'y';
  /** From −1 to 1. */
  slope: number;
  offset: number;
  min: number;
  max: number;
}

export interface DigitalSegment {
  /** Indices of the polyline's points. */
  from: number;
  to: number;
  zone: DigitalZone;
  /** The pixels to draw, in the direction of travel. Pixel `[i, j]` is the square centred on `[i · pitch, j · pitch]`. */
  pixels(): [number, number][];
}

/** More pixels than this in one segment means a pitch in the wrong unit, and would exhaust the memory. */
const MOST_PIXELS = 2 ** 24;

/**
 * Simplifies a polyline by `digital-strip`, and gives each segment's zone and digital rendering. The polyline and the
 * pixels' squares are within half a pitch of each other along both axes, and the pixels are 8-connected.
 */
export function digitalSegments(points: readonly Point[], options: { pitch: number }): DigitalSegment[] {
  const pitch = options?.pitch;
  if (!(Number.isFinite(pitch) && pitch > 0)) refuse('the pitch', pitch, 'a number above 0');
  const xy = flatten(points);
  if (points.length < 2) return [];
  const kept = new IntList();
  digitalStrip(xy, 0, points.length - 1, { chord: Infinity, pitch }, anyShortcut, kept);
  return Array.from(kept.view(), (to, n) => {
    const from = n === 0 ? 0 : kept.data[n - 1];
    const zone = zoneOf(axisViews(xy, from, to), pitch);
    return { from, to, zone, pixels: () => pixelsOf(xy, from, to, zone, pitch) };
  });
}

/** The search has found that there is a zone. It rounded differently, so at a tie this one may need a hair more. */
function zoneOf([alongX, alongY]: [AxisView, AxisView], pitch: number): DigitalZone {
  for (let hair = 0; ; hair = 2 * hair || pitch * Number.EPSILON || Number.MIN_VALUE) {
    const zone = zoneAlong('x', alongX, pitch + hair) ?? zoneAlong('y', alongY, pitch + hair);
    if (zone) return zone;
  }
}

/** The zone whose slope is nearest to the chord's, with the chain in the middle. */
function zoneAlong(axis: 'x' | 'y', view: AxisView, pitch: number): DigitalZone | undefined {
  const { along, across } = view;
  const last = along.length - 1;
  const min = Math.min(along[0], along[last]) - pitch / 2;
  const max = Math.max(along[0], along[last]) + pitch / 2;
  if (along.some((value) => value < min || value > max)) return undefined;

  const hull = new SlidingHull(view);
  while (hull.end <= last) hull.takeNext();
  hull.slope.rise = Math.max(-1, Math.min(1, (across[last] - across[0]) / (along[last] - along[0]) || 0));
  if (!hull.fitsStrip(pitch)) return undefined;
  const slope = hull.slope.rise / hull.slope.run;
  const heights = across.map((value, i) => value - slope * along[i]);
  const middle = (heights.reduce((a, b) => Math.min(a, b)) + heights.reduce((a, b) => Math.max(a, b))) / 2;
  return { axis, slope, offset: middle - pitch / 2, min, max };
}

function pixelsOf(xy: Float64Array, from: number, to: number, zone: DigitalZone, pitch: number): [number, number][] {
  if ((zone.max - zone.min) / pitch > MOST_PIXELS) {
    refuse('the pitch', pitch, `large enough to draw points ${from} to ${to} in ${MOST_PIXELS} pixels`);
  }
  const scaled = xy.slice(2 * from, 2 * to + 2).map((value) => value / pitch);
  const view = axisViews(scaled, 0, to - from)[zone.axis === 'x' ? 0 : 1];
  const pixels = renderStrip(view, zone.slope, zone.offset / pitch);
  if (view.along[0] > view.along[to - from]) pixels.reverse();
  if (zone.axis === 'y') for (const pixel of pixels) pixel.reverse();

  // Two segments can pass on opposite sides of a vertex that is level with a pixel's centre (section 4.3.3).
  const [x, y] = [Math.round(scaled[0]) + 0, Math.round(scaled[1]) + 0];
  const mayPart = from > 0 && (x === scaled[0] || y === scaled[1]);
  if (mayPart && !pixels.some((pixel) => pixel[0] === x && pixel[1] === y)) pixels.unshift([x, y]);
  return pixels;
}
