import { arcOf } from '../arcs/arcs.ts';
import type { Topology } from '../arcs/topology.ts';
import { RunBoxes } from '../geometry/run-boxes.ts';
import type { RoutedZoom } from '../round/route-zoom.ts';
import type { StopCells } from '../round/routes.ts';
import type { Precision } from '../simplify/precision.ts';

/** One zoom, ready to be cut into tiles: every line and ring as a list of stops (see Routes). */
export interface ZoomPaths {
  topology: Topology;
  precision: Precision;
  stopCells: StopCells;
  /** Path p has the stops from `stops[pathStart[p]]` up to `stops[pathStart[p + 1]]`. A ring ends in its first cell. */
  pathStart: Int32Array;
  stops: Int32Array;
  runBoxes: RunBoxes;
  /** By polygon feature: 1 where it is known that no cell comes twice in its rings. */
  isPlain: Uint8Array;
  /** Whether features were merged or dropped to fit the limit on a tile's bytes. */
  isThinned: boolean;
}

/** A closed box on the zoom's grid. */
export interface CellBox {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

export function zoomPathsOf(topology: Topology, precision: Precision, { routes, isPlain }: RoutedZoom): ZoomPaths {
  const { shapes } = topology;
  let count = 0;
  for (const reference of shapes.references) count += routes.end[arcOf(reference)] - routes.start[arcOf(reference)];
  const stops = new Int32Array(count);
  const pathStart = new Int32Array(shapes.pathStart.length);
  const routeStops = routes.stops.data;
  count = 0;
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let r = shapes.pathStart[path]; r < shapes.pathStart[path + 1]; r++) {
      const reference = shapes.references[r];
      const start = routes.start[arcOf(reference)];
      const end = routes.end[arcOf(reference)];
      // The arc before has already reached the junction.
      const skipped = r === shapes.pathStart[path] ? 0 : 1;
      if (reference >= 0) for (let i = start + skipped; i < end; i++) stops[count++] = routeStops[i];
      else for (let i = end - 1 - skipped; i >= start; i--) stops[count++] = routeStops[i];
    }
    pathStart[path + 1] = count;
  }
  const stopCells = routes.cells();
  const runBoxes = RunBoxes.over(
    pathStart,
    (i) => stopCells.x(stops[i]),
    (i) => stopCells.y(stops[i]),
  );
  return { topology, precision, stopCells, pathStart, stops, runBoxes, isPlain, isThinned: false };
}
