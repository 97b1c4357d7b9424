import { CELL_RADIUS } from '../../base/cells.ts';
import { distanceToChord } from '../../base/chains.ts';
import { isSamePlace, side } from '../../base/predicates.ts';
import type { KeptVertices } from './kept-vertices.ts';
import { type IndexedSegment, SegmentIndex } from './segment-index.ts';
import type { Mender, Segment } from './strategy.ts';

export interface MoveRules {
  /** Splits kept segments, and keeps their topology. */
  split: Mender;
  /** Whether a segment, where it is now drawn, is too far from its chain. */
  strays(segment: Segment): boolean;
  keepsTopology: boolean;
}

/**
 * Lets a method move vertices without changing the topology of the kept segments.
 *
 * Think of every vertex as sliding from its source to its new place. The topology holds if none can touch a segment
 * on the way, whichever of the others slide too. Where one could, it is pinned to its source, which spoils no other
 * verdict. A segment that a pin takes too far from its chain is split. Pins and vertices are only added, so this ends.
 */
export class Moves {
  private readonly kept: KeptVertices;
  private readonly source: Float64Array;
  private readonly placed: Float64Array;
  private readonly rules: MoveRules;
  private readonly index: SegmentIndex;
  private readonly longestShift: number;
  /** The segments that are new, or had an end pinned, since their error was last measured. */
  private readonly unmeasured = new Set<Segment>();

  constructor(kept: KeptVertices, placed: Float64Array, rules: MoveRules) {
    this.kept = kept;
    this.source = kept.task.arcs.xy;
    this.placed = placed;
    this.rules = rules;
    this.index = new SegmentIndex(kept);
    const segments = this.index.all();
    this.longestShift = segments.reduce((most, segment) => Math.max(most, this.shiftOf(segment)), 0);
    this.settle(segments);
  }

  /** Pins the ends of these segments and splits them. Returns every stretch that changed. */
  refine(coarse: Segment[]): Segment[] {
    for (const segment of coarse) this.pinEnds(segment);
    const replaced = this.rules.split(coarse);
    return replaced.concat(this.settle(this.index.update(replaced)));
  }

  private settle(added: IndexedSegment[]): Segment[] {
    const { index, rules, unmeasured } = this;
    let changed: Segment[] = [];
    for (let unchecked = added; unchecked.length + unmeasured.size > 0; ) {
      for (const segment of unchecked) {
        unmeasured.add(segment);
        if (rules.keepsTopology) this.keepClear(segment);
      }
      const measured = [...unmeasured];
      unmeasured.clear();
      const coarse = measured.filter((segment) => index.isCurrent(segment) && rules.strays(segment));
      for (const segment of coarse) if (segment.to === segment.from + 1) this.pinEnds(segment);
      const replaced = rules.split(coarse);
      unchecked = index.update(replaced);
      changed = changed.concat(measured, replaced);
    }
    return changed;
  }

  private keepClear(segment: IndexedSegment): void {
    if (this.mayMeetPoint(segment)) this.pinEnds(segment);
    this.index.forEachNear(segment, this.shiftOf(segment) + this.longestShift, (other) => {
      this.keepApart(segment, other.from);
      this.keepApart(segment, other.to);
      this.keepApart(other, segment.from);
      this.keepApart(other, segment.to);
    });
  }

  private keepApart(segment: Segment, vertex: number): void {
    if (!this.mayTouch(segment, vertex)) return;
    this.pin(vertex);
    if (this.mayTouch(segment, vertex)) this.pinEnds(segment);
  }

  private mayTouch(segment: Segment, vertex: number): boolean {
    const { source, placed } = this;
    const { from, to } = segment;
    const shift = this.shiftOf(segment) + distanceBetween(source, placed, vertex);
    // A unit more, for the error of the arithmetic.
    if (shift === 0 || distanceToChord(source, from, to, vertex) > shift + 1) return false;
    if (isSamePlace(source, vertex, from) || isSamePlace(source, vertex, to)) return false;
    // The side is linear in each of the three vertices, so it holds on the way if it holds at all eight extremes.
    let sum = 0;
    for (let extreme = 0; extreme < 8; extreme++) {
      const a = extreme & 1 ? placed : source;
      const b = extreme & 2 ? placed : source;
      const c = extreme & 4 ? placed : source;
      sum += Math.sign(side(a[2 * from], a[2 * from + 1], b[2 * to], b[2 * to + 1], c[2 * vertex], c[2 * vertex + 1]));
    }
    return Math.abs(sum) < 8;
  }

  private mayMeetPoint(segment: Segment): boolean {
    const { pointCells, stepsPerUnit: scale } = this.kept.task;
    const { source } = this;
    const [a, b] = [2 * segment.from, 2 * segment.to];
    const reach = (this.shiftOf(segment) + 1) * scale + CELL_RADIUS;
    return (
      pointCells.grid.near(source[a] * scale, source[a + 1] * scale, source[b] * scale, source[b + 1] * scale, reach)
        .length > 0
    );
  }

  private shiftOf({ from, to }: Segment): number {
    return Math.max(distanceBetween(this.source, this.placed, from), distanceBetween(this.source, this.placed, to));
  }

  private pinEnds({ from, to }: Segment): void {
    this.pin(from);
    this.pin(to);
  }

  private pin(vertex: number): void {
    if (distanceBetween(this.source, this.placed, vertex) === 0) return;
    this.placed.set(this.source.subarray(2 * vertex, 2 * vertex + 2), 2 * vertex);
    this.unmeasured.add(this.index.over(vertex - 1)).add(this.index.over(vertex));
  }
}

/** How far apart a vertex is in two arrays. */
export function distanceBetween(source: Float64Array, placed: Float64Array, vertex: number): number {
  const dx = placed[2 * vertex] - source[2 * vertex];
  const dy = placed[2 * vertex + 1] - source[2 * vertex + 1];
  return Math.sqrt(dx * dx + dy * dy);
}
