import { arcCount, vertexGridOf } from '../arcs/arcs.ts';
import type { Topology } from '../arcs/topology.ts';
import { CELL_RADIUS, cellOf, passesCell, sortAlong } from '../geometry/cells.ts';
import { HotCells } from '../geometry/hot-cells.ts';
import { FloatList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import type { PointGrid } from '../geometry/point-grid.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Simplified } from '../simplify/simplify-zoom.ts';
import { Clearance } from './clearance.ts';
import type { ForeignBorders } from './neighbours.ts';
import { Routes } from './routes.ts';
import { linesBetween, seamCellsOf } from './seam-cells.ts';

/** A vertex whose cell a segment passes is at most this far from the segment. */
const NEAR_STEPS = 2 * CELL_RADIUS + 0.01;
/** Longer shortcuts seldom clear their own vertices. */
const MOST_EDGES_TO_CLEAR = 3;
/** The source's grid is given up once it has found more vertices than this for each segment, on average. */
const MOST_FOUND = 12;

/**
 * Snap rounding (Hobby 1999; Guibas and Marimont 1998). The cell of every kept vertex is hot, and each segment is
 * routed through the centres of the hot cells that it passes. No point moves more than 0.71 steps, and segments may
 * come to touch or coincide but never to cross.
 *
 * Hot cells are found in one of two ways, with the same result. At deep zooms few vertices are near any segment, and
 * the source's grid serves. At shallow ones many share a cell, and the distinct cells get a grid of their own.
 */
export class SnapRounder {
  readonly routes: Routes;
  private readonly arcStart: Int32Array;
  private readonly simplified: Simplified;
  private readonly pointCells: HotCells;
  private readonly precision: Precision;
  private readonly sourceGrid: PointGrid;
  private readonly clearance: Clearance;
  private readonly passed = new FloatList();
  // Of the current call.
  private context: Int32Array = new Int32Array(0);
  private seamCells = new HotCells(new Float64Array(0));
  private foreignCells = this.seamCells;
  private vertexCells: HotCells | undefined = undefined;
  /** How many more vertices the source's grid may find. */
  private credit: number;

  constructor({ arcs, shapes }: Topology, simplified: Simplified, pointCells: HotCells, precision: Precision) {
    const { isKept } = simplified;
    const stops = markArcStarts(isKept, arcs.arcStart, shapes.drawnArcs);
    this.routes = new Routes(simplified.xy, arcCount(arcs), Math.ceil(1.1 * stops), precision.stepsPerUnit);
    this.arcStart = arcs.arcStart;
    this.simplified = simplified;
    this.pointCells = pointCells;
    this.precision = precision;
    this.sourceGrid = vertexGridOf(arcs);
    this.clearance = new Clearance(arcs, shapes.clearances);
    this.credit = simplified.xy === arcs.xy ? 64 * MOST_FOUND + (stops >> 3) : -1;
  }

  /** Writes the routes of the `targets`. The `context` holds them and every arc that comes near them. */
  round(targets: Int32Array, context: Int32Array, foreign: ForeignBorders): void {
    this.context = context;
    this.seamCells = new HotCells(
      seamCellsOf(this.arcStart, context, this.simplified, this.precision, foreign.segments),
    );
    this.foreignCells = foreign.cells;
    this.vertexCells = undefined;
    for (let n = 0; n < targets.length; n++) this.routeArc(targets[n]);
  }

  private routeArc(arc: number): void {
    const { arcStart, routes } = this;
    const { isKept } = this.simplified;
    let isPinched = false;
    routes.start[arc] = routes.stops.length;
    routes.stops.push(arcStart[arc]);
    for (let from = arcStart[arc], to = from + 1; to < arcStart[arc + 1]; to++) {
      if (!isKept[to]) continue;
      if (this.routeSegment(from, to)) isPinched = true;
      routes.stops.push(to);
      from = to;
    }
    routes.end[arc] = routes.stops.length;
    routes.isPinched[arc] = isPinched ? 1 : 0;
  }

  /** Adds the stops between a segment's ends. Returns false if it is known to meet no cell of another vertex. */
  private routeSegment(from: number, to: number): boolean {
    const { passed, seamCells, pointCells, foreignCells } = this;
    const { xy } = this.simplified;
    const scale = this.precision.stepsPerUnit;
    const ax = xy[2 * from] * scale;
    const ay = xy[2 * from + 1] * scale;
    const bx = xy[2 * to] * scale;
    const by = xy[2 * to + 1] * scale;
    if (Math.abs(cellOf(bx) - cellOf(ax)) + Math.abs(cellOf(by) - cellOf(ay)) <= 1) return true;

    let isPinched = true;
    passed.length = 0;
    if (this.credit >= 0) isPinched = !this.isClear(from, to) && this.collectFromSource(from, to);
    else {
      this.vertexCells ??= this.vertexCellsOf(this.context);
      this.vertexCells.collect(ax, ay, bx, by, passed);
    }
    if (seamCells.xy.length > 0 && this.meetsCuttingLine(ax, ay, bx, by)) seamCells.collect(ax, ay, bx, by, passed);
    if (pointCells.xy.length > 0) pointCells.collect(ax, ay, bx, by, passed);
    if (foreignCells.xy.length > 0) foreignCells.collect(ax, ay, bx, by, passed);
    if (passed.length === 0) return isPinched;
    this.addDetours(bx - ax, by - ay);
    return true;
  }

  /** Every seam cell is on such a line. */
  private meetsCuttingLine(ax: number, ay: number, bx: number, by: number): boolean {
    const { precision } = this;
    return (
      linesBetween(Math.min(ax, bx) - 1, Math.max(ax, bx) + 1, precision) > 0 ||
      linesBetween(Math.min(ay, by) - 1, Math.max(ay, by) + 1, precision) > 0
    );
  }

  private addDetours(dx: number, dy: number): void {
    const { routes, passed } = this;
    const { data } = passed;
    sortAlong(data, 0, passed.length, dx, dy);
    for (let i = 0; i < passed.length; i += 2) {
      if (i > 0 && data[i] === data[i - 2] && data[i + 1] === data[i - 1]) continue;
      routes.stops.push(~(routes.detours.length / 2));
      routes.detours.pushPair(data[i], data[i + 1]);
    }
  }

  private isClear(from: number, to: number): boolean {
    if (to - from > MOST_EDGES_TO_CLEAR) return false;
    const error = to === from + 1 ? 0 : this.simplified.errorOf(from, to);
    return this.clearance.exceeds(from, to, error + NEAR_STEPS / this.precision.stepsPerUnit);
  }

  /** Collects the cells that a segment passes between its ends. Returns whether it meets another vertex's cell at all. */
  private collectFromSource(from: number, to: number): boolean {
    const { sourceGrid, passed } = this;
    const { xy, isKept } = this.simplified;
    const scale = this.precision.stepsPerUnit;
    const count = sourceGrid.near(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], NEAR_STEPS / scale);
    this.credit += MOST_FOUND - count;
    const ax = xy[2 * from] * scale;
    const ay = xy[2 * from + 1] * scale;
    const bx = xy[2 * to] * scale;
    const by = xy[2 * to + 1] * scale;
    let meetsOther = false;
    for (let n = 0; n < count; n++) {
      const vertex = sourceGrid.found.data[n];
      if (!isKept[vertex]) continue;
      const x = xy[2 * vertex] * scale;
      const y = xy[2 * vertex + 1] * scale;
      if ((x === ax && y === ay) || (x === bx && y === by)) continue;
      const cellX = cellOf(x);
      const cellY = cellOf(y);
      if (!passesCell(ax, ay, bx, by, cellX, cellY)) continue;
      meetsOther = true;
      const isAtEnd = (cellX === cellOf(ax) && cellY === cellOf(ay)) || (cellX === cellOf(bx) && cellY === cellOf(by));
      if (!isAtEnd) passed.pushPair(cellX, cellY);
    }
    return meetsOther;
  }

  private vertexCellsOf(arcs: Int32Array): HotCells {
    const { xy, isKept } = this.simplified;
    const scale = this.precision.stepsPerUnit;
    const cells = new PairTable(arcs.length);
    for (const arc of arcs) {
      for (let v = this.arcStart[arc]; v < this.arcStart[arc + 1]; v++) {
        if (isKept[v]) cells.number(cellOf(xy[2 * v] * scale), cellOf(xy[2 * v + 1] * scale));
      }
    }
    return new HotCells(cells.view());
  }
}

/** Returns how many vertices are then kept. */
function markArcStarts(isKept: Uint8Array, arcStart: Int32Array, arcs: Int32Array): number {
  let count = 0;
  for (let n = 0; n < arcs.length; n++) {
    isKept[arcStart[arcs[n]]] = 1;
    for (let v = arcStart[arcs[n]]; v < arcStart[arcs[n] + 1]; v++) count += isKept[v];
  }
  return count;
}
