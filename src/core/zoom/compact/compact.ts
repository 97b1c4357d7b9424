import type { HotCells } from '../../base/hot-cells.ts';
import { IntList } from '../../base/lists.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { ForeignBorders } from '../routes/foreign-rounding.ts';
import type { Routes } from '../routes/routes.ts';
import { Neighbours } from './neighbours.ts';
import { Occupancy } from './occupancy.ts';
import { Redrawer } from './redraw.ts';
import { Stretches } from './stretches.ts';

/**
 * Draws rounded routes anew, with vertices that are chosen on the grid for the fewest bits. Simplifying must leave room for
 * rounding, which on a coarse grid is a third of the half pixel. Here the error is measured from where a vertex is drawn, so
 * all of it can be spent.
 *
 * The routes already keep the promise, and a new stretch is only ever a bent old one: it has the same ends, and passes over
 * nothing. It depends on the others as they were rounded and never as they are drawn anew, so any order gives the same.
 */
export class Compactor {
  private readonly routes: Routes;
  private readonly stretch: Stretches;
  private readonly neighbours: Neighbours;
  private readonly redrawer: Redrawer;
  private readonly route = new IntList();

  constructor(routes: Routes, precision: Precision) {
    this.routes = routes;
    this.stretch = new Stretches(routes, precision);
    this.neighbours = new Neighbours(precision);
    this.redrawer = new Redrawer(routes, precision, this.stretch, this.neighbours);
  }

  /** Takes all drawn arcs of a sheet, and what lies among them. */
  compactSheet(arcs: Int32Array, pointCells: HotCells, foreign: ForeignBorders): void {
    this.compactAmong(arcs, new Occupancy(this.routes, arcs, pointCells, foreign));
  }

  /** Takes independent lines, which nothing is in the way of. */
  compactLines(arcs: Int32Array): void {
    this.compactAmong(arcs, undefined);
  }

  private compactAmong(arcs: Int32Array, occupancy: Occupancy | undefined): void {
    this.stretch.openSheet(occupancy);
    this.neighbours.openSheet(occupancy);
    for (const arc of arcs) this.compactArc(arc);
  }

  private compactArc(arc: number): void {
    const { routes, stretch, route, redrawer } = this;
    let copied = routes.start[arc];
    route.length = 0;
    for (stretch.open(arc); stretch.next(); ) {
      if (!redrawer.redraw()) continue;
      while (copied <= stretch.places.data[0]) route.push(routes.stops.data[copied++]);
      const { data: cells, length } = redrawer.innerCells;
      for (let i = 0; i < length; i += 2) route.push(routes.addWaypoint(cells[i], cells[i + 1]));
      copied = stretch.places.data[stretch.edges];
    }
    if (route.length === 0) return;
    while (copied < routes.end[arc]) route.push(routes.stops.data[copied++]);
    // It has fewer stops than before, and so fits in their place.
    routes.end[arc] = routes.start[arc] + route.length;
    for (let n = 0; n < route.length; n++) routes.stops.data[routes.start[arc] + n] = route.data[n];
  }
}
