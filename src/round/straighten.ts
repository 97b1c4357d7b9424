import { PairTable } from '../geometry/pair-table.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Routes } from './routes.ts';
import { linesBetween } from './seam-cells.ts';

/**
 * Drops the vertices that rounding has put exactly in line with their neighbours. They draw nothing, and a
 * triangulator that skips one on one side of a border only leaves a pinhole there. A vertex stays if another route
 * uses its cell, or if a tile is cut next to it, since cuts are taken from the segments before rounding.
 */
export function straighten(routes: Routes, arcs: Int32Array, precision: Precision): void {
  const stops = routes.stops.data;
  const cells = routes.cells();
  const inLine = new PairTable(256);
  const candidates: { arc: number; at: number }[] = [];
  for (const arc of arcs) {
    let [ax, ay, bx, by] = [0, 0, 0, 0];
    for (let at = routes.start[arc]; at < routes.end[arc]; at++) {
      const cx = cells.x(stops[at]);
      const cy = cells.y(stops[at]);
      if (
        (bx - ax) * (cy - by) === (by - ay) * (cx - bx) &&
        (bx - ax) * (cx - bx) + (by - ay) * (cy - by) > 0 &&
        at >= routes.start[arc] + 2 &&
        (stops[at - 2] | stops[at - 1] | stops[at]) >= 0 &&
        linesBetween(ax, cx, precision) + linesBetween(ay, cy, precision) === 0
      ) {
        inLine.number(bx, by);
        candidates.push({ arc, at: at - 1 });
      }
      ax = bx;
      ay = by;
      bx = cx;
      by = cy;
    }
  }
  if (candidates.length === 0) return;

  const uses = new Int32Array(inLine.count);
  const countUse = (stop: number): void => {
    const cell = inLine.find(cells.x(stop), cells.y(stop));
    if (cell >= 0) uses[cell]++;
  };
  // A cell that two routes use has pinched one of them, so the other arcs need no look.
  for (const arc of arcs) {
    if (routes.isPinched[arc]) for (let at = routes.start[arc]; at < routes.end[arc]; at++) countUse(stops[at]);
  }
  for (const { arc, at } of candidates) if (!routes.isPinched[arc]) countUse(stops[at]);

  const dropped = new Set(
    candidates.map(({ at }) => at).filter((at) => uses[inLine.find(cells.x(stops[at]), cells.y(stops[at]))] === 1),
  );
  for (const arc of new Set(candidates.map(({ arc }) => arc))) {
    let end = routes.start[arc];
    for (let at = end; at < routes.end[arc]; at++) if (!dropped.has(at)) stops[end++] = stops[at];
    routes.end[arc] = end;
  }
}
