import { nearestBeyond } from './monotonicity-tree.ts';
import { stripEnds } from './sliding-hull.ts';
import type { AxisView } from './upper-hull.ts';

/** Above every vertex number. */
const REMOVED = 2 ** 31 - 1;

/**
 * The shortcuts whose zone runs one way along one axis (Buzer, Property 9). That from i to j is one just if
 * j ≤ `farthest[i]`, so that the chain fits a strip and stays clear of the border behind i, and `blocker[j]` < i, so
 * that it stays clear of the border ahead of j.
 *
 * The targets lie in a priority search tree: in order of number, with the least blocker of each subtree at its root.
 */
export class Guide {
  private readonly farthest: Int32Array;
  private readonly blocker: Int32Array;
  private readonly firstLeaf: number;
  private readonly tree: Int32Array;

  constructor(along: Float64Array, stripEnd: Int32Array, pitch: number, heading: 1 | -1) {
    this.farthest = nearestBeyond(along, pitch / 2, heading, 1);
    for (let i = 0; i < along.length; i++) this.farthest[i] = Math.min(stripEnd[i], this.farthest[i] - 1);
    this.blocker = nearestBeyond(along, pitch / 2, heading > 0 ? -1 : 1, -1);
    this.firstLeaf = 1 << (32 - Math.clz32(along.length - 1));
    const tree = new Int32Array(2 * this.firstLeaf).fill(REMOVED);
    tree.set(this.blocker, this.firstLeaf);
    for (let node = this.firstLeaf - 1; node > 0; node--) tree[node] = Math.min(tree[2 * node], tree[2 * node + 1]);
    this.tree = tree;
  }

  /** Whether this is one of the guide's shortcuts, removed or not. */
  joins(from: number, to: number): boolean {
    return to <= this.farthest[from] && this.blocker[to] < from;
  }

  /** The last target before `before` that `from` has a shortcut to, or `from` if there is none. O(log n). */
  lastTarget(from: number, before: number): number {
    const { tree, firstLeaf } = this;
    const limit = Math.min(this.farthest[from], before - 1);
    if (limit <= from) return from;
    let node = firstLeaf + limit;
    for (let firstNode = firstLeaf + from; tree[node] >= from; node--) {
      for (; node % 2 === 0; node >>= 1) firstNode >>= 1;
      if (node <= firstNode) return from;
    }
    while (node < firstLeaf) node = tree[2 * node + 1] < from ? 2 * node + 1 : 2 * node;
    return Math.max(from, node - firstLeaf);
  }

  remove(target: number): void {
    const { tree } = this;
    let node = this.firstLeaf + target;
    tree[node] = REMOVED;
    for (; node > 1; node >>= 1) {
      const least = Math.min(tree[node], tree[node ^ 1]);
      if (tree[node >> 1] === least) return;
      tree[node >> 1] = least;
    }
  }
}

/** The chain along x, then along y. Its vertices are numbered from 0. */
export function axisViews(xy: Float64Array, first: number, last: number): [AxisView, AxisView] {
  const xs = new Float64Array(last - first + 1);
  const ys = new Float64Array(xs.length);
  for (let i = 0; i < xs.length; i++) {
    xs[i] = xy[2 * (first + i)];
    ys[i] = xy[2 * (first + i) + 1];
  }
  return [
    { along: xs, across: ys },
    { along: ys, across: xs },
  ];
}

/** The four guides of a chain, which between them know every shortcut that meets the digital-zone criterion. */
export function guidesOf(xy: Float64Array, first: number, last: number, pitch: number): Guide[] {
  const guides: Guide[] = [];
  for (const view of axisViews(xy, first, last)) {
    const ends = stripEnds(view, pitch);
    guides.push(new Guide(view.along, ends, pitch, 1), new Guide(view.along, ends, pitch, -1));
  }
  return guides;
}
