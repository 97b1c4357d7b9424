import { type Arcs, vertexGridOf } from '../arcs/arcs.ts';
import { CELL_RADIUS, passesCell } from '../geometry/cells.ts';
import { chainWinding, chordError } from '../geometry/chains.ts';
import type { HotCells } from '../geometry/hot-cells.ts';
import { IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import type { PointGrid } from '../geometry/point-grid.ts';
import { isBetween, side, windingStep } from '../geometry/predicates.ts';
import { type RunBoxes, widen } from '../geometry/run-boxes.ts';

const LONG_CHAIN = 48;
const MOST_VERDICTS = 1 << 19;

/** Whether a vertex blocks a shortcut does not depend on the zoom, and one zoom asks about many that another did. */
interface Verdicts {
  /** By vertex: the edges of the last short shortcut from it, negated if that was blocked. */
  lastShort: Int8Array;
  /** All long shortcuts. */
  shortcuts: PairTable;
  isBlocked: IntList;
}
const verdictsByArcs = new WeakMap<Arcs, Verdicts>();

/**
 * What a shortcut must not sweep over: the other source vertices, and the point features.
 *
 *        ○───○          De Berg, van Kreveld and Schirra (1995), section 2: if nothing lies between a
 *       ╱  ×  ╲         chain and its chord, the chord crosses no other chain and no other chord. The test
 *      •───────•        looks at the source alone, so arcs can be simplified in any order.
 */
export class Obstacles {
  private readonly xy: Float64Array;
  private readonly vertices: PointGrid;
  private readonly runBoxes: RunBoxes;
  private readonly pointCells: HotCells;
  private readonly stepsPerUnit: number;
  private readonly bounds = new Float64Array(4);
  private readonly verdicts: Verdicts;
  private lastBlocker = -1;

  constructor(arcs: Arcs, runBoxes: RunBoxes, pointCells: HotCells, stepsPerUnit: number) {
    this.verdicts = verdictsByArcs.get(arcs) ?? {
      lastShort: new Int8Array(arcs.xy.length / 2),
      shortcuts: new PairTable(),
      isBlocked: new IntList(),
    };
    verdictsByArcs.set(arcs, this.verdicts);
    this.xy = arcs.xy;
    this.vertices = vertexGridOf(arcs);
    this.runBoxes = runBoxes;
    this.pointCells = pointCells;
    this.stepsPerUnit = stepsPerUnit;
  }

  isSafe(from: number, to: number): boolean {
    if (this.pointCells.xy.length > 0 && this.sweepsPoint(from, to, this.reachOf(from, to))) return false;
    const { lastShort, shortcuts, isBlocked } = this.verdicts;
    const edges = to - from;
    if (edges <= LONG_CHAIN) {
      if (Math.abs(lastShort[from]) !== edges)
        lastShort[from] = this.sweepsVertex(from, to, this.reachOf(from, to)) ? -edges : edges;
      return lastShort[from] > 0;
    }
    if (shortcuts.count >= MOST_VERDICTS) {
      shortcuts.clear(MOST_VERDICTS);
      isBlocked.length = 0;
    }
    const shortcut = shortcuts.number(from, to);
    if (shortcut === isBlocked.length) isBlocked.push(this.isLongBlocked(from, to) ? 1 : 0);
    return !isBlocked.data[shortcut];
  }

  /** A unit more than the chain strays, for the error of the arithmetic. */
  private reachOf(from: number, to: number): number {
    return chordError(this.xy, from, to) + 1;
  }

  private isLongBlocked(from: number, to: number): boolean {
    // What was in the way of one shortcut is mostly in the way of the next.
    if (this.lastBlocker >= 0 && this.blocks(from, to, this.lastBlocker)) return true;
    // Among close borders a long chord has thousands of vertices in reach, and one right beside it settles the matter.
    const reach = this.reachOf(from, to);
    return this.sweepsVertex(from, to, reach / 32) || this.sweepsVertex(from, to, reach);
  }

  private sweepsVertex(from: number, to: number, reach: number): boolean {
    const { xy, vertices } = this;
    const ax = xy[2 * from];
    const ay = xy[2 * from + 1];
    const bx = xy[2 * to];
    const by = xy[2 * to + 1];
    const count = vertices.near(ax, ay, bx, by, reach);
    let isMeasured = false;
    for (let n = 0; n < count; n++) {
      const vertex = vertices.found.data[n];
      if (vertex >= from && vertex <= to) continue;
      const x = xy[2 * vertex];
      const y = xy[2 * vertex + 1];
      if ((x === ax && y === ay) || (x === bx && y === by)) continue;
      if (!isMeasured) this.measureBounds(from, to);
      isMeasured = true;
      if (this.isOutOfBounds(x - ax, y - ay, bx - ax, by - ay) || !this.blocks(from, to, vertex)) continue;
      this.lastBlocker = vertex;
      return true;
    }
    return false;
  }

  /** Whether a vertex that is not of the chain, nor at an end of it, lies on the chord or between the two. */
  private blocks(from: number, to: number, vertex: number): boolean {
    const { xy } = this;
    const [ax, ay, bx, by] = [xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1]];
    const [x, y] = [xy[2 * vertex], xy[2 * vertex + 1]];
    if ((vertex >= from && vertex <= to) || (x === ax && y === ay) || (x === bx && y === by)) return false;
    return this.encloses(from, to, x, y) || (isBetween(ax, ay, bx, by, x, y) && side(ax, ay, bx, by, x, y) === 0);
  }

  /**
   * A point is drawn at its cell's centre, and a border that passes that cell is drawn through it. So the chord must
   * pass the cell just when the chain does, and otherwise leave the centre on the same side.
   */
  sweepsPoint(from: number, to: number, reach: number): boolean {
    const { xy, pointCells, stepsPerUnit } = this;
    const ax = xy[2 * from] * stepsPerUnit;
    const ay = xy[2 * from + 1] * stepsPerUnit;
    const bx = xy[2 * to] * stepsPerUnit;
    const by = xy[2 * to + 1] * stepsPerUnit;
    const count = pointCells.grid.near(ax, ay, bx, by, reach * stepsPerUnit + CELL_RADIUS);
    for (let n = 0; n < count; n++) {
      const x = pointCells.xy[2 * pointCells.grid.found.data[n]];
      const y = pointCells.xy[2 * pointCells.grid.found.data[n] + 1];
      const isOnChord = passesCell(ax, ay, bx, by, x, y);
      if (isOnChord !== this.chainPassesCell(from, to, x, y)) return true;
      if (!isOnChord && this.encloses(from, to, x / stepsPerUnit, y / stepsPerUnit)) return true;
    }
    return false;
  }

  /** Finds the box round the chain that is square to its chord, as reaches along and across the chord. */
  private measureBounds(from: number, to: number): void {
    const { xy, bounds } = this;
    const dx = xy[2 * to] - xy[2 * from];
    const dy = xy[2 * to + 1] - xy[2 * from + 1];
    bounds.fill(0);
    for (let v = from + 1; v <= to; v++) {
      const x = xy[2 * v] - xy[2 * from];
      const y = xy[2 * v + 1] - xy[2 * from + 1];
      widen(bounds, 0, dx * x + dy * y, dx * y - dy * x);
    }
  }

  private isOutOfBounds(x: number, y: number, dx: number, dy: number): boolean {
    const { bounds } = this;
    const slack = Math.abs(dx) + Math.abs(dy);
    const along = dx * x + dy * y;
    const across = dx * y - dy * x;
    return (
      along < bounds[0] - slack || across < bounds[1] - slack || along > bounds[2] + slack || across > bounds[3] + slack
    );
  }

  private encloses(from: number, to: number, x: number, y: number): boolean {
    const { xy } = this;
    const closing = windingStep(xy[2 * to], xy[2 * to + 1], xy[2 * from], xy[2 * from + 1], x, y);
    return chainWinding(xy, this.runBoxes, from, to, x, y) + closing !== 0;
  }

  private chainPassesCell(from: number, to: number, x: number, y: number): boolean {
    const { xy, stepsPerUnit: scale } = this;
    for (let i = from, next: number; i < to; i = next) {
      next = this.runBoxes.next(i, to, (x - 1) / scale, (y - 1) / scale, (x + 1) / scale, (y + 1) / scale);
      if (passesCell(xy[2 * i] * scale, xy[2 * i + 1] * scale, xy[2 * next] * scale, xy[2 * next + 1] * scale, x, y)) {
        return true;
      }
    }
    return false;
  }
}
