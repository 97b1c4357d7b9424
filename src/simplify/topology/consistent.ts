import { anyShortcut, type ShortcutTest } from '../method.ts';
import type { Obstacles } from '../obstacles.ts';
import type { Strategy } from '../strategy.ts';

/**
 * Takes only shortcuts that sweep over no obstacle. Nearly all are safe, so the method first runs unhindered and only
 * its result is tested. Where that fails it runs again, and asks about each shortcut in the troubled stretches.
 * An optimal method stays optimal: its result is safe, and the best of a set that holds every safe one.
 */
export const consistent: Strategy =
  (method, { xy, tolerance, obstacles }) =>
  (first, last, kept) => {
    const start = kept.length;
    let trouble: Trouble | undefined;
    for (let isSafe = false; !isSafe; ) {
      kept.length = start;
      method(xy, first, last, tolerance, trouble?.shortcutTest() ?? anyShortcut, kept);
      isSafe = true;
      for (let n = start, from = first; n < kept.length; from = kept.data[n++]) {
        const to = kept.data[n];
        if (to === from + 1 || (trouble ?? obstacles).isSafe(from, to)) continue;
        trouble ??= new Trouble(obstacles, first, last);
        trouble.mark(from, to);
        isSafe = false;
      }
    }
  };

/** The stretches of one chain in which a shortcut has failed, and the verdicts so far. */
class Trouble {
  private readonly obstacles: Obstacles;
  private readonly first: number;
  private readonly isTroubledEdge: Uint8Array;
  private readonly verdicts = new Map<number, boolean>();

  constructor(obstacles: Obstacles, first: number, last: number) {
    this.obstacles = obstacles;
    this.first = first;
    this.isTroubledEdge = new Uint8Array(last - first);
  }

  mark(from: number, to: number): void {
    this.isTroubledEdge.fill(1, from - this.first, to - this.first);
  }

  isSafe(from: number, to: number): boolean {
    const key = (to - from) * this.isTroubledEdge.length + (from - this.first);
    const verdict = this.verdicts.get(key) ?? this.obstacles.isSafe(from, to);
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
