import { HotCells } from '../base/hot-cells.ts';
import { FloatList, IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import type { Precision } from '../simplify/precision.ts';
import type { ForeignBorders } from './routes/foreign-rounding.ts';
import { cellAt, type Routes, type StopCells, stopX, stopY } from './routes/routes.ts';
import { linesBetween } from './routes/seam-cells.ts';

/**
 * Drops the vertices that rounding has put exactly in line with their neighbours. They draw nothing, and a
 * triangulator that skips one on one side of a border only leaves a pinhole there. A vertex stays if another route of
 * its sheet uses its cell, or if a tile is cut next to it, since cuts are taken from the segments before rounding.
 */
export class Straightener {
  /** Each vertex in line as its arc and its index in the routes' stops, in order along each arc. */
  private readonly stops = new IntList();
  private readonly routes: Routes;
  private cells: StopCells;
  private readonly precision: Precision;
  /** The cells of those vertices, and how many stops each has. */
  private readonly places = new PairTable();
  private readonly uses = new IntList();

  constructor(routes: Routes, precision: Precision) {
    this.routes = routes;
    this.cells = routes.cells();
    this.precision = precision;
  }

  /** Takes all drawn arcs of a sheet, or one that is on none. */
  straighten(arcs: Int32Array, foreign: ForeignBorders): void {
    this.cells = this.routes.cells();
    this.places.clear(0);
    this.stops.length = this.uses.length = 0;
    for (let n = 0; n < arcs.length; n++) this.findIn(arcs[n]);
    if (this.stops.length === 0) return;
    this.countUses(arcs);
    if (foreign.cells.xy.length + foreign.segments.length > 0) this.countForeignUses(foreign);
    this.drop();
  }

  private findIn(arc: number): void {
    const { routes } = this;
    const { xy, waypoints, stepsPerUnit } = this.cells;
    const stops = routes.stops.data;
    const start = routes.start[arc];
    const end = routes.end[arc];
    if (end - start < 3) return;
    for (let at = start, lastX = 0, lastY = 0, inX = 0, inY = 0; at < end; at++) {
      const x = cellAt(xy, waypoints, stepsPerUnit, stops[at], 0);
      const y = cellAt(xy, waypoints, stepsPerUnit, stops[at], 1);
      const outX = x - lastX;
      const outY = y - lastY;
      if (inX * outY === inY * outX && inX * outX + inY * outY > 0 && at > start + 1) this.consider(arc, at - 1);
      lastX = x;
      lastY = y;
      inX = outX;
      inY = outY;
    }
  }

  private consider(arc: number, at: number): void {
    const { cells, precision } = this;
    const stops = this.routes.stops.data;
    const before = stops[at - 1];
    const vertex = stops[at];
    const after = stops[at + 1];
    if (before < 0 || vertex < 0 || after < 0) return;
    if (linesBetween(stopX(cells, before), stopX(cells, after), precision) > 0) return;
    if (linesBetween(stopY(cells, before), stopY(cells, after), precision) > 0) return;
    this.stops.pushPair(arc, at);
    const place = this.places.number(stopX(cells, vertex), stopY(cells, vertex));
    if (place === this.uses.length) this.uses.push(0);
    if (!this.routes.isPinched[arc]) this.uses.data[place]++;
  }

  /** Two routes that use one cell are both pinched, or the one that has it as a waypoint is. */
  private countUses(arcs: Int32Array): void {
    const { routes } = this;
    for (let n = 0; n < arcs.length; n++) {
      if (!routes.isPinched[arcs[n]]) continue;
      for (let at = routes.start[arcs[n]], end = routes.end[arcs[n]]; at < end; at++) {
        const place = this.placeOf(routes.stops.data[at]);
        if (place >= 0) this.uses.data[place]++;
      }
    }
  }

  private countForeignUses({ cells, segments }: ForeignBorders): void {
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

  /** Drops the vertices that are alone in their cells, and moves up the stops after each. */
  private drop(): void {
    const { routes } = this;
    const { data, length } = this.stops;
    const stops = routes.stops.data;
    for (let n = 0, dropped = 0; n < length; n += 2) {
      const arc = data[n];
      const at = data[n + 1];
      const isLast = n + 2 === length || data[n + 2] !== arc;
      const isAlone = this.uses.data[this.placeOf(stops[at])] === 1;
      if (isAlone) dropped++;
      const from = isAlone ? at + 1 : at;
      stops.copyWithin(from - dropped, from, isLast ? routes.end[arc] : data[n + 3]);
      if (!isLast) continue;
      routes.end[arc] -= dropped;
      dropped = 0;
    }
  }

  private placeOf(stop: number): number {
    return this.places.find(stopX(this.cells, stop), stopY(this.cells, stop));
  }
}
