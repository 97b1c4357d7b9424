import { IntList } from '../../geometry/lists.ts';
import type { Method, Tolerance } from '../method.ts';
import { douglasPeucker } from './douglas-peucker.ts';
import { fewestSegments } from './fewest-segments.ts';
import { fitsZone } from './zone.ts';

/** The shares of the tolerance spent on thinning a chain that is too dense for the exact search, in the order tried. */
const THINNING_SHARES = [1 / 16, 1 / 4];

/**
 * The fewest segments such that each meets the digital-zone criterion at the pixel pitch and keeps its chord within
 * the tolerance. Exact, unless so many vertices lie within one segment's reach that the search would turn quadratic.
 * Such a chain is thinned first, which keeps both bounds and may cost a few percent more segments.
 */
export const digitalZone: Method = (xy, first, last, tolerance, allows, kept) => {
  const fits = (from: number, to: number): boolean => fitsZone(xy, from, to, tolerance) && allows(from, to);
  if (last === first + 1 || fits(first, last)) {
    kept.push(last);
    return;
  }
  if (fewestSegments(xy, first, last, tolerance.chord, fits, kept)) return;

  for (const share of THINNING_SHARES) {
    const spent = share * tolerance.chord;
    const candidates = new IntList();
    candidates.push(first);
    douglasPeucker(xy, first, last, { ...tolerance, chord: spent }, allows, candidates);
    const vertices = candidates.view();
    const thinned = Float64Array.from({ length: 2 * vertices.length }, (_, i) => xy[2 * vertices[i >> 1] + (i & 1)]);
    const rest: Tolerance = { chord: tolerance.chord - spent, pitch: tolerance.pitch - stripHeight(spent) };
    const fitsThinned = (from: number, to: number): boolean =>
      fitsZone(thinned, from, to, rest) && allows(vertices[from], vertices[to]);
    const path = new IntList();
    if (!fewestSegments(thinned, 0, vertices.length - 1, rest.chord, fitsThinned, path)) continue;
    for (const candidate of path.view()) kept.push(vertices[candidate]);
    return;
  }
  const chord = Math.min(tolerance.chord, tolerance.pitch / stripHeight(1));
  douglasPeucker(xy, first, last, { ...tolerance, chord }, allows, kept);
};

/** The most height that a strip needs for all that is within `distance` of a line. It needs it at 45°. */
function stripHeight(distance: number): number {
  return 2 * Math.SQRT2 * distance;
}
