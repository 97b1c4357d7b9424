// The geometry types of OGC Simple Features and ISO 13249-3, which WKB, WKT and FlatGeobuf share, as GeoJSON.
import type { Geometry, LineString, Point, Polygon, Position } from 'geojson';
import { MAX_FEATURE_POSITIONS, MAX_NESTING } from '../geojson/limits.ts';
import { countStrokes, strokeArc } from './circular-arc.ts';
import { Refusal, TooLarge } from './raw-layer.ts';

const NAMES_BY_CODE = [
  undefined,
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
  'CIRCULARSTRING',
  'COMPOUNDCURVE',
  'CURVEPOLYGON',
  'MULTICURVE',
  'MULTISURFACE',
  undefined,
  undefined,
  'POLYHEDRALSURFACE',
  'TIN',
  'TRIANGLE',
] as const;

export type TypeName = NonNullable<(typeof NAMES_BY_CODE)[number]>;

export const TYPE_NAMES = NAMES_BY_CODE.filter((name) => name !== undefined);

/** The type of a member that does not state its own. Types that are not listed hold positions, not members. */
export const MEMBER_TYPES: Partial<Record<TypeName, TypeName>> = {
  POLYGON: 'LINESTRING',
  TRIANGLE: 'LINESTRING',
  CURVEPOLYGON: 'LINESTRING',
  COMPOUNDCURVE: 'LINESTRING',
  MULTILINESTRING: 'LINESTRING',
  MULTICURVE: 'LINESTRING',
  MULTIPOINT: 'POINT',
  MULTIPOLYGON: 'POLYGON',
  MULTISURFACE: 'POLYGON',
  POLYHEDRALSURFACE: 'POLYGON',
  TIN: 'TRIANGLE',
  GEOMETRYCOLLECTION: 'GEOMETRYCOLLECTION',
};

export function typeOfCode(code: number): TypeName {
  const name = NAMES_BY_CODE[code];
  if (!name) throw new Error(`there is no geometry type ${code}`);
  return name;
}

export function checkDepth(depth: number): void {
  if (depth > MAX_NESTING) throw new Refusal(`geometries are nested over ${MAX_NESTING} deep; flatten them`);
}

export function checkPositionCount(count: number): void {
  if (count <= MAX_FEATURE_POSITIONS) return;
  throw new TooLarge(`the feature has over ${MAX_FEATURE_POSITIONS / 1e6} million positions; split it`);
}

/** Curves of more positions are first only counted, so that a feature past the limit is refused before it is made. */
const POSITIONS_ON_TRUST = 100_000;

/** Gives what `read` makes with a builder. It is called again if the feature has very many curves. */
export function buildGeometry<T>(read: (builder: GeometryBuilder) => T): T {
  const wary = new GeometryBuilder(POSITIONS_ON_TRUST);
  const result = read(wary);
  return wary.isWhole ? result : read(new GeometryBuilder(Infinity));
}

/** Builds one feature's geometry from the inside out. */
export class GeometryBuilder {
  private readonly mostStroked: number;
  private strokedPositions = 0;

  constructor(mostStroked: number) {
    this.mostStroked = mostStroked;
  }

  /** Whether all curves have been stroked. */
  get isWhole(): boolean {
    return this.strokedPositions <= this.mostStroked;
  }

  ofPositions(type: TypeName, positions: Position[]): Geometry {
    if (type === 'LINESTRING') return { type: 'LineString', coordinates: positions };
    if (type === 'CIRCULARSTRING') return { type: 'LineString', coordinates: this.stroke(positions) };
    if (positions.length > 1) throw new Error('a point has several positions');
    // WKB has no empty point, and writes NaN for it.
    return { type: 'Point', coordinates: positions[0]?.every(Number.isNaN) ? [] : (positions[0] ?? []) };
  }

  ofMembers(type: TypeName, members: Geometry[]): Geometry {
    if (type === 'GEOMETRYCOLLECTION') return { type: 'GeometryCollection', geometries: members };
    if (type === 'MULTIPOINT') return { type: 'MultiPoint', coordinates: coordinatesOf<Point>(members, 'Point') };
    if (MEMBER_TYPES[type] !== 'LINESTRING') {
      return { type: 'MultiPolygon', coordinates: coordinatesOf<Polygon>(members, 'Polygon') };
    }
    const lines = coordinatesOf<LineString>(members, 'LineString');
    if (type === 'COMPOUNDCURVE') {
      return { type: 'LineString', coordinates: lines.flatMap((line, i) => (i === 0 ? line : line.slice(1))) };
    }
    return { type: type.startsWith('MULTI') ? 'MultiLineString' : 'Polygon', coordinates: lines };
  }

  private stroke(positions: Position[]): Position[] {
    if (positions.length > 0 && positions.length % 2 === 0) throw new Error('a circular string ends within an arc');
    const line = positions.slice(0, 1);
    for (let i = 2; i < positions.length; i += 2) {
      const [start, middle, end] = positions.slice(i - 2, i + 1);
      this.strokedPositions += countStrokes(start, middle, end);
      checkPositionCount(this.strokedPositions);
      line.push(...(this.isWhole ? strokeArc(start, middle, end) : []), end);
    }
    return line;
  }
}

/** Leaves out the empty members. */
function coordinatesOf<T extends Point | LineString | Polygon>(members: Geometry[], type: T['type']) {
  const stranger = members.find((member) => member.type !== type);
  if (stranger) throw new Error(`a ${stranger.type} stands where a ${type} should`);
  return (members as T[]).map(({ coordinates }): T['coordinates'] => coordinates).filter(({ length }) => length > 0);
}
