import type { IntList } from '../../geometry/lists.ts';
import type { ShortcutTest } from '../method.ts';

/** How many vertices of each greedy segment may end a segment of the result. */
const SAMPLES_PER_SEGMENT = 12;

/** How many samples a segment of the result may span. */
const LONGEST_SPAN = 3 * SAMPLES_PER_SEGMENT;

/**
 * Few segments for any test, on a chain too dense for an exact search. A greedy pass finds a first answer, and the
 * result is the shortest path through samples of its segments. Every shortcut is tested on the whole chain, so no
 * bound is weakened; only the count may be above the least. O(n log n), if `fits` is linear in the vertices skipped.
 */
export function sampledSearch(first: number, last: number, fits: ShortcutTest, kept: IntList): void {
  const joins: ShortcutTest = (from, to) => to === from + 1 || fits(from, to);
  const samples = [first];
  for (let from = first, to: number; from < last; from = to) {
    to = greedyEnd(from, last, joins);
    const count = Math.min(SAMPLES_PER_SEGMENT, to - from);
    for (let n = 1; n <= count; n++) samples.push(from + Math.floor(((to - from) * n) / count));
  }

  // Breadth first. The greedy segments are among the shortcuts, so the last sample is reached.
  const end = samples.length - 1;
  const parents = new Int32Array(samples.length).fill(-1);
  const queue = [0];
  for (let n = 0; parents[end] < 0; n++) {
    const from = queue[n];
    for (let to = Math.min(end, from + LONGEST_SPAN); to > from; to--) {
      if (parents[to] >= 0 || !joins(samples[from], samples[to])) continue;
      parents[to] = from;
      queue.push(to);
    }
  }
  const path: number[] = [];
  for (let sample = end; sample > 0; sample = parents[sample]) path.push(samples[sample]);
  for (const vertex of path.reverse()) kept.push(vertex);
}

/** A vertex that `from` joins while it does not join the next, by doubling and then halving the stride. */
function greedyEnd(from: number, last: number, joins: ShortcutTest): number {
  let good = from + 1;
  let bad = last + 1;
  while (good + 1 < bad) {
    const tried = bad > last ? Math.min(last, 2 * good - from) : (good + bad) >> 1;
    if (joins(from, tried)) good = tried;
    else bad = tried;
  }
  return good;
}
