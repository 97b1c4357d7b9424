import { type AxisView, type Slope, UpperHull } from './upper-hull.ts';

/**
 * The convex hull of a window that slides along a chain (Buzer, section 5.2). It is two hulls: the newer vertices are
 * added to one, and the older were added to the other from last to first, so that undoing drops the oldest.
 *
 *      first        middle          end
 *        ○──○──○──○──│──○──○──○──○──│
 *        ← older        newer →
 */
export class SlidingHull {
  /** The window is the vertices from `first` up to `end`. */
  first = 0;
  end = 0;
  /** After `fitsStrip` has said yes, the slope of such a strip. The next search starts from it. */
  readonly slope: Slope = { rise: 0, run: 1 };
  private middle = 0;
  private readonly view: AxisView;
  private readonly olderTop: UpperHull;
  private readonly olderBottom: UpperHull;
  private readonly newerTop: UpperHull;
  private readonly newerBottom: UpperHull;

  constructor(view: AxisView) {
    this.view = view;
    this.olderTop = new UpperHull(view, 1);
    this.olderBottom = new UpperHull(view, -1);
    this.newerTop = new UpperHull(view, 1);
    this.newerBottom = new UpperHull(view, -1);
  }

  takeNext(): void {
    this.newerTop.add(this.end);
    this.newerBottom.add(this.end++);
  }

  dropFirst(): void {
    if (this.first === this.middle) {
      for (let vertex = this.end - 1; vertex >= this.first; vertex--) {
        this.olderTop.add(vertex);
        this.olderBottom.add(vertex);
      }
      this.newerTop.clear();
      this.newerBottom.clear();
      this.middle = this.end;
    }
    this.olderTop.undo();
    this.olderBottom.undo();
    this.first++;
  }

  /**
   * Whether a strip of slope −1 to 1 and of this height holds the window (section 5.1). The height needed is convex in
   * the slope, so Newton's method finds out: turn the strip just enough for the two vertices that stick out most, and
   * give up on having to turn back. Each turn at least halves the excess or its gradient.
   */
  fitsStrip(height: number): boolean {
    const { slope } = this;
    const { along, across } = this.view;
    for (let lastTurn = 0; ; ) {
      const top = this.touched(this.olderTop, this.newerTop, 1);
      const bottom = this.touched(this.olderBottom, this.newerBottom, -1);
      const run = along[top] - along[bottom];
      const rise = across[top] - across[bottom] - height;
      if (rise * slope.run <= run * slope.rise) return true;
      const turn = Math.sign(run);
      if (turn === 0 || turn === -lastTurn || rise > Math.abs(run)) return false;
      slope.rise = turn * rise;
      slope.run = turn * run;
      lastTurn = turn;
    }
  }

  private touched(older: UpperHull, newer: UpperHull, sign: 1 | -1): number {
    const { slope } = this;
    if (older.size === 0) return newer.touchedBy(slope);
    if (newer.size === 0) return older.touchedBy(slope);
    const { along, across } = this.view;
    const a = older.touchedBy(slope);
    const b = newer.touchedBy(slope);
    return sign * ((across[b] - across[a]) * slope.run - (along[b] - along[a]) * slope.rise) > 0 ? b : a;
  }
}

/** Buzer's Ω: for each vertex, the last one up to which the chain from it fits a strip of this height. */
export function stripEnds(view: AxisView, height: number): Int32Array {
  const count = view.along.length;
  const ends = new Int32Array(count).fill(count - 1);
  const hull = new SlidingHull(view);
  while (hull.end < count) {
    hull.takeNext();
    while (!hull.fitsStrip(height)) {
      ends[hull.first] = hull.end - 2;
      hull.dropFirst();
    }
  }
  return ends;
}
