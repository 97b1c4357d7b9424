import { IntList } from '../../base/lists.ts';
import { anyShortcut, type ShortcutTest } from './method.ts';
import { sleeveMethod } from './sleeve.ts';

/** How many vertices of each greedy segment may end a segment of the result. */
const SAMPLES_PER_SEGMENT = 12;

/** How many samples a segment of the result may span, unless it is one of a first answer. */
const LONGEST_SPAN = 3 * SAMPLES_PER_SEGMENT;

const wideSleeve = sleeveMethod('sleeve-wide');

/**
 * Few segments for any test, on a chain too dense for an exact search. Two greedy passes give first answers: one by
 * `fits`, and one by the wide sleeve at `reach`, which finds the rare vertices that end a long segment. The result is
 * the shortest path through their vertices and samples between them.
 *
 * Every shortcut is tested on the whole chain, so no bound is weakened; only the count may be above the least.
 * O(n log n), if `fits` is linear in the vertices skipped.
 */
export function sampledSearch(
  xy: Float64Array,
  first: number,
  last: number,
  reach: number,
  fits: ShortcutTest,
  kept: IntList,
): void {
  const joins: ShortcutTest = (from, to) => to === from + 1 || fits(from, to);
  const greedy = [first];
  while (greedy[greedy.length - 1] < last) greedy.push(greedyEnd(greedy[greedy.length - 1], last, joins));
  const sleeved = new IntList();
  sleeved.push(first);
  wideSleeve(xy, first, last, { chord: reach, pitch: 2 * reach }, anyShortcut, sleeved);

  const samples = Int32Array.from(new Set([...samplesOf(greedy), ...sleeved.view()])).sort();
  const answers = [greedy, sleeved.view()].map((path) => successorsAmong(samples, path));
  for (const vertex of shortestThrough(samples, answers, joins)) kept.push(vertex);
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

function* samplesOf(path: number[]): Generator<number> {
  for (let n = 1; n < path.length; n++) {
    const edges = path[n] - path[n - 1];
    const count = Math.min(SAMPLES_PER_SEGMENT, edges);
    for (let k = 1; k <= count; k++) yield path[n - 1] + Math.floor((edges * k) / count);
  }
}

/** For each sample on the path, the sample that follows it there. For the others, 0. */
function successorsAmong(samples: Int32Array, path: ArrayLike<number>): Int32Array {
  const successors = new Int32Array(samples.length);
  for (let to = 1, from = 0, n = 1; to < samples.length; to++) {
    if (samples[to] !== path[n]) continue;
    successors[from] = to;
    from = to;
    n++;
  }
  return successors;
}

/** Breadth first. The greedy segments are among the shortcuts, so the last sample is reached. */
function shortestThrough(samples: Int32Array, answers: Int32Array[], joins: ShortcutTest): number[] {
  const end = samples.length - 1;
  const parents = new Int32Array(samples.length).fill(-1);
  const queue = [0];
  const tryShortcut = (from: number, to: number): void => {
    if (to <= from || parents[to] >= 0 || !joins(samples[from], samples[to])) return;
    parents[to] = from;
    queue.push(to);
  };
  for (let n = 0; parents[end] < 0; n++) {
    const from = queue[n];
    for (const successors of answers) tryShortcut(from, successors[from]);
    for (let to = Math.min(end, from + LONGEST_SPAN); to > from; to--) tryShortcut(from, to);
  }
  const path: number[] = [];
  for (let sample = end; sample > 0; sample = parents[sample]) path.push(samples[sample]);
  return path.reverse();
}
