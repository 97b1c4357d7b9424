import { POLYGON } from '../../src/core/source/source.ts';
import type { Finding } from '../../src/core/tools/verify/checks/findings.ts';
import type { DrawnTile } from '../../src/core/tools/verify/drawn/drawn-tile.ts';
import { EdgeIndex } from '../../src/core/tools/verify/measure/edge-index.ts';
import {
  distanceTo,
  nearestPointOn,
  type Point,
  pointAt,
  sideOf,
} from '../../src/core/tools/verify/measure/segment.ts';
import { type Crack, LENS_PIXELS } from '../model.ts';
import { pixelAt, toPosition } from '../projection.ts';
import type { Truth } from './truth.ts';

const MOST_PER_TILE = 12;
const WIDEST_PIXELS = 2;

/** Places worth magnifying: the torn edges with the most room beside them, and no coast in sight. */
export function largestCracks(truth: Truth, tile: DrawnTile, zoom: number, torn: Finding[]): Crack[] {
  if (torn.length === 0) return [];
  const pixel = pixelAt(zoom);
  const polygons = tile.features.filter(({ type }) => type === POLYGON).map(({ range }) => range);
  const drawn = new EdgeIndex(tile.edges, polygons);
  const gaps = torn.flatMap(({ point, size = 0 }) => {
    const gap = gapBeside(drawn, point, pixel);
    return gap ? [{ ...gap, squarePixels: (gap.width / pixel) * Math.min(size / pixel, LENS_PIXELS / 2) }] : [];
  });

  const cracks: Crack[] = [];
  for (const { middle, squarePixels } of gaps.sort((a, b) => b.squarePixels - a.squarePixels)) {
    const isCoastal = truth.edgesNear(middle, (LENS_PIXELS / 2) * pixel).some((edge) => truth.isCoast(edge));
    if (isCoastal || drawn.ownersAround(middle).length > 0) continue;
    if (cracks.push({ position: toPosition(middle), squarePixels }) === MOST_PER_TILE) break;
  }
  return cracks;
}

/** From a point on a polygon's edge to the nearest edge of another polygon, if the two face each other. */
function gapBeside(drawn: EdgeIndex, point: Point, pixel: number): { middle: Point; width: number } | undefined {
  const { edges } = drawn;
  const byDistance = drawn
    .within(point, WIDEST_PIXELS * pixel)
    .map((edge) => ({ edge, distance: distanceTo(edges.at(edge), ...point) }))
    .sort((a, b) => a.distance - b.distance);
  const facing = byDistance.find(({ edge }) => edges.ownerOf(edge) !== edges.ownerOf(byDistance[0].edge));
  if (!facing || sideOf(edges.at(facing.edge), ...point) >= 0) return undefined;
  const middle = pointAt([...point, ...nearestPointOn(edges.at(facing.edge), ...point)], 0.5);
  return { middle, width: facing.distance };
}
