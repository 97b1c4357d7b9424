import type { PointGrid } from '../../base/point-grid.ts';
import type { ShortcutTest } from '../methods/method.ts';
import { Obstacles } from './obstacles.ts';
import type { ArcsToSimplify, Guard, Strategy } from './strategy.ts';
import { consistentShortcuts } from './tangent-splitters.ts';

/** Rough borders seldom get this many from one vertex, and their monotone pieces are too short to gain. */
const REFUSALS_BEFORE_ALL_AT_ONCE = 8;
const UNKNOWN: Uint8Array = new Uint8Array(0);

/** De Berg, van Kreveld and Schirra (1995): takes only shortcuts that sweep over no source vertex and no point. */
export const consistent: Strategy = { guardOf: (task) => new SourceGuard(task) };

class SourceGuard extends Obstacles implements Guard {
  private readonly source: { xy: Float64Array; grid: PointGrid };

  constructor(task: ArcsToSimplify) {
    super(task);
    this.source = { xy: task.arcs.xy, grid: task.index.vertices };
  }

  /**
   * A search takes one shortcut to each vertex, but between close borders it is refused a quadratic number of them.
   * So a vertex that is refused again and again has its shortcuts found all at once, and they settle the refusals.
   * Those that pass are still tested singly, which takes in the point features.
   */
  searchTest(last: number): ShortcutTest {
    const { xy, grid } = this.source;
    let start = -1;
    let horizon = -1;
    let refusals = 0;
    let isConsistent = UNKNOWN;
    return (from, to) => {
      if (from !== start) {
        start = horizon = from;
        refusals = 0;
        isConsistent = UNKNOWN;
      }
      if (refusals >= REFUSALS_BEFORE_ALL_AT_ONCE && to > horizon) {
        horizon = Math.min(last, 2 * to - from);
        isConsistent = consistentShortcuts(xy, grid, from, horizon);
        if (from + isConsistent.length <= horizon) horizon = last;
      }
      if (to - from < isConsistent.length && !isConsistent[to - from]) return false;
      const isSafe = this.isSafe(from, to);
      if (!isSafe) refusals++;
      return isSafe;
    };
  }
}
