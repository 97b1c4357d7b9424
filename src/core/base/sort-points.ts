import { widen } from './boxes.ts';
import { FloatList, IntList } from './lists.ts';

const POINTS_PER_CELL = 4;
/** A cell with more points than this gets a grid of its own. */
export const CROWDED_CELL = 48;
export const GRID_NUMBERS = 6;
/** Room is made for so many cells to a point. What is not used is never touched, and takes no memory. */
const ROOM_PER_POINT = 3 / POINTS_PER_CELL;

/** A PointGrid's arrays, which can be shared with another thread. */
export interface SortedPoints {
  /** The points as they were given, which must not change. */
  xy: Float64Array;
  /** Their numbers in cell order. */
  ids: Int32Array;
  /** For each grid: minX, minY, cells per unit, columns, rows, and its first cell. The first cover a set each. */
  grids: Float64Array;
  /** Cell c holds the points from `ids[cellStart[c]]` up to `ids[cellStart[c + 1]]`. Cells are counted row by row. */
  cellStart: Int32Array;
  /** By cell: the grid that divides it, or 0. */
  finer: Int32Array;
}

/**
 * Sorts the points' numbers into a grid for each set, and those of each crowded cell into a finer one. Set s has the
 * points from `setStart[s]` up to `setStart[s + 1]`.
 */
export function sortPoints(points: Float64Array, setStart: ArrayLike<number> = [0, points.length / 2]): SortedPoints {
  const sorter = new CellSorter(points);
  const { ids, grids, cellStart, crowded } = sorter;
  const sets = setStart.length - 1;
  for (let set = 0; set < sets; set++) sorter.addGrid(undefined, setStart[set], setStart[set + 1] - setStart[set]);
  const members = new IntList();
  for (let n = 0; n < crowded.length; n++) {
    const from = cellStart.data[crowded.data[n]];
    const to = cellStart.data[crowded.data[n] + 1];
    members.length = 0;
    members.append(ids.subarray(from, to));
    sorter.addGrid(members.data, from, to - from);
  }
  const finer = new Int32Array(cellStart.length);
  for (let n = 0; n < crowded.length; n++) finer[crowded.data[n]] = sets + n;
  return { xy: points, ids, grids: grids.view(), cellStart: cellStart.view(), finer };
}

/** The points of one grid: so many from a list of numbers, or with no list from its offset on. */
type Members = Int32Array | undefined;

class CellSorter {
  readonly ids: Int32Array;
  readonly grids = new FloatList();
  readonly cellStart = new IntList(0);
  /** The cells that get a grid of their own: those after the sets', in order. */
  readonly crowded = new IntList();
  private readonly points: Float64Array;
  /** By member of the grid that is being filled. */
  private readonly cells: Int32Array;
  /** The numbers of the grid that is being filled. */
  private readonly grid = new Float64Array(GRID_NUMBERS);

  constructor(points: Float64Array) {
    this.points = points;
    this.cells = new Int32Array(points.length / 2);
    this.ids = new Int32Array(points.length / 2);
    this.cellStart.data = new Int32Array(Math.ceil(ROOM_PER_POINT * this.ids.length));
  }

  /** A counting sort of the members to `ids` from `offset` on. */
  addGrid(members: Members, offset: number, count: number): void {
    const { cellStart, grid } = this;
    const firstCell = cellStart.length;
    this.enclose(members, offset, count);
    layOut(grid, count);
    grid[5] = firstCell;
    this.grids.append(grid);
    // If one list's length is ever held as a fraction, the engine holds that of every list so.
    const cellCount = (grid[3] * grid[4] + 1) | 0;
    cellStart.reserve(cellCount);
    cellStart.length += cellCount;
    cellStart.data.fill(0, firstCell, cellStart.length);
    this.count(members, offset, count);
    this.accumulate(firstCell, offset, count);
    this.scatter(members, offset, count);
  }

  /** Writes the members' box to the first four numbers of `grid`. */
  private enclose(members: Members, offset: number, count: number): void {
    const { points, grid } = this;
    // An empty set gets one cell.
    grid[0] = grid[1] = count > 0 ? Infinity : 0;
    grid[2] = grid[3] = count > 0 ? -Infinity : 0;
    for (let n = 0; n < count; n++) {
      const id = members ? members[n] : offset + n;
      widen(grid, 0, points[2 * id], points[2 * id + 1]);
    }
  }

  private count(members: Members, offset: number, count: number): void {
    const { points, grid, cells } = this;
    const counts = this.cellStart.data;
    const minX = grid[0];
    const minY = grid[1];
    const cellsPerUnit = grid[2];
    const columns = grid[3] | 0;
    const firstCell = grid[5] | 0;
    for (let n = 0; n < count; n++) {
      const id = members ? members[n] : offset + n;
      const column = ((points[2 * id] - minX) * cellsPerUnit) | 0;
      const row = ((points[2 * id + 1] - minY) * cellsPerUnit) | 0;
      const cell = firstCell + Math.imul(row, columns) + column;
      cells[n] = cell;
      counts[cell]++;
    }
  }

  /** Turns the counts into the place where each cell ends, and lists the cells that can be divided. */
  private accumulate(firstCell: number, offset: number, count: number): void {
    const { data, length } = this.cellStart;
    for (let cell = firstCell, end = offset; cell < length; cell++) {
      if (data[cell] > CROWDED_CELL && data[cell] < count) this.crowded.push(cell);
      end += data[cell];
      data[cell] = end;
    }
  }

  /** Puts the members into their cells, whose ends then have become their starts. */
  private scatter(members: Members, offset: number, count: number): void {
    const { ids, cells } = this;
    const ends = this.cellStart.data;
    for (let n = count - 1; n >= 0; n--) ids[--ends[cells[n]]] = members ? members[n] : offset + n;
  }
}

/** Turns a box into a grid over it, for so many points. */
function layOut(grid: Float64Array, count: number): void {
  const width = grid[2] - grid[0];
  const height = grid[3] - grid[1];
  const cellCount = count / POINTS_PER_CELL;
  grid[2] = 1 / (Math.max(Math.sqrt((width * height) / cellCount), Math.max(width, height) / cellCount) || 1);
  grid[3] = ((width * grid[2]) | 0) + 1;
  grid[4] = ((height * grid[2]) | 0) + 1;
}
