import { FloatList, IntList } from '../../base/lists.ts';
import type { Precision } from '../../simplify/precision.ts';
import { type Routes, type StopCells, stopX, stopY } from '../routes/routes.ts';
import { gapAround } from '../routes/seam-cells.ts';
import type { Occupancy } from './occupancy.ts';

/** Bounds the work of a search, and how far a change reaches along an arc. */
const MOST_EDGES = 32;

/**
 * Goes through the stretches of a route that may be drawn anew. A stretch has two edges or more, and ends at an anchor:
 * a junction, a cell that something else uses too, or the end of a segment that is bent or that a tile's edge cuts.
 *
 *                   ┊
 *     ■──○──○──■──■─┊─■──○──○──○──■      ■  anchors
 *              │    ┊                    ┊  a line along which tiles are cut
 */
export class Stretches {
  /** Of the current stretch, by vertex: its cell, and its place among the routes' stops. */
  readonly cells = new FloatList();
  readonly places = new IntList();
  /** The lines of cutting round it: left, right, top and bottom. All but its ends are strictly between them. */
  private readonly panel = new Float64Array(4);
  private readonly routes: Routes;
  private readonly precision: Precision;
  private occupancy: Occupancy | undefined;
  private stopCells: StopCells;
  private at = 0;
  private last = 0;

  constructor(routes: Routes, precision: Precision) {
    this.routes = routes;
    this.precision = precision;
    this.stopCells = routes.cells();
  }

  get edges(): number {
    return this.places.length - 1;
  }

  openSheet(occupancy: Occupancy | undefined): void {
    this.occupancy = occupancy;
    this.stopCells = this.routes.cells();
  }

  open(arc: number): void {
    this.at = this.routes.start[arc];
    this.last = this.routes.end[arc] - 1;
  }

  /** Moves on to the arc's next stretch. Returns whether there is one. */
  next(): boolean {
    const { cells, places } = this;
    for (this.at = this.lastInCell(this.at); this.at < this.last; this.at = this.lastInCell(this.at)) {
      cells.length = places.length = 0;
      this.add(this.at++);
      for (this.add(this.at); this.edges < MOST_EDGES && this.isLoose(this.at); this.add(this.at)) {
        this.at = this.lastInCell(this.at) + 1;
      }
      if (this.edges > 1) return true;
    }
    return false;
  }

  isInPanel(x: number, y: number): boolean {
    const { panel } = this;
    return x > panel[0] && x < panel[1] && y > panel[2] && y < panel[3];
  }

  private add(at: number): void {
    this.cells.pushPair(this.xAt(at), this.yAt(at));
    this.places.push(at);
  }

  /** Whether the cell that a route enters at this stop is no anchor. */
  private isLoose(at: number): boolean {
    const { panel, precision } = this;
    const stops = this.routes.stops.data;
    if (at === this.last || stops[at - 1] < 0 || stops[at] < 0 || this.occupancy?.isPrivate(at) === false) return false;
    const after = this.lastInCell(at) + 1;
    if (after > this.last || stops[after] < 0) return false;
    const [x, y] = [this.xAt(at), this.yAt(at)];
    if (this.edges === 1) {
      gapAround(x, precision, panel, 0);
      gapAround(y, precision, panel, 2);
    }
    return this.isInPanel(x, y) && this.touchesPanel(at - 1) && this.touchesPanel(after);
  }

  private touchesPanel(at: number): boolean {
    const { panel } = this;
    const [x, y] = [this.xAt(at), this.yAt(at)];
    return x >= panel[0] && x <= panel[1] && y >= panel[2] && y <= panel[3];
  }

  private lastInCell(first: number): number {
    const [x, y] = [this.xAt(first), this.yAt(first)];
    let at = first;
    while (at < this.last && this.xAt(at + 1) === x && this.yAt(at + 1) === y) at++;
    return at;
  }

  private xAt(at: number): number {
    return stopX(this.stopCells, this.routes.stops.data[at]);
  }

  private yAt(at: number): number {
    return stopY(this.stopCells, this.routes.stops.data[at]);
  }
}
