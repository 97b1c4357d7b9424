import type { Box } from './area.ts';

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** "EPSG:2154" or "ESRI:102110". A few numbers mean one thing to EPSG and another to Esri. */
export type Code = string;

/** The horizontal part of a coordinate system, whichever form it was written in. */
export interface System {
  name?: string;
  code?: Code;
  /** Where it is meant to be used, if its definition says. */
  area?: Box[];
  datum: Datum;
  /** Missing where positions are longitude and latitude. */
  conversion?: Conversion;
  /** One unit of a position, in metres, or in radians where there is no conversion. */
  unit: number;
  /** The way that each axis points, in lower case: "east". */
  axes: string[];
}

export interface Datum {
  name?: string;
  /** Those of the geographic system, which tell datums apart better than their own names do. */
  systemName?: string;
  systemCode?: Code;
  /** NaN where the definition gives no ellipsoid. */
  semiMajorMetres: number;
  /** 0 for a sphere. */
  inverseFlattening: number;
  primeMeridianDegrees: number;
  /** The shift that the definition itself gives. */
  toWgs84?: Helmert;
}

/** Three or seven numbers, as in `+towgs84`: metres, then arc-seconds about the position vector, then parts per million. */
export type Helmert = number[];

/** A projection as a PROJ string, or as WKT and PROJJSON name it. */
export type Conversion = { projString: string } | NamedConversion;

export interface NamedConversion {
  method: string;
  parameters: Parameter[];
  /** Of the parameters that have no unit of their own. */
  angleUnitRadians: number;
}

export interface Parameter {
  name: string;
  value: number;
  /** In metres or radians, or as a ratio. */
  unit?: number;
}

/** Says why a system cannot be converted, in words that can follow "because". */
export class Unconvertible extends Error {}

/** What is left of a name when Esri's, GDAL's and EPSG's ways of writing it are set aside. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/^(gcs|d)_|\(deprecated\)|[^a-z\d+]/g, '');
}

export function codeFrom(authority: string | undefined, number: unknown): Code | undefined {
  return /^(EPSG|ESRI)$/i.test(authority ?? '') && Number(number)
    ? `${authority?.toUpperCase()}:${Number(number)}`
    : undefined;
}

/** The radius of the sphere with an ellipsoid's surface area. */
export function authalicRadiusMetres({ semiMajorMetres, inverseFlattening }: Datum): number {
  if (inverseFlattening === 0) return semiMajorMetres;
  const e = Math.sqrt(2 * inverseFlattening - 1) / inverseFlattening;
  return semiMajorMetres * Math.sqrt((1 + ((1 - e * e) * Math.atanh(e)) / e) / 2);
}

/** The shift of a bound system. `parameters` are in metres, radians and as a ratio, in EPSG's order. */
export function helmertOf(method: string, parameters: number[]): Helmert | undefined {
  const [x, y, z, rx = 0, ry = 0, rz = 0, scale = 0] = parameters;
  if (!/translation|position.vector|coordinate.frame/i.test(method) || !Number.isFinite(x + y + z)) return undefined;
  const secondsPerRadian = (/coordinate.frame/i.test(method) ? -3600 : 3600) / RADIANS_PER_DEGREE;
  return [x, y, z, rx * secondsPerRadian, ry * secondsPerRadian, rz * secondsPerRadian, scale * 1e6];
}
