import { crossingX, crossingY, sortAlong } from '../geometry/cells.ts';
import type { FloatList } from '../geometry/lists.ts';
import type { CellBox, ZoomPaths } from './zoom-paths.ts';

/**
 * Lists a path's cells for one tile, with a cell added wherever it crosses the line of one of the box's sides.
 * Between two cells of the result the path is then wholly inside the box, or wholly beyond one side. Stretches
 * that are far from the box may be replaced by leaps.
 */
export function cellsAround(zoom: ZoomPaths, path: number, box: CellBox, cells: FloatList): void {
  const { stopCells, stops, runBoxes } = zoom;
  const { minX, minY, maxX, maxY } = box;
  const last = zoom.pathStart[path + 1] - 1;
  let i = zoom.pathStart[path];
  let fromSides = sidesBeyond(stopCells.x(stops[i]), stopCells.y(stops[i]), box);
  cells.length = 0;
  cells.pushPair(stopCells.x(stops[i]), stopCells.y(stops[i]));
  // Of a row of cells that are beyond the same sides, the first and the last are enough.
  let isInRow = false;
  while (i < last) {
    i = fromSides === 0 ? i + 1 : runBoxes.next(i, last, minX, minY, maxX, maxY);
    const x = stopCells.x(stops[i]);
    const y = stopCells.y(stops[i]);
    const sides = sidesBeyond(x, y, box);
    if (sides !== fromSides && (sides & fromSides) === 0) addCrossings(zoom, i, box, cells);
    if (isInRow && sides === fromSides) cells.length -= 2;
    cells.pushPair(x, y);
    isInRow = sides !== 0 && sides === fromSides;
    fromSides = sides;
  }
}

/** A bit for each side of the box that the cell lies beyond. */
export function sidesBeyond(x: number, y: number, box: CellBox): number {
  return (x < box.minX ? 1 : x > box.maxX ? 2 : 0) | (y < box.minY ? 4 : y > box.maxY ? 8 : 0);
}

/** Crossings are taken from the segment before rounding, so a cut adds no error to that of rounding once. */
function addCrossings({ stopCells, stops }: ZoomPaths, end: number, box: CellBox, cells: FloatList): void {
  let before = end - 1;
  let after = end;
  while (stops[before] < 0) before--;
  while (stops[after] < 0) after++;
  const { xy, stepsPerUnit } = stopCells;
  const ax = xy[2 * stops[before]] * stepsPerUnit;
  const ay = xy[2 * stops[before] + 1] * stepsPerUnit;
  const bx = xy[2 * stops[after]] * stepsPerUnit;
  const by = xy[2 * stops[after] + 1] * stepsPerUnit;

  const fromX = stopCells.x(stops[end - 1]);
  const fromY = stopCells.y(stops[end - 1]);
  const toX = stopCells.x(stops[end]);
  const toY = stopCells.y(stops[end]);
  const start = cells.length;
  const { minX, minY, maxX, maxY } = box;
  if ((fromX - minX) * (toX - minX) < 0) cells.pushPair(minX, crossingY(ax, ay, bx, by, minX));
  if ((fromX - maxX) * (toX - maxX) < 0) cells.pushPair(maxX, crossingY(ax, ay, bx, by, maxX));
  if ((fromY - minY) * (toY - minY) < 0) cells.pushPair(crossingX(ax, ay, bx, by, minY), minY);
  if ((fromY - maxY) * (toY - maxY) < 0) cells.pushPair(crossingX(ax, ay, bx, by, maxY), maxY);
  sortAlong(cells.data, start, cells.length, bx - ax, by - ay);
}
