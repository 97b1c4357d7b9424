import type { Feature, Geometry, Position } from 'geojson';
import { DovetileError, type ErrorCode } from '../../base/errors.ts';
import { DoubtfulInput } from '../../base/omissions.ts';
import { FlatGeometry } from './flat-geometry.ts';
import { MAX_NESTING } from './limits.ts';
import { mapPositions, type Transform } from './transform.ts';

export type CheckedFeature = Feature<Geometry | null>;

/** Names a feature in a message, as in "towns.geojson, line 7, feature 6". Called only on a fault. */
export type Place = () => string;

/** How many arrays stand around a position, by geometry type. */
const ARRAYS_AROUND_POSITION = new Map<unknown, number>([
  ['Point', 0],
  ['MultiPoint', 1],
  ['LineString', 1],
  ['MultiLineString', 2],
  ['Polygon', 2],
  ['MultiPolygon', 3],
]);

/** Reprojected data holds poles such as 90.00000001. */
const MAX_LATITUDE = 90 + 1e-4;
/** Data that is continuous across the antimeridian runs past 180. */
const MAX_LONGITUDE = 720;

/** What is wrong with a feature, before its place is known. */
class Fault {
  readonly code: ErrorCode;
  readonly cause: string;

  constructor(cause: string, code: ErrorCode = 'INPUT_MALFORMED') {
    this.code = code;
    this.cause = cause;
  }
}

/** One that may come of swapped axes or the wrong system, in which case all other positions are wrong too. */
class Doubt extends Fault {}

/**
 * Returns a parsed value as a feature that is safe to project, or throws `INPUT_MALFORMED` or `BAD_COORDINATES`.
 * A bare geometry becomes a feature. Only structure and range are checked: unclosed or short rings, repeated
 * vertices, empty coordinates, missing geometry or properties, and Z values are ordinary input. With a
 * `transform`, the result is a copy in longitude and latitude.
 */
export function checkFeature(value: unknown, place: Place, transform?: Transform): CheckedFeature {
  try {
    const feature = asFeature(value);
    checkProperties(feature.properties);
    checkNesting(feature.id, 0);
    checkGeometry(feature.geometry, 0, !transform);
    const checked = feature as unknown as CheckedFeature;
    if (!transform || !checked.geometry) return checked;
    return { ...checked, geometry: mapPositions(checked.geometry, (position) => toDegrees(position, transform)) };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new (error instanceof Doubt ? DoubtfulInput : DovetileError)(error.code, `${place()}: ${error.cause}`);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether it would pass as degrees. Only such a one may be given to `checkFeature`. */
export function isSoundGeometry({ type, depth, box }: FlatGeometry): boolean {
  return ARRAYS_AROUND_POSITION.get(type) === depth && isOnEarth(box[0], box[1]) && isOnEarth(box[2], box[3]);
}

function asFeature(value: unknown): Record<string, unknown> {
  if (!isObject(value)) throw new Fault(`found ${show(value)} where a GeoJSON feature should be`);
  const { type } = value;
  if (type === 'Feature' || (type === undefined && 'geometry' in value)) return value;
  if (type === 'GeometryCollection' || ARRAYS_AROUND_POSITION.has(type)) {
    return { type: 'Feature', geometry: value, properties: null };
  }
  if (type === 'Topology') throw new Fault('this is TopoJSON; convert it to GeoJSON, for example with topo2geo');
  throw new Fault(`"type" is ${show(type)}; it must be "Feature" or a geometry type such as "Polygon"`);
}

function checkProperties(properties: unknown): void {
  if (isObject(properties)) checkNesting(properties, 0);
  // PHP and Lua write an empty object as [].
  else if (properties != null && !(Array.isArray(properties) && properties.length === 0)) {
    throw new Fault(`"properties" is ${show(properties)}; it must be an object or null`);
  }
}

function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_NESTING) throw new Fault(`a property is nested over ${MAX_NESTING} deep; flatten or remove it`);
  for (const key in value) checkNesting((value as Record<string, unknown>)[key], depth + 1);
}

function checkGeometry(geometry: unknown, depth: number, isInDegrees: boolean): void {
  if (geometry == null || geometry instanceof FlatGeometry) return;
  if (!isObject(geometry)) throw new Fault(`"geometry" is ${show(geometry)}; it must be a GeoJSON geometry or null`);
  const { type, coordinates, geometries } = geometry;
  if (type === 'GeometryCollection') {
    if (!Array.isArray(geometries)) throw new Fault(`"geometries" is ${show(geometries)}; it must be an array`);
    if (depth > MAX_NESTING) throw new Fault(`GeometryCollections are nested over ${MAX_NESTING} deep; flatten them`);
    for (const member of geometries) checkGeometry(member, depth + 1, isInDegrees);
    return;
  }
  const arrays = ARRAYS_AROUND_POSITION.get(type);
  if (arrays === undefined) {
    const types = [...ARRAYS_AROUND_POSITION.keys(), 'GeometryCollection'].join(', ');
    throw new Fault(`the geometry's "type" is ${show(type)}; it must be one of ${types}`);
  }
  const isEmpty = Array.isArray(coordinates) && coordinates.length === 0;
  if (!isEmpty) checkCoordinates(coordinates, arrays, type as string, isInDegrees);
}

function checkCoordinates(value: unknown, arrays: number, type: string, isInDegrees: boolean): void {
  if (!Array.isArray(value)) throw misshapen(value, 'an array', type);
  if (arrays === 0) checkPosition(value, type, isInDegrees);
  else for (let i = 0; i < value.length; i++) checkCoordinates(value[i], arrays - 1, type, isInDegrees);
}

function checkPosition(position: unknown[], type: string, isInDegrees: boolean): void {
  const longitude = position[0];
  const latitude = position[1];
  if (typeof longitude !== 'number' || typeof latitude !== 'number') throw misshapen(position, 'two numbers', type);
  if (!isInDegrees || isOnEarth(longitude, latitude)) return;
  const cause = `the position [${longitude}, ${latitude}] is not a longitude and a latitude in degrees`;
  const Kind = looksSwapped(longitude, latitude) ? Doubt : Fault;
  throw new Kind(`${cause}; ${remedyFor(longitude, latitude)}`, 'BAD_COORDINATES');
}

function remedyFor(longitude: number, latitude: number): string {
  if (!Number.isFinite(longitude + latitude)) return 'mend or remove the feature';
  const ifProjected = 'if the data is projected, name its system with --crs, as in --crs EPSG:3857';
  if (!looksSwapped(longitude, latitude)) return ifProjected;
  return `if the latitude comes first, swap the two with --swap-axes; ${ifProjected}`;
}

function looksSwapped(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= 90 && Math.abs(latitude) <= 180;
}

function toDegrees([x, y]: Position, transform: Transform): Position {
  const position = transform(x, y);
  if (isOnEarth(position[0], position[1])) return position;
  const cause = `the position [${x}, ${y}] is nowhere on Earth in the coordinate system that it is read in`;
  const Kind = Number.isFinite(x + y) ? Doubt : Fault;
  throw new Kind(`${cause}; name the right one with --crs, or check --swap-axes`, 'BAD_COORDINATES');
}

function isOnEarth(longitude: number, latitude: number): boolean {
  return Math.abs(longitude) <= MAX_LONGITUDE && Math.abs(latitude) <= MAX_LATITUDE;
}

function misshapen(value: unknown, expected: string, type: string): Fault {
  const arrays = ARRAYS_AROUND_POSITION.get(type) as number;
  const shape = `${'['.repeat(arrays)}[longitude, latitude]${', …]'.repeat(arrays)}`;
  return new Fault(
    `found ${value === undefined ? 'nothing' : show(value)} instead of ${expected}; a ${type}'s "coordinates" must be ${shape}`,
  );
}

/** The start of a value, for a message. It is safe on values that are huge or hold themselves. */
function show(value: unknown, depth = 0): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (!Array.isArray(value)) return isObject(value) ? 'an object' : String(value);
  if (depth === 3) return '[…]';
  const items = value.slice(0, 2).map((item) => show(item, depth + 1));
  return `[${items.join(', ')}${value.length > 2 ? ', …' : ''}]`;
}
