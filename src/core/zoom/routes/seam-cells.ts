import { cellOf, crossingX, crossingY } from '../../base/cells.ts';
import { HotCells, NO_CELLS } from '../../base/hot-cells.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { PointGrid } from '../../base/point-grid.ts';
import { squaredDistance } from '../../base/predicates.ts';
import type { Precision } from '../../simplify/precision.ts';
import type { KeptPaths } from './kept-paths.ts';

/** Two segments can round together only within √2 steps of each other, and a crossing's cell is up to ½ from it. */
const CROWDED_STEPS = 2;
/** A segment's first and last crossings along each axis tell whether the others need a look. */
const END_CROSSINGS = 4;
const SHARED = -1;

/**
 * Finds the cells that must be hot for tiles to agree at their edges.
 *
 *            ┊ │ ┊           Tiles are cut along the dotted lines, where the cut points are rounded. A thin
 *     ───────┊─│─┊──         sliver could close up in one tile and stay open in the next. So where a segment
 *     ───────┊─│─┊─────      crosses such a line close to another one, the crossing's cell is hot for all
 *            ┊ │ ┊           tiles. Every other cut point is alone, and rounding it changes nothing else.
 *
 * Returns the cells for the `segmentsNearLines`, whose ends are at `xy`, and for the `foreign` segments of other pieces.
 */
export function seamCellsOf(
  nearLines: Int32Array,
  xy: Float64Array,
  precision: Precision,
  foreign: Float64Array,
): HotCells {
  if (nearLines.length + foreign.length === 0) return NO_CELLS;
  const crossing = new CrossingSegments(precision);
  crossing.addKept(nearLines, xy);
  for (let i = 0; i < foreign.length; i += 4) crossing.add(foreign[i], foreign[i + 1], foreign[i + 2], foreign[i + 3]);
  const ends = crossing.ends.view();
  const { listsAll } = crossing;
  if (listsAll.length === 0) return NO_CELLS;
  const hot = new PairTable();
  // The gap between two segments is least at an end of one. So a long segment is crowded nowhere, unless it is at
  // its own end or at another's. This spares deep zooms from listing every tile that every segment crosses.
  if (listsAll.includes(false)) {
    markThoseNearAnEnd(ends, listsAll);
    forEachCrowded(ends, listsAll, precision, 2 * CROWDED_STEPS, (_x, _y, owner, neighbour) => {
      listsAll[owner] = listsAll[neighbour] = true;
    });
  }
  forEachCrowded(ends, listsAll, precision, CROWDED_STEPS, (x, y) => hot.number(x, y));
  return hot.count > 0 ? new HotCells(hot.view()) : NO_CELLS;
}

/** The cutting lines of one axis, at each tile edge less and plus the buffer, numbered in order. */
function lineAt(line: number, { extent, bufferSteps }: Precision): number {
  const edge = Math.floor(line / 2);
  return edge * extent + (line === 2 * edge ? -bufferSteps : bufferSteps);
}

function firstLineAfter(cell: number, { extent, bufferSteps }: Precision): number {
  const edge = Math.floor((cell + bufferSteps) / extent);
  return 2 * edge + (cell < edge * extent + bufferSteps ? 1 : 2);
}

/** Writes at `gap[at]` the last cutting line that is not after a cell, and the first that is. */
export function gapAround(cell: number, precision: Precision, gap: Float64Array, at: number): void {
  const line = firstLineAfter(cell, precision);
  gap[at] = lineAt(line - 1, precision);
  gap[at + 1] = lineAt(line, precision);
}

/** How many cutting lines lie strictly between the cells of two coordinates. */
export function linesBetween(a: number, b: number, precision: Precision): number {
  const low = cellOf(Math.min(a, b));
  const high = cellOf(Math.max(a, b));
  return high - low < 2 ? 0 : firstLineAfter(high - 1, precision) - firstLineAfter(low, precision);
}

/** The kept segments, as pairs of vertices, but for most of those that stay two cells clear of every cutting line. */
export function segmentsNearLines(kept: KeptPaths, xy: Float64Array, precision: Precision): Int32Array {
  const { stepsPerUnit, extent, bufferSteps } = precision;
  const segments = new IntList(16);
  listOutsideMiddles(kept, xy, extent / stepsPerUnit, (extent / 2 - bufferSteps - 2) / stepsPerUnit, segments);
  return segments.view();
}

/** A tile's middle reaches `room` from its centre. Most segments stay in the middle where the one before ended. */
function listOutsideMiddles(
  { start, vertices }: KeptPaths,
  xy: Float64Array,
  tile: number,
  room: number,
  segments: IntList,
): void {
  let centreX = tile / 2;
  let centreY = tile / 2;
  for (let path = 0; path + 1 < start.length; path++) {
    let wasInMiddle = true;
    for (let n = start[path], end = start[path + 1]; n < end; n++) {
      const x = xy[2 * vertices[n]];
      const y = xy[2 * vertices[n] + 1];
      if (wasInMiddle && Math.abs(x - centreX) <= room && Math.abs(y - centreY) <= room) continue;
      if (n > start[path]) segments.pushPair(vertices[n - 1], vertices[n]);
      centreX = (Math.floor(x / tile) + 0.5) * tile;
      centreY = (Math.floor(y / tile) + 0.5) * tile;
      wasInMiddle = Math.abs(x - centreX) <= room && Math.abs(y - centreY) <= room;
    }
  }
}

/** The segments that cross a cutting line. */
class CrossingSegments {
  /** As ax, ay, bx, by in grid steps. */
  readonly ends = new FloatList();
  /** By segment: whether all its crossings are looked at. At first those of a long one are not. */
  readonly listsAll: boolean[] = [];
  private readonly precision: Precision;

  constructor(precision: Precision) {
    this.precision = precision;
  }

  add(ax: number, ay: number, bx: number, by: number): void {
    const lines = Math.max(linesBetween(ax, bx, this.precision), linesBetween(ay, by, this.precision));
    if (lines === 0) return;
    this.ends.pushPair(ax, ay);
    this.ends.pushPair(bx, by);
    this.listsAll.push(lines <= 2 * END_CROSSINGS);
  }

  addKept(segments: Int32Array, xy: Float64Array): void {
    const scale = this.precision.stepsPerUnit;
    for (let n = 0; n < segments.length; n += 2) {
      const a = 2 * segments[n];
      const b = 2 * segments[n + 1];
      this.add(xy[a] * scale, xy[a + 1] * scale, xy[b] * scale, xy[b + 1] * scale);
    }
  }
}

/** Marks the segments beside which another one ends, away from their own ends. */
function markThoseNearAnEnd(ends: Float64Array, listsAll: boolean[]): void {
  const grid = new PointGrid(ends);
  for (let segment = 0; segment < listsAll.length; segment++) {
    if (listsAll[segment]) continue;
    const [ax, ay, bx, by] = ends.subarray(4 * segment, 4 * segment + 4);
    const near = grid.near(ax, ay, bx, by, 2 * CROWDED_STEPS);
    for (let n = near.length - 1; n >= 0 && !listsAll[segment]; n--) {
      const [x, y] = ends.subarray(2 * near.data[n]);
      listsAll[segment] = (x !== ax || y !== ay) && (x !== bx || y !== by);
    }
  }
}

/** Visits the crossing cells that have another segment within `radius`. */
function forEachCrowded(
  ends: Float64Array,
  listsAll: boolean[],
  precision: Precision,
  radius: number,
  visit: (x: number, y: number, owner: number, neighbour: number) => void,
): void {
  const cells = new PairTable();
  const owners = new IntList();
  const addCell = (x: number, y: number, segment: number): void => {
    const cell = cells.number(x, y);
    if (cell === owners.length) owners.push(segment);
    else if (owners.data[cell] !== segment) {
      if (owners.data[cell] !== SHARED) visit(x, y, owners.data[cell], segment);
      else visit(x, y, segment, segment);
      owners.data[cell] = SHARED;
    }
  };
  for (let segment = 0; segment < listsAll.length; segment++) {
    const ax = ends[4 * segment];
    const ay = ends[4 * segment + 1];
    const bx = ends[4 * segment + 2];
    const by = ends[4 * segment + 3];
    for (let axis = 0; axis < 2; axis++) {
      const count = axis === 0 ? linesBetween(ax, bx, precision) : linesBetween(ay, by, precision);
      const firstLine = firstLineAfter(cellOf(axis === 0 ? Math.min(ax, bx) : Math.min(ay, by)), precision);
      for (let n = 0; n < count; n++) {
        if (n === END_CROSSINGS && !listsAll[segment]) n = Math.max(n, count - END_CROSSINGS);
        const at = lineAt(firstLine + n, precision);
        if (axis === 0) addCell(at, crossingY(ax, ay, bx, by, at), segment);
        else addCell(crossingX(ax, ay, bx, by, at), at, segment);
      }
    }
  }

  const grid = new PointGrid(cells.view());
  for (let segment = 0; segment < listsAll.length; segment++) {
    const ax = ends[4 * segment];
    const ay = ends[4 * segment + 1];
    const bx = ends[4 * segment + 2];
    const by = ends[4 * segment + 3];
    const near = grid.near(ax, ay, bx, by, radius + 0.01);
    for (let n = 0; n < near.length; n++) {
      const cell = near.data[n];
      const owner = owners.data[cell];
      const x = cells.pairs[2 * cell];
      const y = cells.pairs[2 * cell + 1];
      if (owner === segment || squaredDistance(ax, ay, bx, by, x, y) > radius * radius) continue;
      visit(x, y, owner === SHARED ? segment : owner, segment);
    }
  }
}
