import { farthestVertex } from '../../base/chains.ts';
import { IntList } from '../../base/lists.ts';
import { anyShortcut, type Method, type ShortcutTest } from '../methods/method.ts';
import type { ArcsToSimplify, Guard, Segment } from './strategy.ts';

/** On a chain of so few edges, asking about every shortcut costs less than choosing which to ask about. */
const FEW_EDGES = 64;
/** So many safe segments on either side of an unsafe one are simplified again with it. */
const WINDOW_SEGMENTS = 2;

/** The kept vertices, at their places in the source. It only ever grows, and its guard accepts every segment. */
export class KeptVertices {
  readonly task: ArcsToSimplify;
  readonly guard: Guard;
  /** By arc vertex. An arc's first vertex is not marked. */
  readonly isKept: Uint8Array;
  private readonly method: Method;
  private readonly wholeEdges: number;
  private readonly path = new IntList(16);
  private readonly isSafe: ShortcutTest = (from, to) => this.guard.isSafe(from, to);

  /** A chain of up to `wholeEdges` is searched again as a whole where it is not safe. */
  constructor(task: ArcsToSimplify, method: Method, guard: Guard, wholeEdges: number) {
    this.wholeEdges = wholeEdges;
    this.task = task;
    this.method = method;
    this.guard = guard;
    this.isKept = task.isKept ?? new Uint8Array(task.arcs.xy.length / 2);
  }

  simplifyAll(placed?: Float64Array): void {
    const { drawnArcs, arcs } = this.task;
    for (let n = 0; n < drawnArcs.length; n++) {
      const arc = drawnArcs[n];
      this.simplify(arcs.arcStart[arc], arcs.arcStart[arc + 1] - 1, placed);
    }
  }

  /**
   * Nearly all shortcuts are safe, so the method first runs unhindered and only its result is tested. Where that
   * fails it runs again, and asks about its shortcuts. An optimal method stays optimal, unless the chain is so long
   * that it is mended piecemeal.
   */
  simplify(first: number, last: number, placed?: Float64Array): void {
    const path = this.run(first, last, anyShortcut, placed);
    const unsafe = this.nextUnsafe(first, path.data, 0, path.length);
    if (unsafe === path.length) this.keep(path.data, 0, path.length);
    else if (!placed && last - first > this.wholeEdges) this.mendLocally(first, path.view().slice(), unsafe);
    else if (!placed && last - first <= FEW_EDGES) this.simplifyGuarded(first, last, this.isSafe);
    else this.mendWhole(first, last, placed);
  }

  /** Asks only in troubled stretches. The result is safe, and the best of a set that holds every safe path. */
  private mendWhole(first: number, last: number, placed?: Float64Array): void {
    const trouble = new Trouble(this.guard, first, last);
    const { path } = this;
    while (trouble.markUnsafe(path.view())) this.run(first, last, trouble.shortcutTest(), placed);
    this.keep(path.data, 0, path.length);
  }

  /** Keeps a path's safe segments, and simplifies each run of the others again with a few on either side. */
  private mendLocally(first: number, ends: Int32Array, firstUnsafe: number): void {
    const startOf = (segment: number): number => (segment === 0 ? first : ends[segment - 1]);
    let settled = 0;
    for (let unsafe = firstUnsafe; unsafe < ends.length; ) {
      const from = Math.max(settled, unsafe - WINDOW_SEGMENTS);
      this.keep(ends, settled, from);
      do {
        settled = Math.min(ends.length, unsafe + 1 + WINDOW_SEGMENTS);
        unsafe = this.nextUnsafe(first, ends, unsafe + 1, ends.length);
      } while (unsafe < settled);
      const last = startOf(settled);
      this.simplifyGuarded(startOf(from), last, this.guard.searchTest?.(last) ?? this.isSafe);
    }
    this.keep(ends, settled, ends.length);
  }

  /** The first unsafe segment of a path from this one on, or else the `count` of its segments. */
  private nextUnsafe(first: number, ends: Int32Array, segment: number, count: number): number {
    for (let n = segment, from = n === 0 ? first : ends[n - 1]; n < count; from = ends[n++]) {
      if (ends[n] > from + 1 && !this.guard.isSafe(from, ends[n])) return n;
    }
    return count;
  }

  private simplifyGuarded(first: number, last: number, allows: ShortcutTest): void {
    const path = this.run(first, last, allows);
    this.keep(path.data, 0, path.length);
  }

  /** The ends of the method's segments, which last until it runs again. */
  private run(first: number, last: number, allows: ShortcutTest, placed?: Float64Array): IntList {
    const { arcs, tolerance } = this.task;
    this.path.length = 0;
    this.method(arcs.xy, first, last, tolerance, allows, this.path, placed);
    return this.path;
  }

  private keep(vertices: Int32Array, from: number, to: number): void {
    for (let n = from; n < to; n++) this.isKept[vertices[n]] = 1;
  }

  /** Keeps the vertex that is farthest from the segment, if it skips any, and simplifies both halves again. */
  split({ from, to }: Segment): void {
    if (to === from + 1) return;
    const farthest = farthestVertex(this.task.arcs.xy, from, to);
    const at = farthest === from ? (from + to) >> 1 : farthest;
    this.simplify(from, at);
    this.simplify(at, to);
  }
}

/** The stretches of one chain in which a shortcut has failed, and the verdicts so far. */
class Trouble {
  private readonly test: ShortcutTest;
  private readonly first: number;
  private readonly isTroubledEdge: Uint8Array;
  private readonly verdicts = new Map<number, boolean>();

  constructor(guard: Guard, first: number, last: number) {
    this.test = guard.searchTest?.(last) ?? ((from, to) => guard.isSafe(from, to));
    this.first = first;
    this.isTroubledEdge = new Uint8Array(last - first);
  }

  /** Marks the unsafe segments of a path. Returns whether it has any. */
  markUnsafe(ends: Int32Array): boolean {
    let isTroubled = false;
    for (let n = 0, from = this.first; n < ends.length; from = ends[n++]) {
      if (ends[n] === from + 1 || this.isSafe(from, ends[n])) continue;
      this.isTroubledEdge.fill(1, from - this.first, ends[n] - this.first);
      isTroubled = true;
    }
    return isTroubled;
  }

  private isSafe(from: number, to: number): boolean {
    const key = (to - from) * this.isTroubledEdge.length + (from - this.first);
    const verdict = this.verdicts.get(key) ?? this.test(from, to);
    this.verdicts.set(key, verdict);
    return verdict;
  }

  shortcutTest(): ShortcutTest {
    const { first, isTroubledEdge } = this;
    const troubledBefore = new Int32Array(isTroubledEdge.length + 1);
    for (let i = 0; i < isTroubledEdge.length; i++) troubledBefore[i + 1] = troubledBefore[i] + isTroubledEdge[i];
    return (from, to) => troubledBefore[to - first] === troubledBefore[from - first] || this.isSafe(from, to);
  }
}
