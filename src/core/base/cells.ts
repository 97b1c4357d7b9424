/**
 * The cells of a grid of step 1, and the one place that settles their ties.
 *
 * Cell c reaches from c − ½ to c + ½. All geometry counts as shifted by a hair towards greater x, and by a far
 * smaller one towards greater y. So a point on a cell's side belongs to the greater cell, and no segment ever
 * passes exactly through a corner.
 */
import { side } from './predicates.ts';

/** The farthest that a point of a cell lies from its centre. */
export const CELL_RADIUS = Math.SQRT1_2;

export function cellOf(coordinate: number): number {
  return Math.floor(coordinate + 0.5);
}

/** Whether the segment a-b passes through the cell centred on c. Exact, and the same from either direction. */
export function passesCell(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): boolean {
  if (ax < cx - 0.5 ? bx < cx - 0.5 : ax >= cx + 0.5 && bx >= cx + 0.5) return false;
  if (ay < cy - 0.5 ? by < cy - 0.5 : ay >= cy + 0.5 && by >= cy + 0.5) return false;
  const dx = bx - ax;
  const dy = by - ay;
  if (dx === 0 || dy === 0) return true;
  // The two corners farthest from the line must lie on opposite sides of it.
  const leftX = dy > 0 ? -0.5 : 0.5;
  const leftY = dx > 0 ? 0.5 : -0.5;
  return (
    (side(ax, ay, bx, by, cx + leftX, cy + leftY) || dy) > 0 && (side(ax, ay, bx, by, cx - leftX, cy - leftY) || dy) < 0
  );
}

/** The y of the cell in which a-b crosses the vertical line through `x`: the same from either direction. */
export function crossingY(ax: number, ay: number, bx: number, by: number, x: number): number {
  if (bx < ax) return crossingY(bx, by, ax, ay, x);
  const y = cellOf(ay + ((x - ax) * (by - ay)) / (bx - ax));
  // The division may have erred across a cell's side.
  if (passesCell(ax, ay, bx, by, x, y)) return y;
  return passesCell(ax, ay, bx, by, x, y - 1) ? y - 1 : y + 1;
}

/** The x of the cell in which a-b crosses the horizontal line through `y`: the same from either direction. */
export function crossingX(ax: number, ay: number, bx: number, by: number, y: number): number {
  if (by < ay) return crossingX(bx, by, ax, ay, y);
  const x = cellOf(ax + ((y - ay) * (bx - ax)) / (by - ay));
  if (passesCell(ax, ay, bx, by, x, y)) return x;
  return passesCell(ax, ay, bx, by, x - 1, y) ? x - 1 : x + 1;
}

/** Sorts the (x, y) pairs of `xy[from..to)` into the order in which a segment heading along (dx, dy) meets them. */
export function sortAlong(xy: Float64Array, from: number, to: number, dx: number, dy: number): void {
  if (to - from <= 2) return;
  // Both coordinates are monotone along the segment, so their signed sum orders the cells exactly.
  const signX = Math.sign(dx);
  const signY = Math.sign(dy);
  if (to - from === 4 && (xy[from] - xy[from + 2]) * signX + (xy[from + 1] - xy[from + 3]) * signY <= 0) return;
  const pairs: [number, number][] = [];
  for (let i = from; i < to; i += 2) pairs.push([xy[i], xy[i + 1]]);
  pairs.sort((p, q) => (p[0] - q[0]) * signX + (p[1] - q[1]) * signY);
  pairs.forEach(([x, y], n) => {
    xy[from + 2 * n] = x;
    xy[from + 2 * n + 1] = y;
  });
}
