import { FloatList, IntList } from '../../geometry/lists.ts';
import { anyShortcut, type Method, type Tolerance } from '../method.ts';
import { fewestSegments } from './fewest-segments.ts';
import { frontierSearch, NEAR_EDGES } from './frontier-search.ts';
import { thin } from './thin.ts';
import { fitsZone } from './zone.ts';

interface Thinning {
  /** It is for chains whose segments skip this many edges. */
  edges: number;
  /** What it spends of the tolerance. */
  share: number;
  nearEdges: number;
}

/** The densest chains come first. They have so few segments that a finer search costs little. */
const THINNINGS: Thinning[] = [
  { edges: 512, share: 1 / 64, nearEdges: 8 * NEAR_EDGES },
  { edges: 56, share: 1 / 16, nearEdges: NEAR_EDGES },
];
const PROBES = 8;
const PROBES_TO_FIT = 3;

// Reused between calls.
const corners = new IntList();
const cornerXY = new FloatList();

/**
 * Few segments such that each meets the digital-zone criterion at the pixel pitch and keeps its chord within the
 * tolerance: the fewest on a short chain, and nearly the fewest on a long one.
 */
export const digitalZone: Method = (xy, first, last, tolerance, allows, kept) => {
  if (last === first + 1 || (fitsZone(xy, first, last, tolerance) && allows(first, last))) kept.push(last);
  else if (!fewestSegments(xy, first, last, tolerance, allows, kept)) {
    // The edges of a thinned chain are shortcuts too, and `allows` might refuse them.
    const thinning = allows === anyShortcut ? thinningFor(xy, first, last, tolerance) : undefined;
    if (thinning) searchThinned(xy, first, last, tolerance, thinning, kept);
    else frontierSearch(xy, first, last, tolerance, allows, kept);
  }
};

/** Judges a chain's density by a few probes along it. */
function thinningFor(xy: Float64Array, first: number, last: number, tolerance: Tolerance): Thinning | undefined {
  for (const thinning of THINNINGS) {
    const { edges } = thinning;
    if (last - first < 3 * edges) continue;
    let fitting = 0;
    for (let probe = 0; probe < PROBES; probe++) {
      const from = first + Math.floor(((last - first - edges) * probe) / (PROBES - 1));
      if (fitsZone(xy, from, from + edges, tolerance) && ++fitting === PROBES_TO_FIT) return thinning;
    }
  }
  return undefined;
}

/** Searches the corners of a chain with what the thinning leaves of the tolerance, so no test needs the chain itself. */
function searchThinned(
  xy: Float64Array,
  first: number,
  last: number,
  { chord, pitch, area }: Tolerance,
  { share, nearEdges }: Thinning,
  kept: IntList,
): void {
  const slack = share * chord;
  corners.length = cornerXY.length = 0;
  thin(xy, first, last, slack, corners);
  for (let n = 0; n < corners.length; n++) cornerXY.pushPair(xy[2 * corners.data[n]], xy[2 * corners.data[n] + 1]);
  // At 45°, a strip must be 2√2 times as much higher as the chain may stray from the thinned one.
  const rest = { chord: chord - slack, pitch: pitch - 2 * Math.SQRT2 * slack, area };
  const at = kept.length;
  frontierSearch(cornerXY.data, 0, corners.length - 1, rest, anyShortcut, kept, nearEdges);
  for (let n = at; n < kept.length; n++) kept.data[n] = corners.data[kept.data[n]];
}
