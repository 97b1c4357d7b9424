import type { IntList } from '../../base/lists.ts';
import type { ShortcutTest } from './method.ts';
import { Wedge } from './wedge.ts';

/** How many vertices an exact search may look at by the time it has reached so many. Steps repeat; times do not. */
export function searchBudget(reached: number): number {
  return 2 ** 23 + 256 * reached;
}

/** Appends the path that ends at the chain's last vertex. `parents` numbers the vertices from 0. */
export function appendPath(parents: ArrayLike<number>, first: number, kept: IntList): void {
  const start = kept.length;
  for (let vertex = parents.length - 1; vertex > 0; vertex = parents[vertex]) kept.push(first + vertex);
  kept.data.subarray(start, kept.length).reverse();
}

export interface Criterion {
  /** `fits` refuses every shortcut that passes farther than this from a vertex that it skips. */
  reach: number;
  /** Has the last word, and may take time in proportion to the vertices skipped. */
  fits: ShortcutTest;
  /** Sifts all the shortcuts that end at `to` and start at `oldest` or later, in constant time for each. */
  sieve?: (oldest: number, to: number) => (from: number) => boolean;
}

/**
 * The fewest segments that meet a criterion. Returns false, with nothing appended, if the budget runs out.
 *
 * A shortest path in Imai and Iri's graph, built as Chan and Chin do (de Berg et al., section 2): a segment is within
 * reach of a vertex just if both its half-lines are, and a wedge at each end decides that in constant time. The wedges
 * of all starts advance together, so the graph is never stored: O(n²) time and O(n) space. `fits` is asked about the
 * best way to each vertex, and about the next best only when it refuses.
 */
export function exactSearch(
  xy: Float64Array,
  first: number,
  last: number,
  { reach, fits, sieve }: Criterion,
  kept: IntList,
): boolean {
  const starts = new Starts(xy, first, reach);
  const parents = [0];
  const depths = [0];
  let steps = 0;

  for (let to = 1; to <= last - first; to++) {
    const candidates = starts.advanceTo(to).filter((from) => depths[from] < depths[to - 1]);
    steps += to - starts.oldest;
    let parent = to - 1;
    const passes = candidates.length > 0 ? sieve?.(first + candidates[0], first + to) : undefined;
    // Nearly in order already, which the engine's sort takes in linear time.
    for (const from of candidates.sort((a, b) => depths[a] - depths[b])) {
      if (passes && !passes(first + from)) continue;
      steps += to - from;
      if (steps > searchBudget(to)) return false;
      if (!fits(first + from, first + to)) continue;
      parent = from;
      break;
    }
    if (steps > searchBudget(to)) return false;
    parents.push(parent);
    depths.push(depths[parent] + 1);
  }
  appendPath(parents, first, kept);
  return true;
}

/** The vertices that may still start a shortcut, each with its forward wedge. They are numbered from 0. */
class Starts {
  oldest = 0;
  private readonly xy: Float64Array;
  private readonly first: number;
  private readonly reach: number;
  private readonly forward: Wedge[] = [];
  private readonly backward = new Wedge();

  constructor(xy: Float64Array, first: number, reach: number) {
    this.xy = xy;
    this.first = first;
    this.reach = reach;
  }

  /** Takes the next vertex. Returns, in order, the starts whose segment to it is within reach of all in between. */
  advanceTo(to: number): number[] {
    const { xy, first, reach, forward, backward } = this;
    forward.push(new Wedge());
    while (forward[this.oldest].isEmpty) this.oldest++;
    backward.reset();
    const found: number[] = [];
    for (let from = to - 1; from >= this.oldest; from--) {
      const dx = xy[2 * (first + to)] - xy[2 * (first + from)];
      const dy = xy[2 * (first + to) + 1] - xy[2 * (first + from) + 1];
      if (forward[from].contains(dx, dy) && backward.contains(-dx, -dy)) found.push(from);
      forward[from].narrow(dx, dy, reach);
      backward.narrow(-dx, -dy, reach);
    }
    return found.reverse();
  }
}
