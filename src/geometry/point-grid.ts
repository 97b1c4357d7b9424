import { IntList } from './lists.ts';

const POINTS_PER_CELL = 2;
/** A cell with more points than this gets a grid of its own. */
const CROWDED_CELL = 32;

interface Grid {
  minX: number;
  minY: number;
  cellsPerUnit: number;
  columns: number;
  rows: number;
  /** Cell c, counted row by row, holds the sorted points from `cellStart[c]` up to `cellStart[c + 1]`. */
  cellStart: Int32Array;
  finer: Map<number, Grid>;
}

/**
 * Finds the points near a segment. A box tree would visit the whole bounding box of a long diagonal, and this
 * query runs for every segment at every zoom. So points are sorted into a uniform grid, where the cells that a
 * segment passes in one row are one run of memory. Crowded cells hold finer grids, which keeps clustered data fast.
 */
export class PointGrid {
  /** The last query's points, by their number in the array that the grid was made from. */
  readonly found = new IntList();
  private readonly xy: Float64Array;
  private readonly ids: Int32Array;
  private readonly root: Grid | undefined;

  constructor(xy: Float64Array) {
    const count = xy.length / 2;
    this.xy = new Float64Array(xy.length);
    this.ids = new Int32Array(count);
    this.root = count > 0 ? this.sortIntoGrid(xy, undefined, 0) : undefined;
  }

  /** Fills `found` with all points within `radius` of the segment a-b, and a few beyond its ends. Returns how many. */
  near(ax: number, ay: number, bx: number, by: number, radius: number): number {
    this.found.length = 0;
    if (this.root) this.search(this.root, ax, ay, bx, by, radius);
    return this.found.length;
  }

  private search(grid: Grid, ax: number, ay: number, bx: number, by: number, radius: number): void {
    const { minX, minY, cellsPerUnit, columns, rows, cellStart } = grid;
    const left = Math.min(ax, bx) - radius;
    const right = Math.max(ax, bx) + radius;
    const top = Math.min(ay, by) - radius;
    const bottom = Math.max(ay, by) + radius;
    const firstRow = Math.max(0, Math.floor((top - minY) * cellsPerUnit)) | 0;
    const lastRow = Math.min(rows - 1, Math.floor((bottom - minY) * cellsPerUnit));
    if ((top - minY) * cellsPerUnit >= rows) return;
    const dx = bx - ax;
    const dy = by - ay;
    const isLong = lastRow - firstRow > 1 && dy !== 0;
    const squaredReach = radius * radius * (dx * dx + dy * dy);
    const { xy, ids, found } = this;

    for (let row = firstRow; row <= lastRow; row++) {
      let west = left;
      let east = right;
      if (isLong) {
        const middle = ax + ((minY + (row + 0.5) / cellsPerUnit - ay) * dx) / dy;
        const spread = Math.abs(((0.501 / cellsPerUnit + radius) * dx) / dy) + radius;
        west = Math.max(left, middle - spread);
        east = Math.min(right, middle + spread);
      }
      const firstColumn = Math.max(0, Math.floor((west - minX) * cellsPerUnit));
      const lastColumn = Math.min(columns - 1, Math.floor((east - minX) * cellsPerUnit));
      if (firstColumn > lastColumn) continue;
      const lastCell = row * columns + (lastColumn | 0);
      let cell = row * columns + (firstColumn | 0);

      while (cell <= lastCell) {
        const from = cellStart[cell];
        const next = cellStart[lastCell + 1] - from <= CROWDED_CELL ? lastCell + 1 : cell + 1;
        const to = cellStart[next];
        const finer = to - from > CROWDED_CELL ? grid.finer.get(cell) : undefined;
        cell = next;
        if (finer) {
          this.search(finer, ax, ay, bx, by, radius);
          continue;
        }
        for (let i = from; i < to; i++) {
          const x = xy[2 * i];
          const y = xy[2 * i + 1];
          if (x < left || x > right || y < top || y > bottom) continue;
          const across = dx * (y - ay) - dy * (x - ax);
          if (across * across <= squaredReach) found.push(ids[i]);
        }
      }
    }
  }

  /** Sorts the points into this index from position `offset` on. Without `ids` they are numbered from 0. */
  private sortIntoGrid(xy: Float64Array, ids: Int32Array | undefined, offset: number): Grid {
    const grid = gridOver(xy);
    const { minX, minY, cellsPerUnit, columns, cellStart } = grid;
    const count = xy.length / 2;
    const cells = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      cells[i] = (((xy[2 * i + 1] - minY) * cellsPerUnit) | 0) * columns + (((xy[2 * i] - minX) * cellsPerUnit) | 0);
      cellStart[cells[i]]++;
    }
    for (let cell = 0, end = offset; cell < cellStart.length; cell++) {
      end += cellStart[cell];
      cellStart[cell] = end;
    }
    for (let i = count - 1; i >= 0; i--) {
      const at = --cellStart[cells[i]];
      this.xy[2 * at] = xy[2 * i];
      this.xy[2 * at + 1] = xy[2 * i + 1];
      this.ids[at] = ids ? ids[i] : i;
    }
    for (let cell = 0; cell + 1 < cellStart.length; cell++) {
      const from = cellStart[cell];
      const to = cellStart[cell + 1];
      if (to - from <= CROWDED_CELL || to - from === count) continue;
      grid.finer.set(cell, this.sortIntoGrid(this.xy.slice(2 * from, 2 * to), this.ids.slice(from, to), from));
    }
    return grid;
  }
}

function gridOver(xy: Float64Array): Grid {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let i = 0; i < xy.length; i += 2) {
    if (xy[i] < minX) minX = xy[i];
    if (xy[i] > maxX) maxX = xy[i];
    if (xy[i + 1] < minY) minY = xy[i + 1];
    if (xy[i + 1] > maxY) maxY = xy[i + 1];
  }
  const width = maxX - minX;
  const height = maxY - minY;
  const cellCount = xy.length / 2 / POINTS_PER_CELL;
  const cellSize = Math.max(Math.sqrt((width * height) / cellCount), Math.max(width, height) / cellCount) || 1;
  const cellsPerUnit = 1 / cellSize;
  const columns = ((width * cellsPerUnit) | 0) + 1;
  const rows = ((height * cellsPerUnit) | 0) + 1;
  return { minX, minY, cellsPerUnit, columns, rows, cellStart: new Int32Array(columns * rows + 1), finer: new Map() };
}
