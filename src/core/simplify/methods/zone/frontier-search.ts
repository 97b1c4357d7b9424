import { FITS, fitsZone, misfitOf, NO_STRIP } from './criterion.ts';
import { allows, get, set } from './machine.ts';
import type { f64, i32 } from './numbers.ts';
import { END, KEPT, PARENT, START } from './tables.ts';
import { greater, lesser } from './whole.ts';
import { bentTarget, lastPassing } from './witnesses.ts';

/** Starts are tried one by one over this many edges, and farther apart beyond. So are the steps back from a misfit. */
export const NEAR_EDGES: i32 = 48;
const FEWEST_STARTS: f64 = 8;

const NONE: i32 = -1;

let isGuarded = false;
let nearEdges: i32 = 0;
/** A leap is a shortcut that moved the frontier. Its `PARENT` is the leap that reached its start. */
let leaps: i32 = 0;
/** The leaps from `levelStart` up to `levelEnd` reach the vertices that are now tried as starts. */
let levelStart: i32 = 0;
let levelEnd: i32 = 0;
let frontier: i32 = 0;
/** No start that is still to be tried gets past this vertex. */
let ceiling: i32 = 0;
let witness: i32 = 0;
let olderWitness: i32 = 0;
let wasRefused = false;

/**
 * Nearly the fewest segments that fit their zones, in a few passes over the chain whatever its density. Returns how many
 * are kept.
 *
 * A breadth-first search that asks of each level only how far it gets. Level k is the stretch between the farthest
 * vertices that k − 1 and k segments reach. Few of its vertices can move that frontier on, and the others are told by
 * a witness: the middle vertex of a shortcut, or one that was too far from a shortcut before. Only a shortcut that
 * passes its witnesses is measured, and only then is it asked whether the level before reaches its start.
 *
 *              level k           frontier
 *     ──┼──○──○──•──○──○──•──┼──○──○──•──○──
 *                ╰────────────────────╯  a leap
 */
export function frontierSearch(last: i32, guarded: boolean, near: i32): i32 {
  isGuarded = guarded;
  nearEdges = near;
  leaps = levelEnd = witness = olderWitness = 0;
  wasRefused = false;
  addLeap(0, 0, NONE);
  for (let behind = -1, front = 0; front < last; behind = front, front = frontier) advance(behind, front, last);

  let count = 0;
  set(KEPT, count++, last);
  for (let leap = leaps - 1; get(PARENT, leap) > 0; leap = get(PARENT, leap)) set(KEPT, count++, get(START, leap));
  return count;
}

function addLeap(start: i32, end: i32, parent: i32): void {
  set(START, leaps, start);
  set(END, leaps, end);
  set(PARENT, leaps++, parent);
}

/** Moves the frontier on from the starts after `behind` and up to `front`, the last first. */
function advance(behind: i32, front: i32, last: i32): void {
  const width = front - behind;
  levelStart = levelEnd;
  levelEnd = leaps;
  frontier = front + 1;
  ceiling = last;
  if (wasRefused) creep(front, width);
  if (!wasRefused) leapFromFront(front, width);
  addLeap(front, frontier, levelEnd - 1);

  const stride = startStride(width as f64);
  for (let start = front - stride; start > behind && frontier < ceiling; start -= stride) {
    const target = farthestCandidate(start, horizonFor(start, frontier - start));
    if (target === NONE) continue;
    const parent = leapTo(start);
    if (parent !== NONE && pushFrontier(start, target)) addLeap(start, frontier, parent);
  }
}

/** Where the last level ended in a refusal this one mostly will, and at about the same length. */
function creep(front: i32, width: i32): void {
  wasRefused = false;
  for (let edges = width + 1; frontier < ceiling; edges += 1 + (edges >> 1)) {
    const target = lesser(ceiling, front + edges);
    if (!joins(front, target)) {
      if (wasRefused) bisect(front, target);
      return;
    }
    frontier = target;
  }
}

/** Expects a shortcut as long as the last level is wide, and looks farther as it finds longer ones. */
function leapFromFront(front: i32, width: i32): void {
  for (let horizon = horizonFor(front, width), seen = front; horizon > seen && frontier < ceiling; ) {
    pushFrontier(front, farthestCandidate(front, horizon));
    seen = horizon;
    horizon = horizonFor(front, frontier - front);
  }
}

/** How far to look from a start for a shortcut that beats one of so many edges. Mostly the ceiling comes first. */
function horizonFor(start: i32, edges: i32): i32 {
  return lesser(ceiling, start + 3 * edges + 8);
}

/** Moves the frontier to the farthest vertex, up to the candidate, that the start joins. Returns whether it moved. */
function pushFrontier(start: i32, candidate: i32): boolean {
  const before = frontier;
  for (let target = candidate; target !== NONE; ) {
    if (joins(start, target)) {
      frontier = target;
      break;
    }
    if (wasRefused) {
      bisect(start, target);
      break;
    }
    target = farthestCandidate(start, target - targetStride(target - start));
  }
  return frontier > before;
}

/** A refusal names no witness and costs much, so the level ends at about the farthest shortcut that is allowed. */
function bisect(start: i32, refused: i32): void {
  for (let beyond = refused; beyond - frontier > 1 + ((frontier - start) >> 2); ) {
    // A shortcut that is allowed costs more to ask about than one that is not, so a step back is a third at most.
    const target = greater((frontier + beyond) >> 1, beyond - (((beyond - start + 2) / 3) | 0));
    if (joins(start, target)) frontier = target;
    else beyond = target;
  }
  ceiling = frontier;
}

/** The farthest vertex past the frontier, up to the horizon, to which a line from the start passes the witnesses. */
function farthestCandidate(start: i32, horizon: i32): i32 {
  if (horizon <= frontier) return NONE;
  // A witness behind the start has no say, and is put on it.
  const found = lastPassing(start, frontier + 1, horizon, greater(start, witness), greater(start, olderWitness));
  if (bentTarget !== NONE) ceiling = bentTarget - 1;
  return found;
}

/** A leap of the level before whose start joins this vertex. */
function leapTo(vertex: i32): i32 {
  for (let leap = levelStart; leap < levelEnd; leap++) {
    if (get(END, leap) < vertex) continue;
    const start = get(START, leap);
    if (vertex === get(END, leap) || vertex === start + 1) return leap;
    if (fitsZone(start, vertex) && (!isGuarded || allows(start, vertex))) return leap;
  }
  return NONE;
}

/** Tests a shortcut in full, and notes why it fails. */
function joins(from: i32, to: i32): boolean {
  const misfit = misfitOf(from, to);
  if (misfit === FITS) {
    if (!isGuarded || allows(from, to)) return true;
    wasRefused = true;
  } else if (misfit === NO_STRIP) ceiling = to - 1;
  else {
    olderWitness = witness;
    witness = misfit;
  }
  return false;
}

/** Grows fast, since a wide level costs more for each start as well. */
function startStride(width: f64): i32 {
  const ratio = width / (nearEdges as f64);
  return ratio <= 1 ? 1 : (Math.ceil(Math.min(ratio * ratio * ratio, width / FEWEST_STARTS)) as i32);
}

function targetStride(edges: i32): i32 {
  return edges < nearEdges ? 1 : 1 + (edges >> 5);
}
