// The papers' definitions, written the slow and plain way. Each takes a chain, whose chord joins its ends.
import { pairsOf, times } from './chains.js';

/** The least number of segments, over every shortcut that `fits` its chain and is allowed. */
export function leastSegments({ points, allows }, fits) {
  const least = [0];
  for (let to = 1; to < points.length; to++) {
    const joins = (from) => from === to - 1 || (allows(from, to) && fits(points.slice(from, to + 1)));
    least.push(1 + Math.min(...least.filter((_, from) => joins(from))));
  }
  return least.at(-1);
}

export function distanceToSegment([x, y], [ax, ay], [bx, by]) {
  const share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
  const t = Math.max(0, Math.min(1, share));
  return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay));
}

export const chordErrorOf = (chain, a = chain[0], b = chain.at(-1)) =>
  chain.reduce((worst, point) => Math.max(worst, distanceToSegment(point, a, b)), 0);

/** Points along each edge, with both its ends. */
export const samplesOf = (chain, perEdge = 8) =>
  pairsOf(chain).flatMap(([[ax, ay], [bx, by]]) =>
    times(perEdge + 1, (n) => [ax + ((bx - ax) * n) / perEdge, ay + ((by - ay) * n) / perEdge]),
  );

/** The lowest strip has the slope of two vertices, or the steepest slope that is allowed. */
export function stripHeightOf(chain) {
  const slopes = chain.flatMap(([ax, ay]) => chain.map(([bx, by]) => (by - ay) / (bx - ax)));
  const heightAt = (slope) => {
    const heights = chain.map(([x, y]) => y - slope * x);
    return Math.max(...heights) - Math.min(...heights);
  };
  return Math.min(...[-1, 1, ...slopes.filter((slope) => Math.abs(slope) <= 1)].map(heightAt));
}

/** Buzer's equations 1 and 2. */
export function zoneErrorOf(chain) {
  const horizontal = (points) => {
    const ends = [points[0][0], points.at(-1)[0]];
    const overshoots = points.map(([x]) => Math.max(Math.min(...ends) - x, x - Math.max(...ends)));
    return Math.max(stripHeightOf(points), 2 * Math.max(...overshoots));
  };
  return Math.min(horizontal(chain), horizontal(chain.map(([x, y]) => [y, x])));
}

export const shoelaceOf = (chain) =>
  Math.abs(pairsOf([...chain, chain[0]]).reduce((sum, [[ax, ay], [bx, by]]) => sum + ((bx - ax) * (ay + by)) / 2, 0));

/** The area that a simple chain and its chord wind round, counted as often as they do, by vertical slabs. */
export function woundAreaOf(chain) {
  const edges = pairsOf([...chain, chain[0]]);
  const heightAt = ([[ax, ay], [bx, by]], x) => ay + ((by - ay) * (x - ax)) / (bx - ax);
  const meetsChord = (edge) => {
    const [at0, at1] = [0, 1].map((x) => heightAt(edge, x) - heightAt(edges.at(-1), x));
    return at0 / (at0 - at1);
  };
  const cuts = [...chain.map(([x]) => x), ...edges.map(meetsChord).filter(Number.isFinite)].sort((a, b) => a - b);
  let area = 0;
  for (const [left, right] of pairsOf(cuts)) {
    const x = (left + right) / 2;
    const stack = edges.filter(([[ax], [bx]]) => ax < x !== bx < x).sort((a, b) => heightAt(a, x) - heightAt(b, x));
    let winding = 0;
    for (const [below, above] of pairsOf(stack)) {
      winding += Math.sign(below[1][0] - below[0][0]);
      area += Math.abs(winding) * (right - left) * (heightAt(above, x) - heightAt(below, x));
    }
  }
  return area;
}
