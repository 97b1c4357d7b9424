import { FloatList, IntList } from './lists.ts';
import { lastingFloats, lastingInts } from './memory.ts';

const POINTS_PER_CELL = 2;
/** A cell with more points than this gets a grid of its own. */
const CROWDED_CELL = 48;
const GRID_NUMBERS = 6;

/** A PointGrid's arrays, which can be shared with another thread. */
export interface SortedPoints {
  /** The points in cell order, and the number that each had before. */
  xy: Float64Array;
  ids: Int32Array;
  /** For each grid: minX, minY, cells per unit, columns, rows, and its first cell. Grid 0 covers all points. */
  grids: Float64Array;
  /** Cell c holds the points from `cellStart[c]` up to `cellStart[c + 1]`. Cells are counted row by row. */
  cellStart: Int32Array;
  /** By cell: the grid that divides it, or 0. */
  finer: Int32Array;
}

/**
 * Finds the points near a segment. A box tree would visit the whole bounding box of a long diagonal, and this
 * query runs for most segments at every zoom. So points are sorted into a uniform grid, where the cells that a
 * segment passes in one row are one run of memory. Crowded cells hold finer grids, which keeps clustered data fast.
 */
export class PointGrid {
  readonly sorted: SortedPoints;
  /** The last query's points, by their number in the array that the grid was made from. */
  readonly found = new IntList();
  /** The arguments of `near`. Passed on as they are, each would be allocated on the heap. */
  private readonly query = new Float64Array(5);

  constructor(points: Float64Array | SortedPoints) {
    this.sorted = points instanceof Float64Array ? sortPoints(points) : points;
  }

  /** Fills `found` with all points within `radius` of the segment a-b, and a few beyond its ends. Returns how many. */
  near(ax: number, ay: number, bx: number, by: number, radius: number): number {
    const { query } = this;
    query[0] = ax;
    query[1] = ay;
    query[2] = bx;
    query[3] = by;
    query[4] = radius;
    return this.searchAll();
  }

  private searchAll(): number {
    this.found.length = 0;
    if (this.sorted.ids.length > 0) this.search(0);
    return this.found.length;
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
    const firstRow = firstSlot((top - minY) * cellsPerUnit, rows);
    const lastRow = lastSlot((bottom - minY) * cellsPerUnit, rows);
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
            const x = xy[2 * i];
            const y = xy[2 * i + 1];
            const across = dx * (y - ay) - dy * (x - ax);
            data[length] = ids[i];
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

function sortPoints(points: Float64Array): SortedPoints {
  const count = points.length / 2;
  const xy = lastingFloats(2 * count);
  const ids = lastingInts(count);
  const cells = new Int32Array(count);
  const grids = new FloatList();
  const cellStart = new IntList(Math.ceil(count / POINTS_PER_CELL) + 64);
  /** The cells that get a grid of their own: grid 1, 2, and so on. */
  const crowded = new IntList();

  /** A counting sort of the points to `xy` from `offset` on. Without `givenIds` they are numbered from 0. */
  function addGrid(given: Float64Array, givenIds: Int32Array | undefined, length: number, offset: number): void {
    const firstCell = cellStart.length;
    const [minX, minY, cellsPerUnit, columns, rows] = gridOver(given, length);
    grids.append([minX, minY, cellsPerUnit, columns, rows, firstCell]);
    // If one list's length is ever held as a fraction, the engine holds that of every list so.
    const cellCount = (columns * rows + 1) | 0;
    cellStart.reserve(cellCount);
    cellStart.length += cellCount;

    locate(given, length, grids.data, grids.length - GRID_NUMBERS, cells, cellStart.data);
    accumulate(cellStart, firstCell, offset, length, crowded);
    scatter(given, givenIds, length, cells, cellStart.data, xy, ids);
  }

  if (count > 0) addGrid(points, undefined, count, 0);
  const spareXY = new FloatList();
  const spareIds = new IntList();
  for (let n = 0; n < crowded.length; n++) {
    const from = cellStart.data[crowded.data[n]];
    const to = cellStart.data[crowded.data[n] + 1];
    spareXY.length = spareIds.length = 0;
    spareXY.append(xy.subarray(2 * from, 2 * to));
    spareIds.append(ids.subarray(from, to));
    addGrid(spareXY.data, spareIds.data, to - from, from);
  }
  const finer = lastingInts(cellStart.length);
  for (let n = 0; n < crowded.length; n++) finer[crowded.data[n]] = n + 1;
  return { xy, ids, grids: grids.view(), cellStart: cellStart.view(), finer };
}

/** Finds each point's cell in the grid that starts at `grids[at]`, and counts the points of each cell. */
function locate(
  xy: Float64Array,
  count: number,
  grids: Float64Array,
  at: number,
  cells: Int32Array,
  counts: Int32Array,
): void {
  for (let i = 0; i < count; i++) {
    const column = ((xy[2 * i] - grids[at]) * grids[at + 2]) | 0;
    const row = ((xy[2 * i + 1] - grids[at + 1]) * grids[at + 2]) | 0;
    cells[i] = grids[at + 5] + row * grids[at + 3] + column;
    counts[cells[i]]++;
  }
}

/** Turns the last grid's counts into the place where each cell ends, and lists the cells that can be divided. */
function accumulate(
  { data, length }: IntList,
  firstCell: number,
  offset: number,
  count: number,
  crowded: IntList,
): void {
  for (let cell = firstCell, end = offset; cell < length; cell++) {
    if (data[cell] > CROWDED_CELL && data[cell] < count) crowded.push(cell);
    end += data[cell];
    data[cell] = end;
  }
}

/** Moves the points into their cells, whose ends then have become their starts. */
function scatter(
  from: Float64Array,
  fromIds: Int32Array | undefined,
  count: number,
  cells: Int32Array,
  ends: Int32Array,
  xy: Float64Array,
  ids: Int32Array,
): void {
  for (let i = count - 1; i >= 0; i--) {
    const to = --ends[cells[i]];
    xy[2 * to] = from[2 * i];
    xy[2 * to + 1] = from[2 * i + 1];
    ids[to] = fromIds ? fromIds[i] : i;
  }
}

function gridOver(
  xy: Float64Array,
  count: number,
): [minX: number, minY: number, cellsPerUnit: number, columns: number, rows: number] {
  let [minX, minY, maxX, maxY] = [xy[0], xy[1], xy[0], xy[1]];
  for (let i = 2; i < 2 * count; i += 2) {
    if (xy[i] < minX) minX = xy[i];
    if (xy[i] > maxX) maxX = xy[i];
    if (xy[i + 1] < minY) minY = xy[i + 1];
    if (xy[i + 1] > maxY) maxY = xy[i + 1];
  }
  const width = maxX - minX;
  const height = maxY - minY;
  const cellCount = count / POINTS_PER_CELL;
  const cellsPerUnit =
    1 / (Math.max(Math.sqrt((width * height) / cellCount), Math.max(width, height) / cellCount) || 1);
  return [minX, minY, cellsPerUnit, ((width * cellsPerUnit) | 0) + 1, ((height * cellsPerUnit) | 0) + 1];
}
