import { squaredDistance } from '../../base/predicates.ts';
import type { Routes } from '../routes/routes.ts';
import type { Chain } from './chain.ts';
import { Hull } from './hull.ts';
import type { Neighbours } from './neighbours.ts';
import type { Stretches } from './stretches.ts';

/** A kept segment's chain has at most this many stations, with the first of its vertices. Twice as many save under 1%. */
const STATIONS_PER_EDGE = 3;
/** Between two stations, more vertices than this are cut down to their hull. */
const FEW_VERTICES = 4;
/** The hull may be this many grid steps too small, so the search keeps as much in hand. It covers the error of the arithmetic too. */
export const HULL_SLACK = 1 / 128;
/** A stretch of so few edges has candidates twice as close. On a long one they would save 2%, in twice the time. */
const FEW_EDGES = 8;

/** How many grid steps apart the candidates of a long stretch are: about half a pixel. */
export function roundStepsOf(limitSteps: number): number {
  return 2 ** Math.max(0, 31 - Math.clz32(Math.round(limitSteps)));
}

/**
 * Fills a chain for the current stretch, with its start as the origin. The stretch as it is rounded is the fallback. The other
 * candidates are grid points near each station, where no other stretch can come. They are round numbers of steps from the
 * origin, so that the steps between them are round too.
 */
export class Stations {
  private readonly chain: Chain;
  private readonly routes: Routes;
  private readonly stretch: Stretches;
  private readonly neighbours: Neighbours;
  private readonly limit: number;
  private readonly roundSteps: number;
  private readonly hull = new Hull(HULL_SLACK / 2);

  constructor(chain: Chain, routes: Routes, stretch: Stretches, neighbours: Neighbours, limitSteps: number) {
    this.chain = chain;
    this.routes = routes;
    this.stretch = stretch;
    this.neighbours = neighbours;
    this.limit = limitSteps;
    this.roundSteps = roundStepsOf(limitSteps);
  }

  /** Starts the chain anew, with the stations and the witnesses between them. */
  addSource(): void {
    const { chain } = this;
    const { edges, places } = this.stretch;
    const stops = this.routes.stops.data;
    chain.clear();
    for (let edge = 0; edge < edges; edge++) {
      const from = stops[places.data[edge]];
      const vertices = stops[places.data[edge + 1]] - from;
      const stations = Math.min(vertices, STATIONS_PER_EDGE);
      for (let n = 1, vertex = from, next: number; n <= stations; n++, vertex = next) {
        next = from + Math.floor((n * vertices) / stations);
        chain.addStation(this.placeOf(vertex, 0), this.placeOf(vertex, 1), edge);
        if (next > vertex + 1) this.addWitnesses(vertex + 1, next);
      }
    }
    const last = stops[places.data[edges]];
    chain.addStation(this.placeOf(last, 0), this.placeOf(last, 1), edges);
  }

  /** The neighbours must have been gathered. */
  addCandidates(): void {
    const { chain, roundSteps } = this;
    const { edges, cells } = this.stretch;
    const spacing = edges > FEW_EDGES ? roundSteps : Math.ceil(roundSteps / 2);
    for (let station = 0; station < chain.edgeOf.length; station++) {
      const edge = chain.edgeOf.data[station];
      if (edge === chain.fallback.length) {
        chain.fallback.push(
          chain.addCandidate(cells.data[2 * edge] - cells.data[0], cells.data[2 * edge + 1] - cells.data[1]),
        );
      }
      if (station > 0 && edge < edges) this.addNear(station, edge, spacing);
      chain.closeStation();
    }
  }

  private addWitnesses(first: number, end: number): void {
    const { chain, hull } = this;
    const list = end - first > FEW_VERTICES ? hull.points : chain.witnesses;
    hull.points.length = 0;
    for (let vertex = first; vertex < end; vertex++) list.pushPair(this.placeOf(vertex, 0), this.placeOf(vertex, 1));
    if (list === hull.points) hull.pick(chain.witnesses);
  }

  private addNear(station: number, edge: number, spacing: number): void {
    const { limit, neighbours, stretch, chain } = this;
    const cells = stretch.cells.data;
    const x = chain.witnesses.data[2 * chain.witnessOf.data[station]];
    const y = chain.witnesses.data[2 * chain.witnessOf.data[station] + 1];
    const isAllClear = neighbours.isClear(edge, x, y, neighbours.sway + limit);
    const ax = cells[2 * edge] - cells[0];
    const ay = cells[2 * edge + 1] - cells[1];
    const bx = cells[2 * edge + 2] - cells[0];
    const by = cells[2 * edge + 3] - cells[1];
    for (let gridX = spacing * Math.ceil((x - limit) / spacing); gridX <= x + limit; gridX += spacing) {
      for (let gridY = spacing * Math.ceil((y - limit) / spacing); gridY <= y + limit; gridY += spacing) {
        const isNear = (gridX - x) * (gridX - x) + (gridY - y) * (gridY - y) <= limit * limit;
        if (!isNear || (gridX === ax && gridY === ay) || squaredDistance(ax, ay, bx, by, gridX, gridY) > limit * limit)
          continue;
        if (
          stretch.isInPanel(gridX + cells[0], gridY + cells[1]) &&
          (isAllClear || neighbours.isClear(edge, gridX, gridY, neighbours.sway))
        ) {
          chain.addCandidate(gridX, gridY);
        }
      }
    }
  }

  private placeOf(vertex: number, axis: number): number {
    return this.routes.xy[2 * vertex + axis] * this.routes.stepsPerUnit - this.stretch.cells.data[axis];
  }
}
