// GeoJSON's positions and paths, compared as the lattice has them.

import type { Geometry, Position } from 'geojson';
import { squaredDistance } from '../../base/predicates.ts';
import { latitudeToY, longitudeToX, WORLD } from '../../source/mercator.ts';

export type Place = [x: number, y: number];
/** A line, a ring without its closing position, or some points. */
export type Kind = 'line' | 'ring' | 'points';
export type Rewrite = (path: Position[], kind: Kind) => Position[];

/** A copy of a geometry with each path rewritten. */
export function withPaths(geometry: Geometry | null, rewrite: Rewrite): Geometry | null {
  if (!geometry) return geometry;
  if (geometry.type === 'GeometryCollection') {
    return {
      type: geometry.type,
      geometries: geometry.geometries.map((member) => withPaths(member, rewrite) as Geometry),
    };
  }
  const line = (path: Position[]): Position[] => rewrite(path, 'line');
  const ring = (path: Position[]): Position[] => {
    if (path.length === 0) return path;
    const written = rewrite(isAt(path[path.length - 1], placeOf(path[0])) ? path.slice(0, -1) : path, 'ring');
    return [...written, written[0] ?? path[0]];
  };
  const { type, coordinates } = geometry;
  if (coordinates.length === 0) return geometry;
  if (type === 'Point') return { type, coordinates: rewrite([coordinates], 'points')[0] };
  if (type === 'MultiPoint') return { type, coordinates: rewrite(coordinates, 'points') };
  if (type === 'LineString') return { type, coordinates: line(coordinates) };
  if (type === 'MultiLineString') return { type, coordinates: coordinates.map(line) };
  if (type === 'Polygon') return { type, coordinates: coordinates.map(ring) };
  return { type, coordinates: coordinates.map((rings) => rings.map(ring)) };
}

/** Longitudes that are whole turns apart have one place. */
export function placeOf([longitude, latitude]: Position): Place {
  return [((longitudeToX(longitude) % WORLD) + WORLD) % WORLD, latitudeToY(latitude)];
}

export function isAt(position: Position, [x, y]: Place): boolean {
  const [ownX, ownY] = placeOf(position);
  return ownX === x && ownY === y;
}

/** From a place to an edge, which goes the short way round. */
export function squaredDistanceTo(a: Position, b: Position, [x, y]: Place): number {
  const [[ax, ay], [bx, by]] = [placeOf(a), placeOf(b)];
  const beside = (value: number, other: number): number => value - WORLD * Math.round((value - other) / WORLD);
  const fromX = beside(ax, x);
  return squaredDistance(fromX, ay, beside(bx, fromX), by, x, y);
}
