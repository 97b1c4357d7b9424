// Which tiles a box in degrees touches. A side that lies on a tile's edge does not reach the tile beyond, so the bounds of
// a tile select that tile alone. A box with no width or height on such an edge takes the tile to its east or south.

import { tileIdToZxy } from 'pmtiles';
import { refuse } from '../../core/base/option-kinds.ts';
import { latitudeToY, longitudeToX, WORLD } from '../../core/source/mercator.ts';

/** In degrees. Its west is greater than its east if it crosses the antimeridian. */
export type Bbox = readonly [west: number, south: number, east: number, north: number];
type Bounds = [west: number, south: number, east: number, north: number];

/** Columns and rows of one zoom, the last ones included. */
export interface TileRange {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Tiles with consecutive PMTiles ids. */
interface IdRun {
  tileId: number;
  count: number;
}

/** In lattice units: 9 mm at the equator. Bounds that are written with seven decimals miss a tile's edge by less. */
const SLACK = 2 ** 10;

/** Takes four numbers, or the text `W,S,E,N`. Throws `BAD_OPTION` on anything else. */
export function checkBbox(given: unknown): Bbox {
  const toNumber = (text: string): number => (text.trim() === '' ? Number.NaN : Number(text));
  const sides = typeof given === 'string' ? given.split(',').map(toNumber) : given;
  const wrong = (expected: string): never => refuse('the bbox', given, expected);
  if (!Array.isArray(sides) || sides.length !== 4 || !sides.every(Number.isFinite)) {
    return wrong('west, south, east and north in degrees, such as 2.2,48.8,2.5,48.9');
  }
  const [west, south, east, north] = sides;
  if (Math.max(Math.abs(south), Math.abs(north)) > 90) wrong('in degrees, longitude first, with latitudes within ±90');
  if (Math.max(Math.abs(west), Math.abs(east)) > 180) {
    wrong('in degrees, with longitudes within ±180; to cross the antimeridian, write it as 170,-20,-170,-10');
  }
  if (south > north) wrong('west, south, east and north, with the south below the north');
  return [west, south, east, north];
}

/** The box itself, or its parts on either side of the antimeridian, from west to east. */
export function halvesOf([west, south, east, north]: Bbox): Bbox[] {
  if (west <= east) return [[west, south, east, north]];
  const halves: Bbox[] = [
    [-180, south, east, north],
    [west, south, 180, north],
  ];
  const wide = halves.filter((half) => half[0] < half[2]);
  return wide.length > 0 ? wide : halves;
}

/** One range, or two that do not overlap for a box across the antimeridian. */
export function tileRangesOf(bbox: Bbox, zoom: number): TileRange[] {
  const tileOf = (at: number): number => Math.max(0, Math.min(2 ** zoom - 1, Math.floor((at / WORLD) * 2 ** zoom)));
  const ranges = halvesOf(bbox).map(([west, south, east, north]) => {
    const [minX, minY] = [tileOf(longitudeToX(west) + SLACK), tileOf(latitudeToY(north) + SLACK)];
    const [maxX, maxY] = [tileOf(longitudeToX(east) - SLACK), tileOf(latitudeToY(south) - SLACK)];
    return { minX, minY, maxX: Math.max(minX, maxX), maxY: Math.max(minY, maxY) };
  });
  const [first, second] = ranges;
  return second && second.minX <= first.maxX + 1 ? [{ ...first, maxX: second.maxX }] : ranges;
}

export function tileCountOf(ranges: TileRange[]): number {
  return ranges.reduce((sum, { minX, minY, maxX, maxY }) => sum + (maxX - minX + 1) * (maxY - minY + 1), 0);
}

export function hasTile(ranges: TileRange[], x: number, y: number): boolean {
  return shareOfSquare(ranges, x, y, 1) === 'all';
}

/** How much of a square of tiles, given by its north-west tile and its width, lies in the ranges. */
export function shareOfSquare(ranges: TileRange[], x: number, y: number, width: number): 'all' | 'some' | 'none' {
  const [lastX, lastY] = [x + width - 1, y + width - 1];
  for (const { minX, minY, maxX, maxY } of ranges) {
    if (lastX < minX || x > maxX || lastY < minY || y > maxY) continue;
    return x >= minX && lastX <= maxX && y >= minY && lastY <= maxY ? 'all' : 'some';
  }
  return 'none';
}

/** The parts of a run of one zoom that lie in its ranges, in order. The cost grows with their outline, not their area. */
export function* runsWithin(ranges: TileRange[], { tileId, count }: IdRun): Generator<IdRun> {
  const firstOfZoom = (4 ** tileIdToZxy(tileId)[0] - 1) / 3;
  const end = tileId + count;
  let start = tileId;
  for (let at = tileId; at < end; ) {
    // On the Hilbert curve, 4ⁿ ids from a multiple of that are a square.
    let width = 1;
    while ((at - firstOfZoom) % (4 * width * width) === 0 && at + 4 * width * width <= end) width *= 2;
    const [, x, y] = tileIdToZxy(at);
    const share = () => shareOfSquare(ranges, x - (x % width), y - (y % width), width);
    while (share() === 'some') width /= 2;
    if (share() === 'none') {
      if (at > start) yield { tileId: start, count: at - start };
      start = at + width * width;
    }
    at += width * width;
  }
  if (end > start) yield { tileId: start, count: end - start };
}

/** What some bounds and a box have in common, if anything. TileJSON's bounds cannot cross the antimeridian. */
export function boundsWithin(bounds: Bbox, bbox: Bbox): Bounds | undefined {
  const [south, north] = [Math.max(bounds[1], bbox[1]), Math.min(bounds[3], bbox[3])];
  const spans = halvesOf(bbox)
    .map((half) => [Math.max(bounds[0], half[0]), Math.min(bounds[2], half[2])])
    .filter(([west, east]) => west <= east);
  return spans.length > 0 && south <= north ? [spans[0][0], south, spans[spans.length - 1][1], north] : undefined;
}
