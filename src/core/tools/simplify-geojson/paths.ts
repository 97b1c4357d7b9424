import type { Geometry, Position } from 'geojson';
import type { LongEdges } from '../../base/options.ts';
import { longitudeToX, WORLD } from '../../source/mercator.ts';
import { unwrap } from '../../source/unwrap.ts';
import { type Places, wrapped } from './places.ts';

/** A line or a ring of the input. A ring repeats its first position. */
export interface Path {
  positions: Position[];
  isRing: boolean;
  feature: number;
  /** By position. */
  places: Int32Array;
  /** By the position that starts an edge across the antimeridian: 1 if it heads east, −1 if west. */
  crossings: ReadonlyMap<number, number>;
}

export interface GeometryVisitor {
  path(positions: Position[], isRing: boolean): Position[];
  point?(position: Position): void;
}

/** Visits a geometry's lines, rings and points in order, and returns a copy with the lines and rings replaced. */
export function mapPaths(geometry: Geometry, visitor: GeometryVisitor): Geometry {
  const line = (positions: Position[]): Position[] => visitor.path(positions, false);
  const polygon = (rings: Position[][]): Position[][] => rings.map((ring) => visitor.path(ring, true));
  switch (geometry.type) {
    case 'GeometryCollection':
      return { ...geometry, geometries: geometry.geometries.map((member) => member && mapPaths(member, visitor)) };
    case 'LineString':
      return { ...geometry, coordinates: line(geometry.coordinates) };
    case 'MultiLineString':
      return { ...geometry, coordinates: geometry.coordinates.map(line) };
    case 'Polygon':
      return { ...geometry, coordinates: polygon(geometry.coordinates) };
    case 'MultiPolygon':
      return { ...geometry, coordinates: geometry.coordinates.map(polygon) };
    case 'MultiPoint':
      for (const position of geometry.coordinates) visitor.point?.(position);
      return geometry;
    case 'Point':
      if (geometry.coordinates.length > 0) visitor.point?.(geometry.coordinates);
      return geometry;
  }
}

const NO_CROSSINGS: ReadonlyMap<number, number> = new Map();

export function pathOf(
  given: Position[],
  isRing: boolean,
  feature: number,
  allPlaces: Places,
  longEdges?: LongEdges,
): Path {
  const [first, last] = [given[0], given[given.length - 1]];
  const positions = isRing && first && (first[0] !== last[0] || first[1] !== last[1]) ? [...given, first] : given;
  const places = new Int32Array(positions.length);
  let mayCross = false;
  for (let i = 0; i < positions.length; i++) {
    const longitude = positions[i][0];
    places[i] = allPlaces.number(wrapped(longitude), positions[i][1]);
    mayCross ||= Math.abs(longitude) > 180 || (i > 0 && Math.abs(longitude - positions[i - 1][0]) > 180);
  }
  const crossings = mayCross ? crossingsOf(positions, isRing, longEdges) : NO_CROSSINGS;
  return { positions, isRing, feature, places, crossings };
}

/** An edge crosses if it jumps from one end of the map to the other, as tiles read it, or runs on past 180. */
function crossingsOf(positions: Position[], isRing: boolean, longEdges?: LongEdges): Map<number, number> {
  const continuous = unwrap(positions, isRing, { longEdges });
  const turnsAt = (i: number): number =>
    Math.round((continuous[2 * i] - longitudeToX(wrapped(positions[i][0]))) / WORLD);
  const crossings = new Map<number, number>();
  for (let i = 0; i + 1 < positions.length; i++) {
    if (turnsAt(i + 1) !== turnsAt(i)) crossings.set(i, turnsAt(i + 1) - turnsAt(i));
  }
  return crossings;
}
