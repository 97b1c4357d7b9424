import { type BlockBoxes, blockBoxesBy } from '../base/block-boxes.ts';
import { isSamePlace } from '../base/predicates.ts';
import type { Precision } from '../simplify/precision.ts';
import type { SimplifiedZoom } from '../simplify/simplify-zoom.ts';
import { arcOf } from '../topology/arcs/arcs.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import type { Topology } from '../topology/topology.ts';
import { cellAt, type Routes, type StopCells } from './routes/routes.ts';

/** One zoom, ready to be cut into tiles: every line and ring as a list of stops (see Routes). */
export interface RoundedZoom {
  topology: Topology;
  precision: Precision;
  stopCells: StopCells;
  /**
   * Path p has the stops from `stops[pathStart[p]]` up to `stops[pathStart[p + 1]]`. A ring ends in its first cell. A
   * point has none, nor has a path within one cell.
   */
  pathStart: Int32Array;
  stops: Int32Array;
  blockBoxes: BlockBoxes;
  /** By polygon feature: 1 where it is known that no cell comes twice in its rings. */
  isPlain: Uint8Array;
  /** Whether features were merged or dropped to fit the limit on a tile's bytes. */
  isThinned: boolean;
  /** If it was: by path of the whole topology, 1 for the points that no shallower zoom may show. */
  thinnedPoints?: Uint8Array;
}

/** A closed box on the zoom's grid. */
export interface CellBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

export function roundedZoomOf(
  { topology, shapes, precision }: SimplifiedZoom,
  routes: Routes,
  isPlain: Uint8Array,
): RoundedZoom {
  const pathStart = new Int32Array(shapes.pathStart.length);
  const stops = new Int32Array(countStops(shapes.references, routes));
  copyPaths(shapes, routes, stops, pathStart);
  const stopCells = routes.cells();
  const blockBoxes = blockBoxesBy(pathStart, (first, last, boxes, at) =>
    encloseStops(stopCells, stops, first, last, boxes, at),
  );
  return { topology, precision, stopCells, pathStart, stops, blockBoxes, isPlain, isThinned: false };
}

/** Writes at `boxes[at]` the box of the cells of the stops from `first` to `last`. */
function encloseStops(
  { xy, waypoints, stepsPerUnit }: StopCells,
  stops: Int32Array,
  first: number,
  last: number,
  boxes: Float64Array,
  at: number,
): void {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let i = first; i <= last; i++) {
    const x = cellAt(xy, waypoints, stepsPerUnit, stops[i], 0);
    const y = cellAt(xy, waypoints, stepsPerUnit, stops[i], 1);
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  boxes[at] = minX;
  boxes[at + 1] = minY;
  boxes[at + 2] = maxX;
  boxes[at + 3] = maxY;
}

function countStops(references: Int32Array, { start, end }: Routes): number {
  let count = 0;
  for (let r = 0; r < references.length; r++) count += end[arcOf(references[r])] - start[arcOf(references[r])];
  return count;
}

function copyPaths(shapes: Shapes, routes: Routes, stops: Int32Array, pathStart: Int32Array): void {
  for (let path = 0; path + 1 < pathStart.length; path++) {
    pathStart[path + 1] = copyStops(shapes, path, routes, stops, pathStart[path]);
  }
}

/** Copies a path's stops to `stops` from `at` on, and returns where they end. */
function copyStops(
  { pathStart, references }: Shapes,
  path: number,
  routes: Routes,
  stops: Int32Array,
  at: number,
): number {
  const routeStops = routes.stops.data;
  let count = at;
  for (let r = pathStart[path]; r < pathStart[path + 1]; r++) {
    const start = routes.start[arcOf(references[r])];
    const end = routes.end[arcOf(references[r])];
    const entry = routeStops[references[r] >= 0 ? start : end - 1];
    // The arc before has already reached the junction, unless a speck lies between them.
    const skipped = count > at && isSamePlace(routes.xy, stops[count - 1], entry) ? 1 : 0;
    if (references[r] >= 0) for (let i = start + skipped; i < end; i++) stops[count++] = routeStops[i];
    else for (let i = end - 1 - skipped; i >= start; i--) stops[count++] = routeStops[i];
  }
  return count;
}
