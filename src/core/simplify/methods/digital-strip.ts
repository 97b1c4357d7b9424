import { appendPath, searchBudget } from './exact-search.ts';
import { anyShortcut, type Method, type ShortcutTest } from './method.ts';
import { sampledSearch } from './sampled-search.ts';
import { type Guide, guidesOf } from './strip/guide.ts';

/**
 * Buzer (2008): the fewest segments under the digital-zone criterion alone, in O(n log n). It reads only the pitch,
 * and a chord may be up to √10 / 2 pitches from its chain.
 *
 * `allows` is outside that cost, since it must be asked shortcut by shortcut. Where that outruns the budget, the
 * sampled search takes over.
 */
export const digitalStrip: Method = (xy, first, last, { pitch }, allows, kept) => {
  if (last === first + 1) {
    kept.push(last);
    return;
  }
  const guides = guidesOf(xy, first, last, pitch);
  const parents = guidedSearch(guides, first, last, allows);
  if (parents) {
    appendPath(parents, first, kept);
    return;
  }
  const hasZone: ShortcutTest = (from, to) => guides.some((guide) => guide.joins(from - first, to - first));
  sampledSearch(xy, first, last, pitch / 2, (from, to) => hasZone(from, to) && allows(from, to), kept);
};

/**
 * A breadth-first search that never lists the shortcuts (section 7): the guides name only vertices not yet reached.
 * Returns each vertex's parent, or nothing if the budget runs out.
 */
function guidedSearch(guides: Guide[], first: number, last: number, allows: ShortcutTest): Int32Array | undefined {
  const end = last - first;
  const parents = new Int32Array(end + 1).fill(-1);
  const refusedFrom = new Int32Array(end + 1).fill(-1);
  const queue = [0];
  let steps = 0;
  const reach = (from: number, to: number): void => {
    parents[to] = from;
    queue.push(to);
    for (const guide of guides) guide.remove(to);
  };

  for (const from of queue) {
    for (const guide of guides) {
      for (let to = guide.lastTarget(from, end + 1); to > from + 1; to = guide.lastTarget(from, to)) {
        if (refusedFrom[to] === from) continue;
        if (allows !== anyShortcut) steps += to - from;
        if (steps > searchBudget(queue.length)) return undefined;
        if (allows(first + from, first + to)) reach(from, to);
        else refusedFrom[to] = from;
        if (parents[end] >= 0) return parents;
      }
    }
    if (parents[from + 1] < 0) reach(from, from + 1);
    if (parents[end] >= 0) break;
  }
  return parents;
}
