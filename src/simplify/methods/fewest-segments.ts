import type { IntList } from '../../geometry/lists.ts';
import type { ShortcutTest } from '../method.ts';

// The search gives up when it has used more steps than it has earned. A step is about a nanosecond.
const FREE_STEPS = 60_000;
const STEPS_PER_VERTEX_REACHED = 200;
const STEPS_TO_NARROW = 8;
const STEPS_TO_TEST_VERTEX = 2;
/** A refusal by the topology has looked at the chain's surroundings too. */
const STEPS_TO_REFUSE_VERTEX = 12;
/** Chains of up to this many edges have no budget. */
const SHORT_CHAIN = 64;

const UNREACHED = -1;

// Reused between calls, since most chains have a handful of vertices.
let parents = new Int32Array(256);
let queue = new Int32Array(256);

export interface Search {
  /** `fits` refuses every shortcut that passes farther than this from a vertex that it skips. */
  reach: number;
  fits: ShortcutTest;
  allows: ShortcutTest;
  /** After this many refusals by `allows`, a start is not tried further. The search is exact if it is infinite. */
  patience: number;
}

/**
 * The fewest segments that replace a chain. Returns false, with nothing appended, if the search would turn quadratic.
 *
 * A breadth-first search of Imai and Iri's graph of shortcuts. Chan and Chin's wedge finds the candidates: the
 * directions from a start that pass within reach of the vertices so far. The scan ends when none is left.
 *
 *               ___---  left
 *     start •<──○───○────○──•  target
 *               ‾‾‾---  right
 *
 * The wedge only saves tests, so where shortcuts are long a sample of the vertices narrows it.
 */
export function fewestSegments(xy: Float64Array, first: number, last: number, search: Search, kept: IntList): boolean {
  const { fits, allows } = search;
  const end = last - first;
  if (parents.length <= end) {
    parents = new Int32Array(2 * end);
    queue = new Int32Array(2 * end);
  }
  const parent = parents;
  const reached = queue;
  for (let i = 0; i <= end; i++) parent[i] = UNREACHED;
  // A little wide, so that `fits` alone decides the ties.
  const radius = search.reach * (1 + 1e-6);
  let budget = end <= SHORT_CHAIN ? Infinity : FREE_STEPS;
  let count = 0;
  reached[count++] = 0;

  levels: for (let levelStart = 0, levelEnd = 1; ; levelStart = levelEnd, levelEnd = count) {
    const sampleMask = 0x7fffffff >>> Math.min(31, Math.clz32(levelEnd - levelStart) + 2);
    for (let n = levelEnd - 1; n >= levelStart; n--) {
      const start = reached[n];
      const startX = xy[2 * (first + start)];
      const startY = xy[2 * (first + start) + 1];
      // Zero vectors stand for the whole plane.
      let leftX = 0;
      let leftY = 0;
      let rightX = 0;
      let rightY = 0;
      let skipMask = sampleMask;
      let refusals = 0;
      let target = start + 1;
      for (; target <= end; target++) {
        const isSampled = ((target - start) & skipMask) === 0;
        if (!isSampled && parent[target] !== UNREACHED) continue;
        const dx = xy[2 * (first + target)] - startX;
        const dy = xy[2 * (first + target) + 1] - startY;
        if (parent[target] === UNREACHED && rightX * dy >= rightY * dx && dx * leftY >= dy * leftX) {
          budget -= STEPS_TO_TEST_VERTEX * (target - start);
          if (target > start + 1 && !fits(first + start, first + target)) {
            if (skipMask !== 0) {
              // The sample has missed what is in the way. Go over this start's vertices again, all of them.
              skipMask = 0;
              target = start;
              continue;
            }
          } else if (target === start + 1 || allows(first + start, first + target)) {
            parent[target] = start;
            if (target === end) break levels;
            reached[count++] = target;
            budget += STEPS_PER_VERTEX_REACHED;
          } else {
            budget -= STEPS_TO_REFUSE_VERTEX * (target - start);
            if (++refusals >= search.patience) break;
          }
          if (budget < 0) return false;
        }
        const squaredTangent = dx * dx + dy * dy - radius * radius;
        if (!isSampled || squaredTangent <= 0) continue;
        budget -= STEPS_TO_NARROW;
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
      budget -= target - start;
      if (budget < 0) return false;
    }
  }

  count = 0;
  for (let vertex = end; vertex !== 0; vertex = parent[vertex]) reached[count++] = vertex;
  while (count > 0) kept.push(first + reached[--count]);
  return true;
}
