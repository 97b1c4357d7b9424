import { IntList } from './lists.ts';
import { CROWDED_CELL, GRID_NUMBERS, type SortedPoints, sortPoints } from './sort-points.ts';

export type { SortedPoints };

/**
 * Finds the points near a segment. A box tree would visit the whole bounding box of a long diagonal, and this
 * query runs for most segments at every zoom. So points are sorted into a uniform grid, where the cells that a
 * segment passes in one row follow each other in memory. Crowded cells hold finer grids, which keeps clustered data fast.
 */
export class PointGrid {
  readonly sorted: SortedPoints;
  /** Which of the sorted sets it searches. */
  private readonly set: number;
  private readonly found: IntList;
  /** The arguments of `near`. Passed on as they are, each would be allocated on the heap. */
  private readonly query = new Float64Array(5);

  constructor(points: Float64Array | SortedPoints, set = 0, found = new IntList()) {
    this.set = set;
    this.found = found;
    this.sorted = points instanceof Float64Array ? sortPoints(points) : points;
  }

  /** A grid over some of the points, which finds them by their numbers among all. */
  static among(xy: Float64Array, points: Int32Array): PointGrid {
    const sorted = sortPoints(new Float64Array(2 * points.length).map((_, i) => xy[2 * points[i >> 1] + (i & 1)]));
    return new PointGrid({ ...sorted, xy, ids: sorted.ids.map((n) => points[n]) });
  }

  /** A grid over another set of the same sorted points. A query of either ends the life of the other's result. */
  over(set: number): PointGrid {
    return new PointGrid(this.sorted, set, this.found);
  }

  /** The numbers of all points within `radius` of the segment a-b, and of a few beyond its ends. They hold until the next call. */
  near(ax: number, ay: number, bx: number, by: number, radius: number): IntList {
    const { query } = this;
    query[0] = ax;
    query[1] = ay;
    query[2] = bx;
    query[3] = by;
    query[4] = radius;
    this.found.length = 0;
    if (this.sorted.ids.length > 0) this.search(this.set);
    return this.found;
  }

  private search(grid: number): void {
    const { query, found } = this;
    const { xy, ids, grids, cellStart, finer } = this.sorted;
    const ax = query[0];
    const ay = query[1];
    const dx = query[2] - ax;
    const dy = query[3] - ay;
    const radius = query[4];
    const left = query[+(dx < 0) << 1] - radius;
    const right = query[+(dx >= 0) << 1] + radius;
    const top = query[(+(dy < 0) << 1) + 1] - radius;
    const bottom = query[(+(dy >= 0) << 1) + 1] + radius;
    const squaredReach = radius * radius * (dx * dx + dy * dy);

    const at = GRID_NUMBERS * grid;
    const minX = grids[at];
    const minY = grids[at + 1];
    const cellsPerUnit = grids[at + 2];
    const columns = grids[at + 3] | 0;
    const rows = grids[at + 4] | 0;
    let firstRow = firstSlot((top - minY) * cellsPerUnit, rows);
    let lastRow = lastSlot((bottom - minY) * cellsPerUnit, rows);
    if (lastRow - firstRow > 2 && Math.abs(dx) * cellsPerUnit > columns) {
      // The segment is wider than the grid, and may cross a tall one in few of the rows that it spans.
      const rise = dy / dx;
      const centre = (ay - minY) * cellsPerUnit + ((minX - ax) * cellsPerUnit + columns / 2) * rise;
      const reach = (0.501 * columns + radius * cellsPerUnit) * Math.abs(rise) + radius * cellsPerUnit + 1;
      firstRow = Math.max(firstRow, firstSlot(centre - reach, rows));
      lastRow = Math.min(lastRow, lastSlot(centre + reach, rows));
    }
    const firstColumn = firstSlot((left - minX) * cellsPerUnit, columns);
    const lastColumn = lastSlot((right - minX) * cellsPerUnit, columns);
    // In columns: how far the segment moves from row to row, where it is in row 0, and how wide it is in a row.
    const isLong = lastRow - firstRow > 2 && lastColumn - firstColumn > 2 && dy !== 0;
    const slope = isLong ? dx / dy : 0;
    const middle = (ax - minX) * cellsPerUnit + ((minY - ay) * cellsPerUnit + 0.5) * slope;
    const spread = (0.501 + radius * cellsPerUnit) * Math.abs(slope) + radius * cellsPerUnit + 0.001;

    for (let row = firstRow; row <= lastRow; row++) {
      const rowStart = (grids[at + 5] | 0) + row * columns;
      let cell = rowStart + firstColumn;
      let lastCell = rowStart + lastColumn;
      if (isLong) {
        cell = Math.max(cell, rowStart + firstSlot(middle + row * slope - spread, columns));
        lastCell = Math.min(lastCell, rowStart + lastSlot(middle + row * slope + spread, columns));
      }
      while (cell <= lastCell) {
        const from = cellStart[cell];
        const next = cellStart[lastCell + 1] - from <= CROWDED_CELL ? lastCell + 1 : cell + 1;
        const to = cellStart[next];
        if (to - from > CROWDED_CELL && finer[cell] !== 0) this.search(finer[cell]);
        else if (to > from) {
          found.reserve(to - from);
          const { data } = found;
          let { length } = found;
          // Whether a point is taken cannot be foreseen, so no branch depends on it.
          for (let i = from; i < to; i++) {
            const id = ids[i];
            const x = xy[2 * id];
            const y = xy[2 * id + 1];
            const across = dx * (y - ay) - dy * (x - ax);
            data[length] = id;
            length += +(across * across <= squaredReach) & +(x >= left) & +(x <= right) & +(y >= top) & +(y <= bottom);
          }
          found.length = length;
        }
        cell = next;
      }
    }
  }
}

/** The first of `count` rows or columns that reaches past a place. */
function firstSlot(place: number, count: number): number {
  return place < 0 ? 0 : place >= count ? count : place | 0;
}

function lastSlot(place: number, count: number): number {
  return place < 0 ? -1 : place >= count ? count - 1 : place | 0;
}
