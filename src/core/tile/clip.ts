import { BLOCK_EDGES, leap } from '../base/block-boxes.ts';
import { crossingX, crossingY, sortAlong } from '../base/cells.ts';
import { FloatList } from '../base/lists.ts';
import type { CellBox, RoundedZoom } from '../zoom/rounded-zoom.ts';
import { cellAt, stopX, stopY } from '../zoom/routes/routes.ts';
import type { TilePaths } from './tile-paths.ts';

// A bit for each side of a box.
const LEFT = 1;
const RIGHT = 2;
const TOP = 4;
const BOTTOM = 8;

/** The sides of the box that the cell lies beyond. */
export function sidesBeyond(x: number, y: number, box: CellBox): number {
  return (x < box.minX ? LEFT : x > box.maxX ? RIGHT : 0) | (y < box.minY ? TOP : y > box.maxY ? BOTTOM : 0);
}

/**
 * Clips one zoom's paths to a tile's box, and gives them in the tile's coordinates. A path gains a cell wherever it
 * crosses the line of a side. Between two cells it is then wholly inside the box, or wholly beyond one side.
 *
 *          ○──○              A line ends where it leaves the box. What a ring has outside is pushed onto the
 *         ╱    ╲             sides, which changes no winding inside. Of a stretch that stays beyond one side
 *     ┌──•══════•──┐         only the ends matter, so the rest is passed over by one coordinate, or by leaps.
 *     │ ○        ○ │
 */
export class Clipper {
  private readonly rounded: RoundedZoom;
  private readonly crossings = new FloatList();
  private isRing = false;

  constructor(rounded: RoundedZoom) {
    this.rounded = rounded;
  }

  addLines(path: number, box: CellBox, lines: TilePaths): void {
    this.isRing = false;
    this.follow(path, box, lines);
    lines.endPath(2);
  }

  addRing(path: number, box: CellBox, rings: TilePaths): void {
    this.isRing = true;
    this.follow(path, box, rings);
    rings.endRing();
  }

  private follow(path: number, box: CellBox, out: TilePaths): void {
    const { pathStart, blockBoxes } = this.rounded;
    const last = pathStart[path + 1] - 1;
    let at = pathStart[path];
    for (let sides = this.addStop(at, -1, box, out); at < last; ) {
      const end = sides === 0 ? this.copyInside(at, last, box, out) : this.lastBeyond(at, last, box, sides);
      if (end > at && sides !== 0) sides = this.addStop(end, sides, box, out);
      if (end === last) return;
      at = sides === 0 ? end + 1 : leap(blockBoxes, end, last, box.minX, box.minY, box.maxX, box.maxY);
      sides = this.addStop(at, sides, box, out);
    }
  }

  /** Adds the way to a stop from one that is beyond `fromSides`. Returns the sides that this one is beyond. */
  private addStop(at: number, fromSides: number, box: CellBox, out: TilePaths): number {
    const { stopCells, stops } = this.rounded;
    const x = stopX(stopCells, stops[at]);
    const y = stopY(stopCells, stops[at]);
    const sides = sidesBeyond(x, y, box);
    if (fromSides >= 0 && (sides & fromSides) === 0) this.addCrossings(at, box, out);
    this.addCell(x, y, box, out);
    return sides;
  }

  private addCell(x: number, y: number, { minX, minY, maxX, maxY }: CellBox, out: TilePaths): void {
    const { bufferSteps } = this.rounded.precision;
    const nearestX = x < minX ? minX : x > maxX ? maxX : x;
    const nearestY = y < minY ? minY : y > maxY ? maxY : y;
    if (this.isRing || (nearestX === x && nearestY === y)) {
      out.lineTo((nearestX - minX - bufferSteps) | 0, (nearestY - minY - bufferSteps) | 0);
    } else out.endPath(2);
  }

  /** Adds the stops after `first`, which is inside the box, for as long as they are too. Returns the last of them. */
  private copyInside(first: number, last: number, { minX, minY, maxX, maxY }: CellBox, { xy }: TilePaths): number {
    const { stops, stopCells, precision } = this.rounded;
    const { xy: vertices, waypoints, stepsPerUnit } = stopCells;
    const originX = minX + precision.bufferSteps;
    const originY = minY + precision.bufferSteps;
    xy.reserve(2 * (last - first));
    const { data } = xy;
    let { length } = xy;
    let at = first;
    for (let lastX = data[length - 2], lastY = data[length - 1]; at < last; at++) {
      const cellX = cellAt(vertices, waypoints, stepsPerUnit, stops[at + 1], 0);
      const cellY = cellAt(vertices, waypoints, stepsPerUnit, stops[at + 1], 1);
      if (cellX < minX || cellX > maxX || cellY < minY || cellY > maxY) break;
      const x = (cellX - originX) | 0;
      const y = (cellY - originY) | 0;
      if (x === lastX && y === lastY) continue;
      data[length++] = lastX = x;
      data[length++] = lastY = y;
    }
    xy.length = length;
    return at;
  }

  /** How far from `first` on the path stays beyond one of the `sides` that it is beyond there. */
  private lastBeyond(first: number, last: number, { minX, minY, maxX, maxY }: CellBox, sides: number): number {
    const { stops, stopCells, blockBoxes } = this.rounded;
    const { xy, waypoints, stepsPerUnit } = stopCells;
    const side = sides & -sides;
    const axis = side <= RIGHT ? 0 : 1;
    const outwards = side === RIGHT || side === BOTTOM ? 1 : -1;
    const limit = outwards * (side === LEFT ? minX : side === RIGHT ? maxX : side === TOP ? minY : maxY);
    for (let at = first, next: number; at < last; at = next) {
      next = (at & (BLOCK_EDGES - 1)) === 0 ? leap(blockBoxes, at, last, minX, minY, maxX, maxY) : at + 1;
      if (outwards * cellAt(xy, waypoints, stepsPerUnit, stops[next], axis) <= limit) return at;
    }
    return last;
  }

  /** Crossings are taken from the segment before rounding, so a cut adds no error to that of rounding once. */
  private addCrossings(end: number, box: CellBox, out: TilePaths): void {
    const { crossings } = this;
    const { stopCells, stops } = this.rounded;
    let before = end - 1;
    let after = end;
    while (stops[before] < 0) before--;
    while (stops[after] < 0) after++;
    const { xy, stepsPerUnit } = stopCells;
    const ax = xy[2 * stops[before]] * stepsPerUnit;
    const ay = xy[2 * stops[before] + 1] * stepsPerUnit;
    const bx = xy[2 * stops[after]] * stepsPerUnit;
    const by = xy[2 * stops[after] + 1] * stepsPerUnit;

    const fromX = stopX(stopCells, stops[end - 1]);
    const fromY = stopY(stopCells, stops[end - 1]);
    const toX = stopX(stopCells, stops[end]);
    const toY = stopY(stopCells, stops[end]);
    const { minX, minY, maxX, maxY } = box;
    crossings.length = 0;
    if ((fromX - minX) * (toX - minX) < 0) crossings.pushPair(minX, crossingY(ax, ay, bx, by, minX));
    if ((fromX - maxX) * (toX - maxX) < 0) crossings.pushPair(maxX, crossingY(ax, ay, bx, by, maxX));
    if ((fromY - minY) * (toY - minY) < 0) crossings.pushPair(crossingX(ax, ay, bx, by, minY), minY);
    if ((fromY - maxY) * (toY - maxY) < 0) crossings.pushPair(crossingX(ax, ay, bx, by, maxY), maxY);
    if (crossings.length > 2) sortAlong(crossings.data, 0, crossings.length, bx - ax, by - ay);
    for (let i = 0; i < crossings.length; i += 2) this.addCell(crossings.data[i], crossings.data[i + 1], box, out);
  }
}
