// All that is asked of proj4.

import type { Transform } from '../../source/geojson/transform.ts';
import type { Geodesy } from './geodesy.ts';
import { type Helmert, RADIANS_PER_DEGREE, Unconvertible } from './system.ts';

type Point = { x: number; y: number };

/** What is used here of a projection that proj4 has set up. Lengths are in metres, and angles in radians. */
export interface Proj4Projection {
  projName: string;
  a: number;
  b: number;
  to_meter?: number;
  from_greenwich?: number;
  datum: { datum_params?: number[] };
  /** From longitude and latitude on its own datum. */
  forward(point: Point): Point | null;
  inverse(point: Point): Point | null;
}

export function setUpProj4(geodesy: Geodesy, projString: string): Proj4Projection {
  const proj4 = geodesy.proj4();
  try {
    return proj4.Proj(projString) as unknown as Proj4Projection;
  } catch {
    // proj4 throws strings and errors of any kind at what it does not know.
    throw new Unconvertible(`the projection "${/\+proj=(\S*)/.exec(projString)?.[1]}" is not supported`);
  }
}

/** From degrees on a datum to degrees on WGS 84, and back. `ellipsoid` is part of a PROJ string. */
export function helmertTransforms(
  geodesy: Geodesy,
  ellipsoid: string,
  helmert: Helmert,
): { forward: Transform; inverse: Transform } {
  const { forward, inverse } = geodesy.proj4()(`+proj=longlat ${ellipsoid} +towgs84=${helmert}`, 'WGS84');
  return { forward: (x, y) => forward([x, y]), inverse: (x, y) => inverse([x, y]) };
}

/** The shift that proj4 has for a datum such as "potsdam" or "EPSG_4314". */
export function proj4HelmertOf(geodesy: Geodesy, datum: string): Helmert | undefined {
  const values = /^\w+$/.test(datum)
    ? setUpProj4(geodesy, `+proj=longlat +datum=${datum}`).datum.datum_params
    : undefined;
  if (!values?.slice(3).some(Boolean)) return values;
  return values.map((value, n) => (n < 3 ? value : n < 6 ? (value / RADIANS_PER_DEGREE) * 3600 : (value - 1) * 1e6));
}
