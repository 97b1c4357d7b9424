import { CELL_RADIUS, cellOf, passesCell, sortAlong } from '../base/cells.ts';
import { HotCells } from '../base/hot-cells.ts';
import { FloatList, type IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import type { PointGrid } from '../base/point-grid.ts';
import { isSamePlace } from '../base/predicates.ts';
import { offerSpecimen } from '../base/specimens.ts';
import { type Isolation, isolationOf, windowEnd, windowStart } from '../simplify/guards/isolation.ts';
import { type Neighbourhoods, neighbourhoodsOf } from '../simplify/guards/neighbourhoods.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Simplified } from '../simplify/simplify-zoom.ts';
import { arcCount, vertexGridOf } from '../topology/arcs/arcs.ts';
import type { Topology } from '../topology/topology.ts';
import { Clearance } from './clearance.ts';
import { type KeptPaths, keptPathsOf } from './kept-paths.ts';
import type { ForeignBorders } from './neighbours.ts';
import { Routes } from './routes.ts';
import { seamCellsOf, segmentsNearLines } from './seam-cells.ts';

/** A vertex whose cell a segment passes is at most this far from the segment. */
const NEAR_STEPS = 2 * CELL_RADIUS + 0.01;
/** Longer shortcuts seldom clear their own vertices. */
const MOST_EDGES_TO_CLEAR = 3;
/** Nor is a longer one often isolated. */
const MOST_EDGES_TO_ISOLATE = 48;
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
  private readonly isolation: Isolation;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly passed = new FloatList();
  // Of the current call.
  private context: KeptPaths = { start: new Int32Array(1), vertices: new Int32Array(0) };
  private seamCells = new HotCells(new Float64Array(0));
  private nearLines: Int32Array = new Int32Array(0);
  private nextNearLine = 0;
  /** Those of point features and of other pieces, if there are any. */
  private otherCells: HotCells[] = [];
  private vertexCells: HotCells | undefined = undefined;
  /** How many more vertices the source's grid may find. */
  private credit = 0;

  constructor({ arcs, shapes }: Topology, simplified: Simplified, pointCells: HotCells, precision: Precision) {
    this.routes = new Routes(simplified.xy, arcCount(arcs), precision.stepsPerUnit);
    this.arcStart = arcs.arcStart;
    this.simplified = simplified;
    this.pointCells = pointCells;
    this.precision = precision;
    this.sourceGrid = vertexGridOf(arcs);
    this.isolation = isolationOf(arcs, shapes.blockBoxes);
    this.neighbourhoods = neighbourhoodsOf(arcs);
    this.clearance = new Clearance(arcs);
    this.credit = simplified.xy === arcs.xy ? 64 * MOST_FOUND : -1;
    offerSpecimen(this);
  }

  /** Writes the routes of the `targets`. The `context` holds them and every arc that comes near them, in order. */
  round(targets: Int32Array, context: Int32Array, foreign: ForeignBorders): void {
    const { xy, isKept } = this.simplified;
    this.context = keptPathsOf(context, this.arcStart, isKept);
    const nearLines = segmentsNearLines(this.context, xy, this.precision);
    this.seamCells = new HotCells(seamCellsOf(nearLines, xy, this.precision, foreign.segments));
    this.nearLines = this.seamCells.xy.length > 0 ? nearLines : nearLines.subarray(0, 0);
    this.nextNearLine = 0;
    this.otherCells = [this.pointCells, foreign.cells].filter((cells) => cells.xy.length > 0);
    this.vertexCells = undefined;
    const kept = targets === context ? this.context : keptPathsOf(targets, this.arcStart, isKept);
    if (this.credit >= 0) this.credit += kept.vertices.length >> 3;
    this.routes.stops.reserve(Math.ceil(1.1 * kept.vertices.length));
    this.routeArcs(targets, kept);
  }

  private routeArcs(arcs: Int32Array, { start, vertices }: KeptPaths): void {
    for (let n = 0; n < arcs.length; n++) this.routeArc(arcs[n], vertices, start[n], start[n + 1]);
  }

  private routeArc(arc: number, vertices: Int32Array, start: number, end: number): void {
    const { routes } = this;
    let isPinched = false;
    routes.start[arc] = routes.stops.length;
    routes.stops.push(vertices[start]);
    for (let n = this.addClear(vertices, start + 1, end); n < end; n = this.addClear(vertices, n + 1, end)) {
      if (this.routeSegment(vertices[n - 1], vertices[n])) isPinched = true;
      routes.stops.push(vertices[n]);
    }
    routes.end[arc] = routes.stops.length;
    routes.isPinched[arc] = isPinched ? 1 : 0;
  }

  /**
   * Adds the kept vertices from the n-th on, for as long as they end a segment that is known to be clear of all hot cells.
   * At deep zooms nearly all do. Returns the number of the first that does not.
   */
  private addClear(vertices: Int32Array, first: number, end: number): number {
    if (this.credit < 0 || this.otherCells.length > 0) return first;
    const { clearance, isolation } = this;
    const { stops } = this.routes;
    const near = NEAR_STEPS / this.precision.stepsPerUnit;
    let n = first;
    for (const nearLine = this.nearLineFrom(vertices[n - 1]); n < end; n++) {
      const from = vertices[n - 1];
      const to = vertices[n];
      if (from === nearLine) break;
      const isClearEdge = to === from + 1 && clearance.isKnownToExceed(from, near);
      if (!isClearEdge && isolation.knownClearanceOf(from, to) <= near) break;
      stops.push(to);
    }
    return n;
  }

  /** Adds the stops between a segment's ends. Returns false if it is known to meet no cell of another vertex. */
  private routeSegment(from: number, to: number): boolean {
    const { passed, seamCells, otherCells, precision } = this;
    const { xy } = this.simplified;
    const scale = precision.stepsPerUnit;
    const ax = xy[2 * from] * scale;
    const ay = xy[2 * from + 1] * scale;
    const bx = xy[2 * to] * scale;
    const by = xy[2 * to + 1] * scale;
    if (Math.abs(cellOf(bx) - cellOf(ax)) + Math.abs(cellOf(by) - cellOf(ay)) <= 1) return true;

    let isPinched = true;
    passed.length = 0;
    if (this.credit >= 0) isPinched = this.collectFromSource(from, to);
    else {
      this.vertexCells ??= vertexCellsOf(this.context.vertices, xy, scale);
      this.vertexCells.collect(ax, ay, bx, by, passed);
    }
    if (this.nearLineFrom(from) === from) seamCells.collect(ax, ay, bx, by, passed);
    for (let n = 0; n < otherCells.length; n++) otherCells[n].collect(ax, ay, bx, by, passed);
    if (passed.length === 0) return isPinched;
    this.addWaypoints(bx - ax, by - ay);
    return true;
  }

  /** The start of the next segment that may pass a seam cell, or −1. Vertices must be asked about in order. */
  private nearLineFrom(vertex: number): number {
    const { nearLines } = this;
    while (this.nextNearLine < nearLines.length && nearLines[this.nextNearLine] < vertex) this.nextNearLine += 2;
    return this.nextNearLine < nearLines.length ? nearLines[this.nextNearLine] : -1;
  }

  private addWaypoints(dx: number, dy: number): void {
    const { routes, passed } = this;
    const { data } = passed;
    sortAlong(data, 0, passed.length, dx, dy);
    for (let i = 0; i < passed.length; i += 2) {
      if (i > 0 && data[i] === data[i - 2] && data[i + 1] === data[i - 1]) continue;
      routes.stops.push(~(routes.waypoints.length / 2));
      routes.waypoints.pushPair(data[i], data[i + 1]);
    }
  }

  /** Collects the cells that a segment passes between its ends. Returns whether it meets another vertex's cell at all. */
  private collectFromSource(from: number, to: number): boolean {
    const { isolation, neighbourhoods } = this;
    const { stepsPerUnit, limitSteps } = this.precision;
    const near = NEAR_STEPS / stepsPerUnit;
    const reach = to === from + 1 ? near : near + limitSteps / stepsPerUnit;
    if (to - from <= MOST_EDGES_TO_ISOLATE && isolation.exceeds(from, to, reach)) {
      return isolation.gapOf(from, to) <= near && this.collectFromWindow(from, to);
    }
    if (this.isClear(from, to)) return false;
    return this.collectAmong(
      from,
      to,
      neighbourhoods.findRound(from, to, near) ? neighbourhoods.found : this.searchGrid(from, to),
    );
  }

  private isClear(from: number, to: number): boolean {
    if (to - from > MOST_EDGES_TO_CLEAR) return false;
    const error = to === from + 1 ? 0 : this.simplified.errorOf(from, to);
    return this.clearance.exceeds(from, to, error + NEAR_STEPS / this.precision.stepsPerUnit);
  }

  private collectFromWindow(from: number, to: number): boolean {
    const { xy } = this.simplified;
    const dx = xy[2 * to] - xy[2 * from];
    const dy = xy[2 * to + 1] - xy[2 * from + 1];
    const middleX = xy[2 * from] + dx / 2;
    const middleY = xy[2 * from + 1] + dy / 2;
    const radius = Math.sqrt(dx * dx + dy * dy) / 2 + NEAR_STEPS / this.precision.stepsPerUnit;
    let meetsOther = false;
    for (let v = windowStart(from), last = windowEnd(to, xy); v <= last; v++) {
      if (v === from) v = to;
      else {
        const x = xy[2 * v] - middleX;
        const y = xy[2 * v + 1] - middleY;
        if (x * x + y * y <= radius * radius && this.collectCell(from, to, v)) meetsOther = true;
      }
    }
    return meetsOther;
  }

  private searchGrid(from: number, to: number): IntList {
    const { sourceGrid } = this;
    const { xy } = this.simplified;
    const radius = NEAR_STEPS / this.precision.stepsPerUnit;
    const count = sourceGrid.near(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], radius);
    this.credit += MOST_FOUND - count;
    return sourceGrid.found;
  }

  private collectAmong(from: number, to: number, { data, length }: IntList): boolean {
    let meetsOther = false;
    for (let n = 0; n < length; n++) if (this.collectCell(from, to, data[n])) meetsOther = true;
    return meetsOther;
  }

  /** Returns whether the vertex is kept and is not at an end of the segment, which yet meets its cell. */
  private collectCell(from: number, to: number, vertex: number): boolean {
    const { xy, isKept } = this.simplified;
    if ((vertex >= from && vertex <= to) || !isKept[vertex]) return false;
    if (isSamePlace(xy, vertex, from) || isSamePlace(xy, vertex, to)) return false;
    const scale = this.precision.stepsPerUnit;
    const ax = xy[2 * from] * scale;
    const ay = xy[2 * from + 1] * scale;
    const bx = xy[2 * to] * scale;
    const by = xy[2 * to + 1] * scale;
    const x = cellOf(xy[2 * vertex] * scale);
    const y = cellOf(xy[2 * vertex + 1] * scale);
    if (!passesCell(ax, ay, bx, by, x, y)) return false;
    const isAtEnd = (x === cellOf(ax) && y === cellOf(ay)) || (x === cellOf(bx) && y === cellOf(by));
    if (!isAtEnd) this.passed.pushPair(x, y);
    return true;
  }
}

function vertexCellsOf(vertices: Int32Array, xy: Float64Array, scale: number): HotCells {
  const cells = new PairTable(vertices.length >> 1);
  numberCells(vertices, xy, scale, cells);
  return new HotCells(cells.view());
}

function numberCells(vertices: Int32Array, xy: Float64Array, scale: number, cells: PairTable): void {
  for (let n = 0; n < vertices.length; n++) {
    cells.number(cellOf(xy[2 * vertices[n]] * scale), cellOf(xy[2 * vertices[n] + 1] * scale));
  }
}
