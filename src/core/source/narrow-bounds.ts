import type { Geometry, Position } from 'geojson';
import type { LongEdges } from '../base/options.ts';
import { longitudeToX, WORLD, xToLongitude } from './mercator.ts';
import type { Source } from './source.ts';
import { unwrap } from './unwrap.ts';

/** On the lattice. */
type Span = [west: number, east: number];

/** Data that leaves no wider stretch of longitude empty is shown as a map of the world. */
const LEAST_GAP = WORLD / 4;

/** The bounds of some geometries, or those across the antimeridian if they are narrower. Their east then passes 180. */
export function narrowBounds(
  bounds: Source['bounds'],
  geometries: Iterable<Geometry | null>,
  longEdges?: LongEdges,
): Source['bounds'] {
  if (bounds[2] - bounds[0] <= 180) return bounds;
  const spans: Span[] = [];
  const addPath = (positions: Position[], isRing = false): void => {
    if (positions.length === 0) return;
    const path = unwrap(positions, isRing, { longEdges });
    let [west, east] = [Infinity, -Infinity];
    for (let i = 0; i < path.length; i += 2) [west, east] = [Math.min(west, path[i]), Math.max(east, path[i])];
    const shift = Math.floor(west / WORLD) * WORLD;
    spans.push([west - shift, Math.min(WORLD, east - shift)]);
    if (east - shift > WORLD) spans.push([0, east - shift - WORLD]);
  };
  for (const geometry of geometries) forEachOutline(geometry, addPath);
  const [west, east] = narrowestRange(longitudeToX(bounds[0]), longitudeToX(bounds[2]), spans);
  const degrees = (x: number): number => Math.round(xToLongitude(x) * 1e7) / 1e7;
  return [degrees(west), bounds[1], degrees(east), bounds[3]];
}

/**
 * The range of the bounds, or the one across the antimeridian if that is narrower. Its east then lies past the world.
 *
 *     │▓▓▓        widest gap        ▓▓▓▓▓│▓▓▓
 *     0                            west    east
 */
export function narrowestRange(west: number, east: number, spans: Span[]): Span {
  let range: Span = [west, east];
  let widestGap = Math.max(LEAST_GAP, WORLD - (east - west));
  let reached = west;
  for (const [from, to] of [...spans.toSorted((a, b) => a[0] - b[0]), [east, east]]) {
    if (spans.length > 0 && from - reached > widestGap) [range, widestGap] = [[from, reached + WORLD], from - reached];
    reached = Math.max(reached, to);
  }
  return range;
}

function forEachOutline(geometry: Geometry | null, visit: (positions: Position[], isRing?: boolean) => void): void {
  if (!geometry) return;
  if (geometry.type === 'GeometryCollection') for (const part of geometry.geometries) forEachOutline(part, visit);
  else if (geometry.coordinates.length === 0) return;
  else if (geometry.type === 'Point') visit([geometry.coordinates]);
  else if (geometry.type === 'MultiPoint') for (const point of geometry.coordinates) visit([point]);
  else if (geometry.type === 'LineString') visit(geometry.coordinates);
  else if (geometry.type === 'MultiLineString') for (const line of geometry.coordinates) visit(line);
  else if (geometry.type === 'Polygon') visit(geometry.coordinates[0], true);
  else for (const [outer = []] of geometry.coordinates) visit(outer, true);
}
