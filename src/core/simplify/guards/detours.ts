import { chordsCross } from '../../base/chains.ts';
import { IntList } from '../../base/lists.ts';
import { PointGrid } from '../../base/point-grid.ts';
import type { Method } from '../methods/method.ts';
import type { KeptVertices } from './kept-vertices.ts';
import { Obstacles } from './obstacles.ts';
import { type IndexedSegment, SegmentIndex } from './segment-index.ts';
import type { ArcsToSimplify, Guard, Segment, Strategy } from './strategy.ts';
import { reachOf, sweeps } from './sweep.ts';

/**
 * Estkowski and Mitchell (2001), sections 3 and 4: simplify with regard only for the junctions and the point features,
 * then replace each segment that crosses another by the shortest detour round it, until none does.
 *
 *        ○──○──○                  •
 *       ╱   •   ╲               ╱ • ╲        The segment to replace is the one that crosses the other's chain
 *      •───╱─╲───•      →      • ╱ ╲ •       an odd number of times, and so sweeps over one of the other's ends.
 *         •   •                 •   •
 *
 * A segment that sweeps over a kept vertex and crosses nothing gets a detour too. The paper leaves it, though it can
 * turn a ring inside out. Vertices are only added, so this ends: at worst after O(n) rounds, in practice after a few.
 */
export const detours: Strategy = {
  guardOf,
  menderOf(kept, method) {
    const untangler = new Untangler(kept, method);
    return (stretches) => untangler.mend(stretches);
  },
};

/** The paper's extension: no shortcut may sweep over a point feature or the end of a chain. */
function guardOf(task: ArcsToSimplify): Guard {
  const { arcs, drawnArcs } = task;
  const { xy, arcStart } = arcs;
  const obstacles = new Obstacles(task);
  const ends = new IntList();
  for (const arc of drawnArcs) ends.pushPair(arcStart[arc], arcStart[arc + 1] - 1);
  const grid = PointGrid.among(xy, ends.view());
  return {
    isSafe(from, to) {
      const reach = reachOf(xy, from, to);
      const near = grid.near(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], reach);
      for (let n = 0; n < near.length; n++) if (sweeps(task, from, to, reach, near.data[n])) return false;
      return !obstacles.sweepsPoint(from, to, reach);
    },
  };
}

/** What a segment has to go round. */
interface Conflict {
  other: Segment;
  isCrossing: boolean;
}

class Untangler {
  private readonly kept: KeptVertices;
  private readonly method: Method;
  private readonly index: SegmentIndex;
  private readonly path = new IntList();
  /** The segments that have not been compared with their neighbours yet. */
  private unchecked: IndexedSegment[];

  constructor(kept: KeptVertices, method: Method) {
    this.kept = kept;
    this.method = method;
    this.index = new SegmentIndex(kept);
    this.unchecked = this.index.all();
  }

  mend(stretches: Segment[]): Segment[] {
    const { index } = this;
    let replaced: Segment[] = [];
    this.unchecked = this.unchecked.concat(index.update(stretches));
    while (this.unchecked.length > 0) {
      const round: Segment[] = [];
      for (const [segment, conflict] of this.findConflicts()) {
        // Whatever took the place of either is checked in the next round.
        if (index.isCurrent(segment) && index.isCurrent(conflict.other)) round.push(...this.resolve(segment, conflict));
      }
      this.unchecked = index.update(round);
      replaced = replaced.concat(round);
    }
    return replaced;
  }

  /** One conflict for each segment that is at fault, and a crossing if it has one. */
  private findConflicts(): Map<Segment, Conflict> {
    const { xy } = this.kept.task.arcs;
    const conflicts = new Map<Segment, Conflict>();
    const check = (segment: IndexedSegment, other: Segment): void => {
      if (!this.sweepsEndOf(other, segment.from, segment.to, segment.reach)) return;
      if (conflicts.get(segment)?.isCrossing) return;
      conflicts.set(segment, { other, isCrossing: chordsCross(xy, segment.from, segment.to, other.from, other.to) });
    };
    for (const segment of this.unchecked) {
      this.index.forEachNear(segment, 0, (other) => {
        check(segment, other);
        check(other, segment);
      });
    }
    return conflicts;
  }

  /** Searches the segment's detour graph, or splits both segments if it has no path. Returns those it replaced. */
  private resolve(segment: Segment, { other, isCrossing }: Conflict): Segment[] {
    const { kept, path } = this;
    const { arcs, tolerance } = kept.task;
    const { xy } = arcs;
    const crosses = (from: number, to: number): boolean =>
      isCrossing && chordsCross(xy, from, to, other.from, other.to);
    const isInGraph = (from: number, to: number): boolean =>
      !crosses(from, to) && !this.sweepsEndOf(other, from, to, reachOf(xy, from, to)) && kept.guard.isSafe(from, to);
    path.length = 0;
    this.method(xy, segment.from, segment.to, tolerance, isInGraph, path);

    // A method may always follow the source, whose edges can cross the other segment as well.
    const detour = path.view();
    if (detour.some((to, n) => crosses(n === 0 ? segment.from : detour[n - 1], to))) {
      // The paper splits at random. The farthest vertex gives the same tiles every time.
      kept.split(segment);
      kept.split(other);
      return [segment, other];
    }
    for (const vertex of detour) kept.isKept[vertex] = 1;
    return [segment];
  }

  private sweepsEndOf(other: Segment, from: number, to: number, reach: number): boolean {
    const { task } = this.kept;
    return sweeps(task, from, to, reach, other.from) || sweeps(task, from, to, reach, other.to);
  }
}
