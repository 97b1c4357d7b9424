import { IntList } from '../../geometry/lists.ts';
import type { Method, ShortcutTest, Tolerance } from '../method.ts';
import { douglasPeucker } from './douglas-peucker.ts';
import { fewestSegments } from './fewest-segments.ts';
import { sampledSearch } from './sampled-search.ts';
import { fitsZone } from './zone.ts';

/** A dense chain is thinned to within this share of the tolerance, a window of vertices at a time. */
const THINNING_SHARE = 1 / 5;
const THINNING_WINDOW = 512;
const DENSE_EDGES = 64;
const REFUSALS_WHEN_THINNED = 3;

/**
 * The fewest segments such that each meets the digital-zone criterion at the pixel pitch and keeps its chord within
 * the tolerance. Exact, unless so many vertices lie within one segment's reach that the search would turn quadratic.
 * Segments may then end only at a sample of the vertices, which keeps both bounds and costs some more of them.
 */
export const digitalZone: Method = (xy, first, last, tolerance, allows, kept) => {
  if (last === first + 1 || (fitsZone(xy, first, last, tolerance) && allows(first, last))) {
    kept.push(last);
    return;
  }
  const fits: ShortcutTest = (from, to) => fitsZone(xy, from, to, tolerance);
  const exact = { reach: tolerance.chord, fits, allows, patience: Infinity };
  if (!isDense(first, last, fits) && fewestSegments(xy, first, last, exact, kept)) return;
  if (searchThinned(xy, first, last, tolerance, allows, kept)) return;
  // What thinning leaves dense is noise.
  sampledSearch(xy, first, last, tolerance.chord, (from, to) => fits(from, to) && allows(from, to), kept);
};

/** Whether shortcuts are so long all along a chain that the exact search would only use up its budget. */
function isDense(first: number, last: number, fits: ShortcutTest): boolean {
  const quarter = (last - first) >> 2;
  return (
    quarter >= DENSE_EDGES && [0, 1, 2, 3].every((n) => fits(first + n * quarter, first + n * quarter + DENSE_EDGES))
  );
}

/** Searches among the corners that Douglas-Peucker finds at a finer tolerance. They settle most tests by themselves. */
function searchThinned(
  xy: Float64Array,
  first: number,
  last: number,
  tolerance: Tolerance,
  allows: ShortcutTest,
  kept: IntList,
): boolean {
  const fine = { ...tolerance, chord: THINNING_SHARE * tolerance.chord };
  const corners = new IntList();
  corners.push(first);
  for (let from = first; from < last; from += THINNING_WINDOW) {
    douglasPeucker(xy, from, Math.min(last, from + THINNING_WINDOW), fine, allows, corners);
  }
  const vertices = corners.data;
  const thinned = new Float64Array(2 * corners.length);
  for (let i = 0; i < thinned.length; i++) thinned[i] = xy[2 * vertices[i >> 1] + (i & 1)];

  // At 45°, a strip must be 2√2 times as much higher as the chain may stray from the thinned one.
  const sure = {
    ...tolerance,
    chord: tolerance.chord - fine.chord,
    pitch: tolerance.pitch - 2 * Math.SQRT2 * fine.chord,
  };
  const fits: ShortcutTest = (from, to) =>
    fitsZone(thinned, from, to, sure) ||
    (fitsZone(thinned, from, to, tolerance) && fitsZone(xy, vertices[from], vertices[to], tolerance));
  const search = {
    reach: tolerance.chord,
    fits,
    allows: (from: number, to: number) => allows(vertices[from], vertices[to]),
    patience: REFUSALS_WHEN_THINNED,
  };
  const path = new IntList();
  if (!fewestSegments(thinned, 0, corners.length - 1, search, path)) return false;
  for (const corner of path.view()) kept.push(vertices[corner]);
  return true;
}
