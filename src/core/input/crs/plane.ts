import type { Transform } from '../../source/geojson/transform.ts';
import { doubtsAbout } from './doubts.ts';
import { projValuesOf } from './from-proj-string.ts';
import type { Geodesy } from './geodesy.ts';
import { degreesPerUnit, type ProjValues, projValuesFor } from './methods.ts';
import { setUpProj4 } from './proj4.ts';
import { type Datum, RADIANS_PER_DEGREE, type System } from './system.ts';

const DEGREES_PER_RADIAN = 180 / Math.PI;
const NOWHERE = { x: Number.NaN, y: Number.NaN };

/** The way from a system's positions to degrees from Greenwich on its own datum. */
export interface Plane {
  /** Missing where they are that already. */
  toDegrees?: Transform;
  /** The way back, though perhaps to axes that are swapped or turned, and in another unit. */
  fromDegrees?: Transform;
  /** Of the projection, as a PROJ string has them. */
  values: ProjValues;
  /** Each says why any position may be off, how far, and what to do. */
  doubts: string[];
}

export function planeOf(geodesy: Geodesy, system: System): Plane {
  const { conversion, datum, unit } = system;
  if (!conversion) return graticuleOf(system);
  const { values, ignored = [] } =
    'projString' in conversion ? { values: projValuesOf(conversion.projString) } : projValuesFor(conversion, system);
  const projection = setUpProj4(
    geodesy,
    'projString' in conversion ? conversion.projString : projStringOf(values, datum),
  );
  const orient = orientationOf(system, values);
  const meridian = datum.primeMeridianDegrees;
  return {
    toDegrees(first, second) {
      const [east, north] = orient(first, second);
      const { x, y } = projection.inverse({ x: east * unit, y: north * unit }) ?? NOWHERE;
      return [x * DEGREES_PER_RADIAN + meridian, y * DEGREES_PER_RADIAN];
    },
    fromDegrees(longitude, latitude) {
      const radians = { x: (longitude - meridian) * RADIANS_PER_DEGREE, y: latitude * RADIANS_PER_DEGREE };
      const { x, y } = projection.forward(radians) ?? NOWHERE;
      return [x, y];
    },
    values,
    doubts: doubtsAbout(system, values, ignored),
  };
}

function graticuleOf(system: System): Plane {
  const [degrees, meridian] = [degreesPerUnit(system.unit), system.datum.primeMeridianDegrees];
  const plain = { values: {}, doubts: [] };
  if (degrees === 1 && meridian === 0 && !isTurned(system.axes)) return plain;
  const orient = orientationOf(system, {});
  return {
    ...plain,
    toDegrees(first, second) {
      const [east, north] = orient(first, second);
      return [east * degrees + meridian, north * degrees];
    },
    fromDegrees: (longitude, latitude) => [longitude, latitude],
  };
}

/** Both axes of a polar system point south, or both north, each along its own meridian. */
function isTurned([first, second]: string[]): boolean {
  return first !== second && [first, second].some((direction) => direction === 'west' || direction === 'south');
}

/**
 * Takes a position as it is stored to an easting and a northing. Files hold the easting first whatever the order of the
 * axes, unless one of them points west or south: then GDAL keeps their order.
 */
function orientationOf({ axes }: System, { proj, axis }: ProjValues): Transform {
  // Czechia and Slovakia lie south-west of the origin, so positive values are a southing and a westing.
  if (/krovak/.test(String(proj))) return (x, y) => (x > 0 && y > 0 ? [-y, -x] : [x, y]);
  const letters = isTurned(axes) ? axes.map((direction) => direction[0]).join('') : String(axis ?? '');
  const [east, north] = [letters.includes('w') ? -1 : 1, letters.includes('s') ? -1 : 1];
  const isNorthingFirst = /^[ns]/.test(letters) && /[ws]/.test(letters);
  return isNorthingFirst ? (y, x) => [east * x, north * y] : (x, y) => [east * x, north * y];
}

export function ellipsoidOf({ semiMajorMetres, inverseFlattening }: Datum): string {
  return inverseFlattening ? `+a=${semiMajorMetres} +rf=${inverseFlattening}` : `+R=${semiMajorMetres}`;
}

function projStringOf(values: ProjValues, datum: Datum): string {
  const terms = Object.entries(values)
    .filter(([, value]) => value !== undefined)
    // proj4 takes a standard parallel of 0 for one that is missing.
    .map(([key, value]) => (value === '' ? `+${key}` : `+${key}=${/^lat_[12]$/.test(key) ? value || 1e-12 : value}`));
  return [...terms, 'R' in values ? '' : ellipsoidOf(datum)].join(' ');
}
