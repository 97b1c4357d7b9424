import { HotCells } from '../geometry/hot-cells.ts';
import { FloatList, IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import type { Precision } from '../simplify/precision.ts';
import type { ForeignBorders } from './neighbours.ts';
import type { Routes, StopCells } from './routes.ts';
import { linesBetween } from './seam-cells.ts';

/**
 * Drops the vertices that rounding has put exactly in line with their neighbours. They draw nothing, and a
 * triangulator that skips one on one side of a border only leaves a pinhole there. A vertex stays if another route
 * uses its cell, or if a tile is cut next to it, since cuts are taken from the segments before rounding.
 */
export function straighten(routes: Routes, arcs: Int32Array, precision: Precision, foreign: ForeignBorders): void {
  const cells = routes.cells();
  const inLine = new InLine(routes, cells, precision);
  for (let n = 0; n < arcs.length; n++) inLine.findIn(arcs[n]);
  if (inLine.arcs.size === 0) return;
  // Two routes that use one cell are both pinched, or the one that detours through it is.
  for (let n = 0; n < arcs.length; n++)
    if (routes.isPinched[arcs[n]] || inLine.arcs.has(arcs[n])) inLine.countUses(arcs[n]);
  inLine.countForeignUses(foreign);
  for (const arc of inLine.arcs) inLine.dropFrom(arc);
}

class InLine {
  /** The arcs that have a vertex in line. */
  readonly arcs = new Set<number>();
  private readonly routes: Routes;
  private readonly cells: StopCells;
  private readonly precision: Precision;
  private readonly vertices = new Set<number>();
  /** The cells of those vertices, and how many stops each has. */
  private readonly places = new PairTable(256);
  private readonly uses = new IntList();

  constructor(routes: Routes, cells: StopCells, precision: Precision) {
    this.routes = routes;
    this.cells = cells;
    this.precision = precision;
  }

  findIn(arc: number): void {
    const { routes, cells } = this;
    const stops = routes.stops.data;
    const start = routes.start[arc];
    let x = cells.x(stops[start + 1]);
    let y = cells.y(stops[start + 1]);
    let inX = x - cells.x(stops[start]);
    let inY = y - cells.y(stops[start]);
    for (let at = start + 1; at + 1 < routes.end[arc]; at++) {
      const outX = cells.x(stops[at + 1]) - x;
      const outY = cells.y(stops[at + 1]) - y;
      if (inX * outY === inY * outX && inX * outX + inY * outY > 0) this.consider(arc, at);
      x += outX;
      y += outY;
      inX = outX;
      inY = outY;
    }
  }

  private consider(arc: number, at: number): void {
    const { cells, precision } = this;
    const [before, vertex, after] = this.routes.stops.data.subarray(at - 1, at + 2);
    if (before < 0 || vertex < 0 || after < 0) return;
    if (linesBetween(cells.x(before), cells.x(after), precision) > 0) return;
    if (linesBetween(cells.y(before), cells.y(after), precision) > 0) return;
    this.arcs.add(arc);
    this.vertices.add(vertex);
    if (this.places.number(cells.x(vertex), cells.y(vertex)) === this.uses.length) this.uses.push(0);
  }

  countUses(arc: number): void {
    for (let at = this.routes.start[arc]; at < this.routes.end[arc]; at++) {
      const place = this.placeOf(this.routes.stops.data[at]);
      if (place >= 0) this.uses.data[place]++;
    }
  }

  countForeignUses({ cells, segments }: ForeignBorders): void {
    const used = new FloatList();
    used.append(cells.xy);
    const places = new HotCells(segments.length > 0 ? this.places.view() : new Float64Array(0));
    for (let i = 0; i < segments.length; i += 4) {
      places.collect(segments[i], segments[i + 1], segments[i + 2], segments[i + 3], used);
    }
    for (let i = 0; i < used.length; i += 2) {
      const place = this.places.find(used.data[i], used.data[i + 1]);
      if (place >= 0) this.uses.data[place]++;
    }
  }

  dropFrom(arc: number): void {
    const { routes } = this;
    const stops = routes.stops.data;
    let end = routes.start[arc];
    for (let at = end; at < routes.end[arc]; at++) {
      if (!this.vertices.has(stops[at]) || this.uses.data[this.placeOf(stops[at])] > 1) stops[end++] = stops[at];
    }
    routes.end[arc] = end;
  }

  private placeOf(stop: number): number {
    return this.places.find(this.cells.x(stop), this.cells.y(stop));
  }
}
