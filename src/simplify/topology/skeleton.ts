import { farthestVertex } from '../../geometry/chains.ts';
import { IntList } from '../../geometry/lists.ts';
import { anyShortcut, type Method, type ShortcutTest } from '../method.ts';
import type { Guard, Segment, Surroundings } from '../strategy.ts';

/** Searching all of a longer chain again, for each place where it is not safe, would cost too much. */
const LONG_CHAIN = 4096;
const WINDOW_SEGMENTS = 2;

/** The kept vertices, at their places in the source. It only ever grows, and its guard accepts every segment. */
export class Skeleton {
  readonly surroundings: Surroundings;
  readonly guard: Guard;
  /** By arc vertex. An arc's first vertex is not marked. */
  readonly isKept: Uint8Array;
  private readonly method: Method;
  private readonly kept = new IntList();

  constructor(surroundings: Surroundings, method: Method, guard: Guard) {
    this.surroundings = surroundings;
    this.method = method;
    this.guard = guard;
    this.isKept = new Uint8Array(surroundings.arcs.xy.length / 2);
  }

  /**
   * Nearly all shortcuts are safe, so the method first runs unhindered and only its result is tested. Where that
   * fails it runs again, and asks about each shortcut in the troubled stretches. An optimal method stays optimal: its
   * result is safe, and the best of a set that holds every safe one. Only a very long chain is mended piecemeal.
   */
  simplify(first: number, last: number, placed?: Float64Array): void {
    const { guard, kept, method } = this;
    const { arcs, tolerance } = this.surroundings;
    let trouble: Trouble | undefined;
    for (let isSafe = false; !isSafe; ) {
      kept.length = 0;
      method(arcs.xy, first, last, tolerance, trouble?.shortcutTest() ?? anyShortcut, kept, placed);
      if (!placed && last - first > LONG_CHAIN && kept.length > 4 * WINDOW_SEGMENTS) {
        this.mendLocally([first, ...kept.view()]);
        return;
      }
      isSafe = true;
      for (let n = 0, from = first; n < kept.length; from = kept.data[n++]) {
        const to = kept.data[n];
        if (to === from + 1 || (trouble ? trouble.isSafe(from, to) : guard.isSafe(from, to))) continue;
        trouble ??= new Trouble(guard, first, last);
        trouble.mark(from, to);
        isSafe = false;
      }
    }
    for (let n = 0; n < kept.length; n++) this.isKept[kept.data[n]] = 1;
  }

  /** Keeps a path's safe segments, and simplifies the others again with a few on either side. */
  private mendLocally(path: number[]): void {
    const end = path.length - 1;
    const isUnsafe = (n: number): boolean => path[n + 1] > path[n] + 1 && !this.guard.isSafe(path[n], path[n + 1]);
    for (let n = 0, settled = 0; settled < end; n++) {
      if (n < end && !isUnsafe(n)) continue;
      const from = n < end ? Math.max(settled, n - WINDOW_SEGMENTS) : end;
      for (; settled < from; settled++) this.isKept[path[settled + 1]] = 1;
      if (n === end) break;
      settled = Math.min(end, n + 1 + WINDOW_SEGMENTS);
      this.simplify(path[from], path[settled]);
      n = settled - 1;
    }
  }

  /** Keeps the vertex that is farthest from the segment, if it skips any, and simplifies both halves again. */
  split({ from, to }: Segment): void {
    if (to === from + 1) return;
    const farthest = farthestVertex(this.surroundings.arcs.xy, from, to);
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

  mark(from: number, to: number): void {
    this.isTroubledEdge.fill(1, from - this.first, to - this.first);
  }

  isSafe(from: number, to: number): boolean {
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
