import { latitudeToY, WORLD } from '../../../core/source/mercator.ts';

/** Between TMS rows, which count from the south, and XYZ rows. */
export function flipRow(zoom: number, row: number): number {
  return 2 ** zoom - 1 - row;
}

/**
 * Whether rows count from the south, as far as one stored row and the bounds can tell. Tools that convert between
 * MBTiles and folders turn the rows over but copy `scheme` as it is, so that alone cannot be believed.
 */
export function countsFromSouth({ bounds }: Record<string, unknown>, zoom: number, row: number): boolean | undefined {
  if (!Array.isArray(bounds)) return undefined;
  const [top, bottom] = [bounds[3], bounds[1]].map((latitude) => (latitudeToY(latitude) / WORLD) * 2 ** zoom);
  // A tile just outside the bounds may hold features in its buffer.
  const isInBounds = (y: number): boolean => y + 1.5 >= top && y - 0.5 <= bottom;
  const fitsFromSouth = isInBounds(flipRow(zoom, row));
  return fitsFromSouth === isInBounds(row) ? undefined : fitsFromSouth;
}
