// The search of `digital-zone`. This folder is TypeScript and AssemblyScript at once: scripts/compile-kernel.js makes
// WebAssembly of it, and where that is forbidden it runs as it stands, with the same results.
import { fitsZone, setZone } from './criterion.ts';
import { fewestSegments } from './fewest-segments.ts';
import { frontierSearch, NEAR_EDGES } from './frontier-search.ts';
import { allows, get, set } from './machine.ts';
import type { f64, i32 } from './numbers.ts';
import { CORNER, KEPT } from './tables.ts';
import { thin } from './thin.ts';

// A chain whose segments skip so many edges is thinned first, for such a share of the tolerance.
const DENSE_EDGES: i32 = 56;
const DENSE_SHARE: f64 = 1.0 / 16.0;
// These have so few segments that a finer search costs little.
const DENSEST_EDGES: i32 = 512;
const DENSEST_SHARE: f64 = 1.0 / 64.0;

const PROBES: i32 = 8;
const PROBES_TO_FIT: i32 = 3;

/** Simplifies the chain in memory, from vertex 0 to `last`, and may spoil it. Returns how many are listed under `KEPT`. */
export function simplify(last: i32, tolerance: f64, pitch: f64, isGuarded: boolean): i32 {
  setZone(tolerance, pitch);
  if (fitsZone(0, last) && (!isGuarded || allows(0, last))) {
    set(KEPT, 0, last);
    return 1;
  }
  const fewest = fewestSegments(last, isGuarded);
  if (fewest > 0) return fewest;
  // The edges of a thinned chain are shortcuts too, and a guard might refuse them.
  if (isGuarded) return frontierSearch(last, true, NEAR_EDGES);
  if (skips(DENSEST_EDGES, last)) return searchThinned(last, tolerance, pitch, DENSEST_SHARE, 8 * NEAR_EDGES);
  if (skips(DENSE_EDGES, last)) return searchThinned(last, tolerance, pitch, DENSE_SHARE, NEAR_EDGES);
  return frontierSearch(last, false, NEAR_EDGES);
}

/** Judges by a few probes whether the chain's segments can skip so many edges. */
function skips(edges: i32, last: i32): boolean {
  if (last < 3 * edges) return false;
  for (let probe = 0, fitting = 0; probe < PROBES; probe++) {
    const from = (((last - edges) * probe) / (PROBES - 1)) | 0;
    if (fitsZone(from, from + edges) && ++fitting === PROBES_TO_FIT) return true;
  }
  return false;
}

/** Searches the corners of a chain with what the thinning leaves of the tolerance, so no test needs the chain itself. */
function searchThinned(last: i32, tolerance: f64, pitch: f64, share: f64, nearEdges: i32): i32 {
  const slack = share * tolerance;
  const lastCorner = thin(last, slack);
  // At 45°, a strip must be 2√2 times as much higher as the chain may stray from the thinned one.
  setZone(tolerance - slack, pitch - 2 * Math.SQRT2 * slack);
  const count = frontierSearch(lastCorner, false, nearEdges);
  for (let n = 0; n < count; n++) set(KEPT, n, get(CORNER, get(KEPT, n)));
  return count;
}
