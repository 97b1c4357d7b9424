import { CELL_RADIUS, cellOf, passesCell, sortAlong } from '../base/cells.ts';
import { HotCells, NO_CELLS } from '../base/hot-cells.ts';
import { FloatList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import { isSamePlace } from '../base/predicates.ts';
import type { SimplifiedZoom } from '../simplify/simplify-zoom.ts';
import type { SheetIndex } from '../topology/topology-index.ts';
import type { ForeignBorders } from './routes/foreign-rounding.ts';
import { type KeptPaths, keptPathsOf } from './routes/kept-paths.ts';
import type { Routes } from './routes/routes.ts';
import { seamCellsOf, segmentsNearLines } from './routes/seam-cells.ts';

/** A vertex whose cell a segment passes is at most this far from the segment. */
const NEAR_STEPS = 2 * CELL_RADIUS + 0.01;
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
  private readonly routes: Routes;
  private readonly simplified: SimplifiedZoom;
  private readonly stepsPerUnit: number;
  private readonly index: SheetIndex;
  private readonly pointCells: HotCells;
  private readonly passed = new FloatList(8);
  // Of the current call.
  private context: KeptPaths = { start: new Int32Array(1), vertices: new Int32Array(0) };
  private seamCells = NO_CELLS;
  private nearLines: Int32Array = new Int32Array(0);
  private nextNearLine = 0;
  /** Those of point features and of other pieces, if there are any. */
  private otherCells: HotCells[] = [];
  private vertexCells: HotCells | undefined = undefined;
  /** How many more vertices the source's grid may find. */
  private credit: number;

  /** For the sheet of this index, and the point features that it must keep to their sides. */
  constructor(simplified: SimplifiedZoom, routes: Routes, index: SheetIndex, pointCells: HotCells) {
    this.simplified = simplified;
    this.stepsPerUnit = simplified.precision.stepsPerUnit;
    this.routes = routes;
    this.index = index;
    this.pointCells = pointCells;
    // Vertices that a method has moved are not where the source's grid has them.
    this.credit = simplified.xy === simplified.topology.arcs.xy ? 64 * MOST_FOUND : -1;
  }

  /** Writes the routes of the `targets`. The `context` holds them and every arc that comes near them, in order. */
  round(targets: Int32Array, context: Int32Array, foreign: ForeignBorders): void {
    const { topology, precision, xy, isKept } = this.simplified;
    const { arcStart } = topology.arcs;
    this.context = keptPathsOf(context, arcStart, isKept);
    const nearLines = segmentsNearLines(this.context, xy, precision);
    this.seamCells = seamCellsOf(nearLines, xy, precision, foreign.segments);
    this.nearLines = this.seamCells.xy.length > 0 ? nearLines : nearLines.subarray(0, 0);
    this.nextNearLine = 0;
    this.otherCells = [this.pointCells, foreign.cells].filter((cells) => cells.xy.length > 0);
    this.vertexCells = undefined;

    const { start, vertices } = targets === context ? this.context : keptPathsOf(targets, arcStart, isKept);
    if (this.credit >= 0) this.credit += vertices.length >> 3;
    this.routes.stops.reserve(Math.ceil(1.1 * vertices.length));
    for (let n = 0; n < targets.length; n++) this.routeArc(targets[n], vertices, start[n], start[n + 1]);
  }

  private routeArc(arc: number, vertices: Int32Array, start: number, end: number): void {
    const { routes } = this;
    let isPinched = false;
    routes.start[arc] = routes.stops.length;
    routes.stops.push(vertices[start]);
    for (let n = start + 1; n < end; n++) {
      if (this.routeSegment(vertices[n - 1], vertices[n])) isPinched = true;
      routes.stops.push(vertices[n]);
    }
    routes.end[arc] = routes.stops.length;
    routes.isPinched[arc] = isPinched ? 1 : 0;
  }

  /** Adds the stops between a segment's ends. Returns false if it is known to meet no cell of another vertex. */
  private routeSegment(from: number, to: number): boolean {
    const { passed, seamCells, otherCells, stepsPerUnit: scale } = this;
    const { xy } = this.simplified;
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
      routes.stops.push(routes.addWaypoint(data[i], data[i + 1]));
    }
  }

  /** Collects the cells that a segment passes between its ends. Returns whether it meets another vertex's cell at all. */
  private collectFromSource(from: number, to: number): boolean {
    const { isKept } = this.simplified;
    const { data, length } = this.index.verticesNear(from, to, NEAR_STEPS / this.stepsPerUnit);
    this.credit += MOST_FOUND - length;
    let meetsOther = false;
    for (let n = 0; n < length; n++) {
      const vertex = data[n];
      if ((vertex < from || vertex > to) && isKept[vertex] && this.collectCell(from, to, vertex)) meetsOther = true;
    }
    return meetsOther;
  }

  /** Returns whether the vertex is not at an end of the segment, which yet meets its cell. */
  private collectCell(from: number, to: number, vertex: number): boolean {
    const { xy } = this.simplified;
    if (isSamePlace(xy, vertex, from) || isSamePlace(xy, vertex, to)) return false;
    const scale = this.stepsPerUnit;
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
  for (let n = 0; n < vertices.length; n++) {
    cells.number(cellOf(xy[2 * vertices[n]] * scale), cellOf(xy[2 * vertices[n] + 1] * scale));
  }
  return new HotCells(cells.view());
}
