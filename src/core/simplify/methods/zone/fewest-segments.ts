import { fitsZone, tolerance } from './criterion.ts';
import { allows, get, set, xOf, yOf } from './machine.ts';
import type { f64, i32 } from './numbers.ts';
import { KEPT, PARENT, START } from './tables.ts';

/** A chain of this many edges is always searched to the end. */
export const SHORT_CHAIN: i32 = 64;
/** Where no shortcut is refused, one of up to this many is searched until so many vertices have been looked at. */
const MOST_EDGES: i32 = 256;
const MOST_STEPS: i32 = 1 << 15;

const UNREACHED: i32 = -1;

/** How many vertices are reached. They are listed under `START`, level by level. */
let reached: i32 = 0;

/**
 * The fewest segments that fit their zones, in O(n r²) where a segment can skip r vertices: a breadth-first search of
 * Imai and Iri's graph of shortcuts. Returns how many are kept, or 0 if the chain is too long or too dense for that.
 */
export function fewestSegments(last: i32, isGuarded: boolean): i32 {
  if (last > (isGuarded ? SHORT_CHAIN : MOST_EDGES)) return 0;
  for (let vertex = 0; vertex <= last; vertex++) set(PARENT, vertex, UNREACHED);
  set(START, 0, 0);
  reached = 1;
  let steps = 0;
  for (let levelStart = 0, levelEnd = 1; get(PARENT, last) === UNREACHED; levelStart = levelEnd, levelEnd = reached) {
    for (let n = levelEnd - 1; n >= levelStart && get(PARENT, last) === UNREACHED; n--) {
      if (steps > MOST_STEPS && last > SHORT_CHAIN) return 0;
      steps += reachFrom(get(START, n), last, isGuarded);
    }
  }
  let count = 0;
  for (let vertex = last; vertex !== 0; vertex = get(PARENT, vertex)) set(KEPT, count++, vertex);
  return count;
}

/**
 * Reaches the vertices that the start joins, and returns how many it looked at. Chan and Chin's wedge finds the
 * candidates: the directions that pass within reach of the vertices so far. The scan ends when none is left.
 *
 *               ___---  left
 *     start •<──○───○────○──•  target
 *               ‾‾‾---  right
 */
function reachFrom(start: i32, last: i32, isGuarded: boolean): i32 {
  // A little wide, so that `fitsZone` alone decides the ties.
  const radius = tolerance * (1 + 1e-6);
  // Zero vectors stand for the whole plane.
  let leftX: f64 = 0;
  let leftY: f64 = 0;
  let rightX: f64 = 0;
  let rightY: f64 = 0;
  let steps = 0;
  for (let target = start + 1; target <= last; target++) {
    const dx = xOf(target) - xOf(start);
    const dy = yOf(target) - yOf(start);
    steps++;
    if (get(PARENT, target) === UNREACHED && rightX * dy >= rightY * dx && dx * leftY >= dy * leftX) {
      steps += target - start;
      if (target === start + 1 || (fitsZone(start, target) && (!isGuarded || allows(start, target)))) {
        set(PARENT, target, start);
        set(START, reached++, target);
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
  return steps;
}
