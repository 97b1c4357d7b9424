// Where a map of a tileset opens. The middle of the bounds is no place for it if they reach from one end of the map to
// the other for the sake of the antimeridian, or if a few far islands stretch them. So it is held against a sample of
// what is drawn.

import { latitudeToY, longitudeToX, TILE_PIXELS, WORLD } from '../../../core/source/mercator.ts';
import { narrowestRange } from '../../../core/source/narrow-bounds.ts';
import type { TilesetInfo } from '../../../core/tiler/tileset-info.ts';

/** On the lattice. */
export interface Place {
  x: number;
  y: number;
}

/** Some of what one zoom draws. */
export interface Sample {
  /** Places on features. Each weighs as many features as it stands for. */
  marks: (Place & { weight: number })[];
  /** How far each path of those features reaches. */
  spans: [west: number, east: number][];
}

export interface View {
  /** The zoom that was sampled. */
  zoom: number;
  /** The deepest zoom at which all the data fits in a view of one tile. */
  fittingZoom: number;
  /** The middle of the data's box, if there is data on all sides of it and in its tile. */
  middle?: Place;
  /** The mark nearest to the median of all. */
  onData: Place;
}

/** The share of the data that must lie on each side of the middle. */
const LEAST_SHARE = 0.1;
const MARKS_PER_FEATURE = 16;

/** Adds a feature, of which `places` are the ones on the map. */
export function addMarks({ marks }: Sample, places: Place[], weight: number): void {
  const taken = evenlySpaced(places, MARKS_PER_FEATURE);
  for (const { x, y } of taken) marks.push({ x, y, weight: weight / taken.length });
}

export function evenlySpaced<T>(items: T[], most: number): T[] {
  return spacedIndexes(items.length, most).map((index) => items[index]);
}

export function spacedIndexes(length: number, most: number): number[] {
  const count = Math.min(length, most);
  return Array.from({ length: count }, (_, n) => Math.floor(((n + 0.5) * length) / count));
}

/** What lies in some boxes of the lattice. If that has no mark, as within a large polygon, their middle stands for it. */
export function sampleWithin({ marks }: Sample, boxes: number[][], bounds: TilesetInfo['bounds']): Sample {
  const [west, east] = [longitudeToX(bounds[0]), longitudeToX(bounds[2])];
  const spans: Sample['spans'] = boxes
    .filter((box) => box[0] <= east && box[2] >= west)
    .map((box) => [Math.max(west, box[0]), Math.min(east, box[2])]);
  const inside = marks.filter(({ x, y }) =>
    boxes.some((box) => x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3]),
  );
  if (inside.length > 0 || marks.length === 0) return { marks: inside, spans };
  const { x, y } = viewOf(bounds, 0, { marks: [], spans }).onData;
  return { marks: [{ x: x % WORLD, y, weight: 1 }], spans };
}

export function viewOf(bounds: TilesetInfo['bounds'], zoom: number, { marks, spans }: Sample): View {
  const [west, east] = narrowestRange(longitudeToX(bounds[0]), longitudeToX(bounds[2]), spans);
  const [top, bottom] = [latitudeToY(bounds[3]), latitudeToY(bounds[1])];
  const middle = { x: (west + east) / 2, y: (top + bottom) / 2 };
  const fittingZoom = Math.floor(-Math.log2(Math.max(east - west, bottom - top) / WORLD));
  if (marks.length === 0) return { zoom, fittingZoom, onData: middle };

  const unwrapped = marks.map((mark) => (east > WORLD && mark.x < west ? { ...mark, x: mark.x + WORLD } : mark));
  const [xs, ys] = [quantilesOf(unwrapped, 'x'), quantilesOf(unwrapped, 'y')];
  const tileSide = WORLD / 2 ** zoom;
  const pixel = tileSide / TILE_PIXELS;
  const isAmid = (at: number, [low, , high]: number[]): boolean => at >= low - pixel && at <= high + pixel;
  const tiles = tilesAt(middle, zoom);
  const isInTile = (mark: Place): boolean =>
    tilesAt(mark, zoom).some(([x, y]) => tiles.some((t) => t[0] === x && t[1] === y));
  const isFit = isAmid(middle.x, xs) && isAmid(middle.y, ys) && marks.some(isInTile);

  const distanceOf = ({ x, y }: Place): number => (x - xs[1]) ** 2 + (y - ys[1]) ** 2;
  const onData = unwrapped.reduce((nearest, mark) => (distanceOf(mark) < distanceOf(nearest) ? mark : nearest));
  return { zoom, fittingZoom, middle: isFit ? middle : undefined, onData };
}

/** The tile that holds a place, or all that meet there if it is on an edge. */
export function tilesAt({ x, y }: Place, zoom: number): [x: number, y: number][] {
  const count = 2 ** zoom;
  const around = (at: number): number[] => [...new Set([Math.ceil(at) - 1, Math.floor(at)])];
  const rows = around((y / WORLD) * count).filter((row) => row >= 0 && row < count);
  const columns = around((x / WORLD) * count).map((column) => (column + count) % count);
  return columns.flatMap((column) => rows.map((row): [number, number] => [column, row]));
}

/** Where the least share of the weight is passed, half of it, and all but the least share. */
function quantilesOf(marks: Sample['marks'], axis: keyof Place): number[] {
  const sorted = marks.toSorted((a, b) => a[axis] - b[axis]);
  let total = 0;
  const passed = sorted.map(({ weight }) => (total += weight));
  return [LEAST_SHARE, 0.5, 1 - LEAST_SHARE].map(
    (share) => sorted[passed.findIndex((sum) => sum >= share * total)][axis],
  );
}
