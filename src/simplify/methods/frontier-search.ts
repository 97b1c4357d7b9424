import { IntList } from '../../geometry/lists.ts';
import { anyShortcut, type ShortcutTest, type Tolerance } from '../method.ts';
import { FITS, fitsZone, misfitOf, NO_STRIP } from './zone.ts';

/** Starts and targets are tried one by one over this many edges, and farther apart beyond. */
export const NEAR_EDGES = 48;
const FEWEST_STARTS = 8;

const NONE = -1;
const NO_VERTICES = new Float64Array(0);

// The leaps, which are the shortcuts that moved the frontier: where each starts and ends, and the leap that reached its
// start. They are reused between calls.
const starts = new IntList();
const ends = new IntList();
const parents = new IntList();

/**
 * Nearly the fewest segments that fit their zones, in a few passes over the chain whatever its density.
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
export function frontierSearch(
  xy: Float64Array,
  first: number,
  last: number,
  tolerance: Tolerance,
  allows: ShortcutTest,
  kept: IntList,
  nearEdges = NEAR_EDGES,
): void {
  search.begin(xy, last, tolerance, allows, nearEdges);
  starts.length = ends.length = parents.length = 0;
  addLeap(first, first, NONE);
  for (let behind = first - 1, front = first; front < last; ) {
    const frontier = search.advance(behind, front);
    behind = front;
    front = frontier;
  }
  // Lets go of the caller's data.
  search.begin(NO_VERTICES, 0, tolerance, anyShortcut, nearEdges);
  appendPath(last, kept);
}

function addLeap(start: number, end: number, parent: number): void {
  starts.push(start);
  ends.push(end);
  parents.push(parent);
}

function appendPath(last: number, kept: IntList): void {
  const at = kept.length;
  kept.push(last);
  for (let leap = ends.length - 1; parents.data[leap] > 0; leap = parents.data[leap]) kept.push(starts.data[leap]);
  kept.data.subarray(at, kept.length).reverse();
}

class Search {
  private xy: Float64Array = NO_VERTICES;
  private last = 0;
  private tolerance: Tolerance = { chord: 0.5, pitch: 0.5, area: 0.5 };
  private allows = anyShortcut;
  private nearEdges = 0;
  /** The leaps from `levelStart` up to `levelEnd` reach the vertices that are now tried as starts. */
  private levelStart = 0;
  private levelEnd = 0;
  private frontier = 0;
  /** No start that is still to be tried gets past this vertex. */
  private ceiling = 0;
  private witness = 0;
  private olderWitness = 0;
  private wasRefused = false;

  begin(xy: Float64Array, last: number, tolerance: Tolerance, allows: ShortcutTest, nearEdges: number): void {
    this.nearEdges = nearEdges;
    this.levelEnd = this.witness = this.olderWitness = 0;
    this.wasRefused = false;
    this.xy = xy;
    this.last = last;
    this.tolerance = tolerance;
    this.allows = allows;
  }

  /** Tries the starts after `behind` and up to `front`, the last first. Returns the new frontier. */
  advance(behind: number, front: number): number {
    const width = front - behind;
    this.levelStart = this.levelEnd;
    this.levelEnd = ends.length;
    this.frontier = front + 1;
    this.ceiling = this.last;
    if (this.wasRefused) this.creep(front, width);
    if (!this.wasRefused) this.leapFromFront(front, width);
    addLeap(front, this.frontier, this.levelEnd - 1);

    const stride = startStride(width, this.nearEdges);
    for (let start = front - stride; start > behind && this.frontier < this.ceiling; start -= stride) {
      const target = this.farthestCandidate(start, this.horizonFor(start, this.frontier - start));
      if (target !== NONE) this.leapFrom(start, target);
    }
    return this.frontier;
  }

  /** Where the last level ended in a refusal this one mostly will, and at about the same length. */
  private creep(front: number, width: number): void {
    this.wasRefused = false;
    for (let edges = width + 1; this.frontier < this.ceiling; edges += 1 + (edges >> 1)) {
      const target = Math.min(this.ceiling, front + edges);
      if (!this.joins(front, target)) {
        if (this.wasRefused) this.bisect(front, target);
        return;
      }
      this.frontier = target;
    }
  }

  /** Expects a shortcut as long as the last level is wide, and looks farther as it finds longer ones. */
  private leapFromFront(front: number, width: number): void {
    for (let horizon = this.horizonFor(front, width), seen = front; horizon > seen && this.frontier < this.ceiling; ) {
      this.pushFrontier(front, this.farthestCandidate(front, horizon));
      seen = horizon;
      horizon = this.horizonFor(front, this.frontier - front);
    }
  }

  /** How far to look from a start for a shortcut that beats one of so many edges. Mostly the ceiling comes first. */
  private horizonFor(start: number, edges: number): number {
    return Math.min(this.ceiling, start + 3 * edges + 8);
  }

  private leapFrom(start: number, target: number): void {
    const parent = this.leapTo(start);
    if (parent !== NONE && this.pushFrontier(start, target)) addLeap(start, this.frontier, parent);
  }

  /** Moves the frontier to the farthest vertex, up to the candidate, that the start joins. Returns whether it moved. */
  private pushFrontier(start: number, candidate: number): boolean {
    const before = this.frontier;
    for (let target = candidate; target !== NONE; ) {
      if (this.joins(start, target)) {
        this.frontier = target;
        break;
      }
      if (this.wasRefused) {
        this.bisect(start, target);
        break;
      }
      target = this.farthestCandidate(start, target - targetStride(target - start, this.nearEdges));
    }
    return this.frontier > before;
  }

  /** A refusal names no witness and costs much, so the level ends at about the farthest shortcut that is allowed. */
  private bisect(start: number, refused: number): void {
    for (let beyond = refused; beyond - this.frontier > 1 + ((this.frontier - start) >> 2); ) {
      // A shortcut that is allowed costs more to ask about than one that is not, so a step back is a third at most.
      const target = Math.max((this.frontier + beyond) >> 1, beyond - Math.ceil((beyond - start) / 3));
      if (this.joins(start, target)) this.frontier = target;
      else beyond = target;
    }
    this.ceiling = this.frontier;
  }

  /** The farthest vertex past the frontier, up to the horizon, to which a line from the start passes the witnesses. */
  private farthestCandidate(start: number, horizon: number): number {
    const { xy, witness, olderWitness, nearEdges } = this;
    const ax = xy[2 * start];
    const ay = xy[2 * start + 1];
    const squaredChord = this.tolerance.chord * this.tolerance.chord;
    // A witness behind the start has no say, and is put on it.
    const newerX = xy[2 * Math.max(start, witness)] - ax;
    const newerY = xy[2 * Math.max(start, witness) + 1] - ay;
    const olderX = xy[2 * Math.max(start, olderWitness)] - ax;
    const olderY = xy[2 * Math.max(start, olderWitness) + 1] - ay;
    let found = NONE;
    for (let target = this.frontier + 1; target <= horizon; target += targetStride(target - start, nearEdges)) {
      const dx = xy[2 * target] - ax;
      const dy = xy[2 * target + 1] - ay;
      const middle = (start + target) & ~1;
      let across = Math.abs(dx * (xy[middle + 1] - ay) - dy * (xy[middle] - ax));
      if (witness < target) across = larger(across, Math.abs(dx * newerY - dy * newerX));
      if (olderWitness < target) across = larger(across, Math.abs(dx * olderY - dy * olderX));
      const worst = across * across;
      const limit = squaredChord * (dx * dx + dy * dy);
      if (worst <= limit) found = target;
      else if (worst > 4 * limit && limit > 16 * squaredChord * squaredChord) {
        // No line passes near three vertices bent by twice the tolerance, unless the outer two are close together.
        this.ceiling = target - 1;
        break;
      }
    }
    return found;
  }

  /** A leap of the level before whose start joins this vertex. */
  private leapTo(vertex: number): number {
    for (let leap = this.levelStart; leap < this.levelEnd; leap++) {
      if (ends.data[leap] < vertex) continue;
      const start = starts.data[leap];
      if (vertex === ends.data[leap] || vertex === start + 1) return leap;
      if (fitsZone(this.xy, start, vertex, this.tolerance) && this.allows(start, vertex)) return leap;
    }
    return NONE;
  }

  /** Tests a shortcut in full, and notes why it fails. */
  private joins(from: number, to: number): boolean {
    const misfit = misfitOf(this.xy, from, to, this.tolerance);
    if (misfit === FITS) {
      if (this.allows(from, to)) return true;
      this.wasRefused = true;
    } else if (misfit === NO_STRIP) this.ceiling = to - 1;
    else {
      this.olderWitness = this.witness;
      this.witness = misfit;
    }
    return false;
  }
}

/** One serves all calls: the engine discards a class's compiled code whenever it has collected all instances. */
const search = new Search();

/** Grows fast, since a wide level costs more for each start as well. */
function startStride(width: number, nearEdges: number): number {
  const ratio = width / nearEdges;
  return ratio <= 1 ? 1 : Math.ceil(Math.min(ratio * ratio * ratio, width / FEWEST_STARTS));
}

function targetStride(edges: number, nearEdges: number): number {
  return edges < nearEdges ? 1 : 1 + (edges >> 5);
}

/** Has no branch, since on rough borders the processor would guess it wrong half the time. */
function larger(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}
