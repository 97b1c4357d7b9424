import { cellOf } from '../../base/cells.ts';
import { HotCells } from '../../base/hot-cells.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import type { ForeignBorders } from '../routes/foreign-rounding.ts';
import { type Routes, stopX, stopY } from '../routes/routes.ts';

/** So many uses, or more, keep a cell where it is. */
const SHARED = 2;

/**
 * What is drawn on one sheet: the cells that are in use, and the kept segments. It holds just what a piece also knows of
 * the other pieces, so that all take the same view. Hence a segment that goes no farther than the next cell is only its cells.
 */
export class Occupancy {
  readonly cells: PairTable;
  /** By place among the routes' stops, from `firstPlace` on: its cell's number. */
  private readonly cellByPlace: Int32Array;
  private readonly firstPlace: number;
  /** As ax, ay, bx, by before rounding. A lone cell is a segment of no length. */
  readonly segments = new FloatList();
  /** By segment: the numbers of the cells of its two ends. */
  readonly endCells = new IntList();
  /** By cell: how often a route enters it. */
  private readonly uses = new IntList();
  private readonly isListed = new IntList();

  constructor(routes: Routes, arcs: Int32Array, pointCells: HotCells, foreign: ForeignBorders) {
    this.cells = new PairTable(arcs.reduce((stops, arc) => stops + routes.end[arc] - routes.start[arc] - 1, 0));
    this.firstPlace = arcs.reduce((first, arc) => Math.min(first, routes.start[arc]), routes.stops.length);
    this.cellByPlace = new Int32Array(routes.stops.length - this.firstPlace);
    for (const arc of arcs) this.addRoute(routes, arc);
    this.addPassed(foreign.segments);
    for (const { xy } of [pointCells, foreign.cells]) {
      for (let i = 0; i < xy.length; i += 2) this.addLone(this.use(xy[i], xy[i + 1], SHARED));
    }
  }

  /** The number of the cell of a stop, by its place among the routes' stops. */
  cellAt(place: number): number {
    return this.cellByPlace[place - this.firstPlace];
  }

  /** Whether a stop's cell has just that route, once, and no point. */
  isPrivate(place: number): boolean {
    return this.uses.data[this.cellAt(place)] < SHARED;
  }

  private addRoute(routes: Routes, arc: number): void {
    const { xy, stepsPerUnit: scale } = routes;
    const stopCells = routes.cells();
    const stops = routes.stops.data;
    let [lastCell, from, fromCell] = [-1, -1, -1];
    for (let at = routes.start[arc]; at < routes.end[arc]; at++) {
      const to = stops[at];
      const cell = this.use(stopX(stopCells, to), stopY(stopCells, to), 0);
      if (cell !== lastCell) this.uses.data[cell]++;
      this.cellByPlace[at - this.firstPlace] = lastCell = cell;
      if (to < 0) continue;
      if (from >= 0) {
        this.addSegment(
          xy[2 * from] * scale,
          xy[2 * from + 1] * scale,
          xy[2 * to] * scale,
          xy[2 * to + 1] * scale,
          fromCell,
          cell,
        );
      }
      from = to;
      fromCell = cell;
    }
  }

  /** Adds foreign segments, which are routed through the cells that they pass. */
  private addPassed(segments: Float64Array): void {
    if (segments.length === 0) return;
    const own = new HotCells(this.cells.view().slice());
    const passed = new FloatList();
    for (let i = 0; i < segments.length; i += 4) {
      const [ax, ay, bx, by] = segments.subarray(i, i + 4);
      this.addSegment(
        ax,
        ay,
        bx,
        by,
        this.use(cellOf(ax), cellOf(ay), SHARED),
        this.use(cellOf(bx), cellOf(by), SHARED),
      );
      own.collect(ax, ay, bx, by, passed);
    }
    for (let i = 0; i < passed.length; i += 2) this.use(passed.data[i], passed.data[i + 1], SHARED);
  }

  private addSegment(ax: number, ay: number, bx: number, by: number, fromCell: number, toCell: number): void {
    if (Math.abs(cellOf(bx) - cellOf(ax)) + Math.abs(cellOf(by) - cellOf(ay)) <= 1) {
      this.addLone(fromCell);
      this.addLone(toCell);
      return;
    }
    this.segments.pushPair(ax, ay);
    this.segments.pushPair(bx, by);
    this.endCells.pushPair(fromCell, toCell);
  }

  private addLone(cell: number): void {
    if (this.isListed.data[cell]) return;
    this.isListed.data[cell] = 1;
    for (let end = 0; end < 2; end++)
      this.segments.pushPair(this.cells.pairs[2 * cell], this.cells.pairs[2 * cell + 1]);
    this.endCells.pushPair(cell, cell);
  }

  /** Returns the cell's number. */
  private use(x: number, y: number, times: number): number {
    const cell = this.cells.number(x, y);
    if (cell === this.uses.length) {
      this.uses.push(0);
      this.isListed.push(0);
    }
    this.uses.data[cell] += times;
    return cell;
  }
}
