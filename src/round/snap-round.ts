import { cellOf, sortAlong } from '../geometry/cells.ts';
import { HotCells } from '../geometry/hot-cells.ts';
import { FloatList, IntList } from '../geometry/lists.ts';
import { PairTable } from '../geometry/pair-table.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Simplified } from '../simplify/simplify-zoom.ts';
import type { Routes } from './routes.ts';
import { addSeamCells } from './seam-cells.ts';

/** What one zoom rounds. */
export interface Unrounded {
  arcStart: Int32Array;
  simplified: Simplified;
  pointCells: HotCells;
  precision: Precision;
}

/**
 * Snap rounding (Hobby 1999; Guibas and Marimont 1998). The cell of every kept vertex is hot, and each segment is
 * routed through the centres of the hot cells that it passes. No point moves more than 0.71 steps, and segments may
 * come to touch or coincide but never to cross.
 *
 * Writes the routes of the `targets`. The `context` holds them and every arc that comes near them.
 */
export function snapRound(unrounded: Unrounded, targets: Int32Array, context: Int32Array, routes: Routes): void {
  const { arcStart, pointCells, precision } = unrounded;
  const { xy, isKept } = unrounded.simplified;
  const scale = precision.stepsPerUnit;
  const hot = hotCellsOf(unrounded, context);
  const passed = new FloatList();

  for (const arc of targets) {
    routes.start[arc] = routes.stops.length;
    routes.stops.push(arcStart[arc]);
    for (let from = arcStart[arc], to = from + 1; to < arcStart[arc + 1]; to++) {
      if (!isKept[to]) continue;
      const ax = xy[2 * from] * scale;
      const ay = xy[2 * from + 1] * scale;
      const bx = xy[2 * to] * scale;
      const by = xy[2 * to + 1] * scale;
      if (Math.abs(cellOf(bx) - cellOf(ax)) + Math.abs(cellOf(by) - cellOf(ay)) > 1) {
        passed.length = 0;
        hot.collect(ax, ay, bx, by, passed);
        pointCells.collect(ax, ay, bx, by, passed);
        sortAlong(passed.data, 0, passed.length, bx - ax, by - ay);
        for (let i = 0; i < passed.length; i += 2) {
          routes.stops.push(~(routes.detours.length / 2));
          routes.detours.pushPair(passed.data[i], passed.data[i + 1]);
        }
      }
      routes.stops.push(to);
      from = to;
    }
    routes.end[arc] = routes.stops.length;
  }
}

function hotCellsOf({ arcStart, simplified: { xy, isKept }, precision }: Unrounded, context: Int32Array): HotCells {
  const segments = new IntList();
  for (const arc of context) {
    for (let from = arcStart[arc], to = from + 1; to < arcStart[arc + 1]; to++) {
      if (!isKept[to]) continue;
      segments.pushPair(from, to);
      from = to;
    }
  }
  const scale = precision.stepsPerUnit;
  const cells = new PairTable(segments.length / 2);
  for (let i = 0; i < segments.length; i++) {
    const vertex = segments.data[i];
    if (i > 0 && vertex === segments.data[i - 1]) continue;
    cells.number(cellOf(xy[2 * vertex] * scale), cellOf(xy[2 * vertex + 1] * scale));
  }
  addSeamCells(xy, segments.view(), precision, cells);
  return new HotCells(cells.view());
}
