import type { IntList } from '../../geometry/lists.ts';
import type { ShortcutTest } from '../method.ts';

/** The search gives up once it has looked at more vertices than this, and this many more for each one reached. */
const FREE_STEPS = 1_000_000;
const STEPS_PER_VERTEX = 64;

const UNREACHED = -1;

// Reused between calls, since most chains have a handful of vertices.
let parents = new Int32Array(256);
let queue = new Int32Array(256);

/**
 * The fewest segments that replace a chain, where `fits` decides each shortcut and refuses all that pass farther
 * than `reach` from a vertex they skip. Returns false, with nothing appended, if the search would turn quadratic.
 *
 * A breadth-first search of Imai and Iri's graph of shortcuts. Chan and Chin's wedge finds the candidates: the
 * directions from a start that pass within reach of every vertex so far. The scan ends when none is left.
 *
 *               ___---  left
 *     start •<──○───○────○──•  target
 *               ‾‾‾---  right
 */
export function fewestSegments(
  xy: Float64Array,
  first: number,
  last: number,
  reach: number,
  fits: ShortcutTest,
  kept: IntList,
): boolean {
  const end = last - first;
  if (parents.length <= end) {
    parents = new Int32Array(2 * end);
    queue = new Int32Array(2 * end);
  }
  const parent = parents;
  const reached = queue;
  for (let i = 0; i <= end; i++) parent[i] = UNREACHED;
  // A little wide, so that `fits` alone decides the ties.
  const radius = reach * (1 + 1e-6);
  let budget = FREE_STEPS;
  let count = 0;
  reached[count++] = 0;

  search: for (let levelStart = 0, levelEnd = 1; ; levelStart = levelEnd, levelEnd = count) {
    for (let n = levelEnd - 1; n >= levelStart; n--) {
      const start = reached[n];
      const startX = xy[2 * (first + start)];
      const startY = xy[2 * (first + start) + 1];
      // Zero vectors stand for the whole plane.
      let leftX = 0;
      let leftY = 0;
      let rightX = 0;
      let rightY = 0;
      let target = start + 1;
      for (; ; target++) {
        const dx = xy[2 * (first + target)] - startX;
        const dy = xy[2 * (first + target) + 1] - startY;
        if (parent[target] === UNREACHED && rightX * dy >= rightY * dx && dx * leftY >= dy * leftX) {
          budget -= target - start;
          if (target === start + 1 || fits(first + start, first + target)) {
            parent[target] = start;
            if (target === end) break search;
            reached[count++] = target;
            budget += STEPS_PER_VERTEX;
          }
          if (budget < 0) return false;
        }
        if (target === end) break;
        const squaredTangent = dx * dx + dy * dy - radius * radius;
        if (squaredTangent <= 0) continue;
        const tangent = Math.sqrt(squaredTangent) * (1 - 1e-12);
        const newLeftX = dx * tangent - dy * radius;
        const newLeftY = dy * tangent + dx * radius;
        const newRightX = dx * tangent + dy * radius;
        const newRightY = dy * tangent - dx * radius;
        if (rightX * newLeftY < rightY * newLeftX && newRightX * leftY < newRightY * leftX) break;
        const narrowsLeft = newLeftX * leftY >= newLeftY * leftX;
        const narrowsRight = rightX * newRightY >= rightY * newRightX;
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
      budget -= target - start;
    }
  }

  count = 0;
  for (let vertex = end; vertex !== 0; vertex = parent[vertex]) reached[count++] = vertex;
  while (count > 0) kept.push(first + reached[--count]);
  return true;
}
