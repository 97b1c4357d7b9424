import type { IntList } from '../../geometry/lists.ts';
import { anyShortcut, type ShortcutTest, type Tolerance } from '../method.ts';
import { fitsZone } from './zone.ts';

/** A chain of this many edges is always searched to the end. */
export const SHORT_CHAIN = 64;
/** Where no shortcut is refused, one of up to this many is searched until so many vertices have been looked at. */
const MOST_EDGES = 256;
const MOST_STEPS = 1 << 15;

const UNREACHED = -1;

// Reused between calls, since most chains have a handful of vertices.
const parent = new Int32Array(MOST_EDGES + 1);
const reached = new Int32Array(MOST_EDGES + 1);

/**
 * The fewest segments that fit their zones, in O(n r²) where a segment can skip r vertices. Returns false, with
 * nothing appended, if the chain is too long or too dense for that.
 *
 * A breadth-first search of Imai and Iri's graph of shortcuts. Chan and Chin's wedge finds the candidates: the
 * directions from a start that pass within reach of the vertices so far. The scan ends when none is left.
 *
 *               ___---  left
 *     start •<──○───○────○──•  target
 *               ‾‾‾---  right
 */
export function fewestSegments(
  xy: Float64Array,
  first: number,
  last: number,
  tolerance: Tolerance,
  allows: ShortcutTest,
  kept: IntList,
): boolean {
  const end = last - first;
  if (end > (allows === anyShortcut ? MOST_EDGES : SHORT_CHAIN)) return false;
  let steps = 0;
  for (let i = 0; i <= end; i++) parent[i] = UNREACHED;
  // A little wide, so that `fitsZone` alone decides the ties.
  const radius = tolerance.chord * (1 + 1e-6);
  let count = 0;
  reached[count++] = 0;

  levels: for (let levelStart = 0, levelEnd = 1; ; levelStart = levelEnd, levelEnd = count) {
    for (let n = levelEnd - 1; n >= levelStart; n--) {
      if (steps > MOST_STEPS && end > SHORT_CHAIN) return false;
      const start = reached[n];
      const startX = xy[2 * (first + start)];
      const startY = xy[2 * (first + start) + 1];
      // Zero vectors stand for the whole plane.
      let leftX = 0;
      let leftY = 0;
      let rightX = 0;
      let rightY = 0;
      for (let target = start + 1; target <= end; target++) {
        const dx = xy[2 * (first + target)] - startX;
        const dy = xy[2 * (first + target) + 1] - startY;
        steps++;
        if (parent[target] === UNREACHED && rightX * dy >= rightY * dx && dx * leftY >= dy * leftX) {
          steps += target - start;
          const to = first + target;
          if (target === start + 1 || (fitsZone(xy, first + start, to, tolerance) && allows(first + start, to))) {
            parent[target] = start;
            if (target === end) break levels;
            reached[count++] = target;
          }
        }
        const squaredTangent = dx * dx + dy * dy - radius * radius;
        if (squaredTangent <= 0) continue;
        const tangent = Math.sqrt(squaredTangent) * (1 - 1e-12);
        const newLeftX = dx * tangent - dy * radius;
        const newLeftY = dy * tangent + dx * radius;
        const newRightX = dx * tangent + dy * radius;
        const newRightY = dy * tangent - dx * radius;
        const narrowsLeft = newLeftX * leftY >= newLeftY * leftX;
        const narrowsRight = rightX * newRightY >= rightY * newRightX;
        if (rightX * newLeftY < rightY * newLeftX && newRightX * leftY < newRightY * leftX) break;
        if (narrowsLeft) {
          leftX = newLeftX;
          leftY = newLeftY;
        }
        if (narrowsRight) {
          rightX = newRightX;
          rightY = newRightY;
        }
        if (rightX * leftY < rightY * leftX) break;
      }
    }
  }

  count = 0;
  for (let vertex = end; vertex !== 0; vertex = parent[vertex]) reached[count++] = vertex;
  while (count > 0) kept.push(first + reached[--count]);
  return true;
}
