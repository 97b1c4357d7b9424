import type { AxisView } from '../../simplify/methods/strip/upper-hull.ts';

/** Keeps a strip whose edge runs through pixel centres from choosing rows by the error of the arithmetic. */
const ROW_SLACK = 1e-9;

/**
 * Buzer's digital segment for a chain in a strip one pixel high (section 4.3.1), as [column, row] from left to right:
 * in each column, the pixel whose centre is in the strip. The view and the offset are in pixels.
 *
 * It has the columns that the chain crosses, and one more at an end where the chain would otherwise be over half a
 * pixel from every pixel's square. So the same holds the other way round.
 */
export function renderStrip({ along, across }: AxisView, slope: number, offset: number): [number, number][] {
  const rowOf = (column: number): number => Math.ceil(slope * column + offset - ROW_SLACK);
  const coversBeyond = (column: number, side: 1 | -1): boolean =>
    along.every((x, i) => side * (x - column) <= 0 || Math.abs(across[i] - rowOf(column)) <= 1);
  const least = along.reduce((a, b) => Math.min(a, b));
  const most = along.reduce((a, b) => Math.max(a, b));

  let first = Math.floor(least);
  let last = Math.ceil(most);
  if (first < least && coversBeyond(first + 1, -1)) first++;
  if (last > most && last > first && coversBeyond(last - 1, 1)) last--;
  // Adding 0 turns −0 into 0.
  return Array.from({ length: last - first + 1 }, (_, n) => [first + n + 0, rowOf(first + n) + 0]);
}
