import { FloatList, IntList } from '../../base/lists.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { Routes } from '../routes/routes.ts';
import { Bits } from './bits.ts';
import { Chain } from './chain.ts';
import { CheapestPath } from './cheapest-path.ts';
import { Conflicts } from './conflicts.ts';
import type { Neighbours } from './neighbours.ts';
import { HULL_SLACK, roundStepsOf, Stations } from './stations.ts';
import type { Stretches } from './stretches.ts';

// What a vertex of the fallback may be.
const LOOSE = 0;
const PINNED = 1;
const NEWLY_PINNED = 2;

/**
 * Finds the cheapest path for one stretch that keeps the topology. Nearly all do, so the search runs unhindered and only its
 * result is tested. A segment to blame pins a vertex of the fallback, which the path must then pass. At worst all are pinned.
 */
export class Redrawer {
  /** The new path without its ends, until the next call. */
  readonly innerCells = new FloatList();
  private readonly stretch: Stretches;
  private readonly neighbours: Neighbours;
  private readonly chain = new Chain();
  private readonly stations: Stations;
  private readonly cheapest: CheapestPath;
  private readonly conflicts: Conflicts;
  private readonly path = new IntList();
  private readonly blamed = new IntList();
  private readonly pins = new IntList();

  constructor(routes: Routes, precision: Precision, stretch: Stretches, neighbours: Neighbours) {
    const { chain } = this;
    const { limitSteps, pixel, stepsPerUnit, extent } = precision;
    const bounds = { limit: limitSteps - HULL_SLACK, pitch: pixel * stepsPerUnit - 2 * HULL_SLACK };
    this.stretch = stretch;
    this.neighbours = neighbours;
    this.stations = new Stations(chain, routes, stretch, neighbours, bounds.limit);
    this.cheapest = new CheapestPath(chain, bounds, new Bits(extent, roundStepsOf(bounds.limit)));
    this.conflicts = new Conflicts(chain, stretch, neighbours);
  }

  /**
   * Returns whether it found fewer vertices for the current stretch. To only move them seldom pays: the steps of a raster or a
   * row of houses repeat, which gzip gains more from.
   */
  redraw(): boolean {
    const { stretch, cheapest, path } = this;
    this.stations.addSource();
    if (!cheapest.open()) return false;
    this.neighbours.gather(stretch);
    this.stations.addCandidates();
    this.pins.reserve(stretch.edges + 1);
    this.pins.data.fill(LOOSE, 0, stretch.edges + 1);
    this.pins.data[0] = this.pins.data[stretch.edges] = NEWLY_PINNED;
    do {
      this.searchBesideNewPins();
      cheapest.trace(path);
      if (path.length > stretch.edges) return false;
      this.conflicts.find(path, this.blamed);
    } while (this.pinBlamed());
    this.listInnerCells();
    return this.blamed.length === 0;
  }

  private searchBesideNewPins(): void {
    const pins = this.pins.data;
    for (let first = 0, last = 1; last <= this.stretch.edges; last++) {
      if (pins[last] === LOOSE) continue;
      if (pins[first] === NEWLY_PINNED || pins[last] === NEWLY_PINNED) this.cheapest.search(first, last);
      pins[first] = PINNED;
      first = last;
    }
    pins[this.stretch.edges] = PINNED;
  }

  /** Pins the vertex nearest the middle of each segment to blame. Returns whether there was any. */
  private pinBlamed(): boolean {
    const { chain, path, blamed } = this;
    const pins = this.pins.data;
    let hasPinned = false;
    for (let n = 0; n < blamed.length; n++) {
      const first = chain.edgeAt(path.data[blamed.data[n]]);
      const end = path.data[blamed.data[n] + 1];
      const last = chain.edgeAt(end) + (end === chain.fallback.data[chain.edgeAt(end)] ? 0 : 1);
      const middle = (first + last) >> 1;
      const vertex = pins[middle] === PINNED ? middle + 1 : middle;
      if (pins[vertex] === PINNED) continue;
      pins[vertex] = NEWLY_PINNED;
      hasPinned = true;
    }
    return hasPinned;
  }

  /** Leaves out a vertex that is in line with its neighbours, as `Straightener` does. */
  private listInnerCells(): void {
    const { data: path, length } = this.path;
    const xy = this.chain.places.data;
    const origin = this.stretch.cells.data;
    this.innerCells.length = 0;
    for (let n = 1; n + 1 < length; n++) {
      const [a, b, c] = [2 * path[n - 1], 2 * path[n], 2 * path[n + 1]];
      const [inX, inY, outX, outY] = [xy[b] - xy[a], xy[b + 1] - xy[a + 1], xy[c] - xy[b], xy[c + 1] - xy[b + 1]];
      const isInLine = inX * outY === inY * outX && inX * outX + inY * outY > 0;
      if (!isInLine) this.innerCells.pushPair(origin[0] + xy[b], origin[1] + xy[b + 1]);
    }
  }
}
