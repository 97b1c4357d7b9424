import type { Position } from 'geojson';
import { DovetileError } from '../../base/errors.ts';
import type { Crs, Transform } from '../../source/geojson/transform.ts';
import type { Box } from './area.ts';
import { codeIn, namesWgs84 } from './codes.ts';
import { datumShiftOf, WGS84_ELLIPSOID } from './datum-shift.ts';
import { systemFromProjString } from './from-proj-string.ts';
import { systemFromProjJson } from './from-projjson.ts';
import { systemFromWkt } from './from-wkt.ts';
import type { Geodesy } from './geodesy.ts';
import { planeOf } from './plane.ts';
import { reachOf } from './reach.ts';
import { geographicCodeOf, registeredAreaOf, systemWithCode } from './registry.ts';
import { type Code, type System, Unconvertible } from './system.ts';

export interface Projection {
  /** Missing where positions are longitude and latitude on WGS 84 already, or on a datum taken to be the same. */
  transform?: Transform;
  /** The way back, though perhaps to axes that are swapped or turned. */
  inverse?: Transform;
  /** Where the system is of use, if that is less than the world. It may load the registry. */
  findArea?(): Box[] | undefined;
  /** Each says why any position may be off, how far, and what to do. */
  doubts: string[];
  /** The same of one position on WGS 84. */
  doubtAt?(position: Position): string | undefined;
}

/** `projectionOrCause` with its tables. */
export type ProjectionOrCause = (crs: Crs) => Projection | string;

/** The way from a coordinate system to WGS 84. Where there is none without a network, says why, in words that can follow "because". */
export function projectionOrCause(geodesy: Geodesy, crs: Crs): Projection | string {
  if (namesWgs84(crs)) return { doubts: [] };
  try {
    return fromSystem(geodesy, withEllipsoid(geodesy, systemOf(geodesy, crs)));
  } catch (error) {
    // The tables could not be loaded.
    if (error instanceof DovetileError) throw error;
    // A definition is the file's own JSON or text, so any part of it may be of the wrong type.
    return error instanceof Unconvertible ? error.message : 'its definition is malformed';
  }
}

function systemOf(geodesy: Geodesy, crs: Crs): System {
  if (typeof crs !== 'string') return systemFromProjJson(crs);
  const text = crs.trim();
  if (text.startsWith('{')) return systemOf(geodesy, JSON.parse(text));
  if (text.startsWith('+')) {
    const init = /^\+init=(\S+)/.exec(text)?.[1];
    return init && !text.includes('+proj=') ? registered(geodesy, codeIn(init)) : systemFromProjString(geodesy, text);
  }
  return /^\w+\s*[[(]/.test(text) ? systemFromWkt(geodesy, text) : registered(geodesy, codeIn(text));
}

function registered(geodesy: Geodesy, code: Code | undefined): System {
  const system = code === undefined ? undefined : systemWithCode(geodesy, code);
  if (!system) throw new Unconvertible('no geographic or projected system is known by that name');
  return system;
}

/** Some writers give no more than a code or a name. */
function withEllipsoid(geodesy: Geodesy, system: System): System {
  if (!Number.isNaN(system.datum.semiMajorMetres)) return system;
  const isWgs84 = [system.datum.name, system.datum.systemName].some((name) => /WGS.?(19)?84|CRS84/i.test(name ?? ''));
  return isWgs84 && !system.code
    ? { ...system, datum: { ...system.datum, ...WGS84_ELLIPSOID } }
    : registered(geodesy, system.code ?? geographicCodeFor(geodesy, system));
}

function geographicCodeFor(geodesy: Geodesy, { name, conversion }: System): Code | undefined {
  return name && !conversion ? geographicCodeOf(geodesy, name) : undefined;
}

function fromSystem(geodesy: Geodesy, system: System): Projection {
  const { semiMajorMetres, inverseFlattening, primeMeridianDegrees } = system.datum;
  if (!(semiMajorMetres > 0 && inverseFlattening >= 0 && Number.isFinite(primeMeridianDegrees))) {
    throw new Unconvertible('its ellipsoid or prime meridian is malformed');
  }
  const plane = planeOf(geodesy, system);
  const shift = datumShiftOf(geodesy, system.datum);
  return {
    transform: chain(plane.toDegrees, shift.forward),
    inverse: chain(shift.inverse, plane.fromDegrees),
    findArea() {
      const guess = reachOf(plane.values, primeMeridianDegrees) ?? shift.area;
      return system.area ?? registeredAreaOf(geodesy, system) ?? (guess && [guess]);
    },
    doubts: [...plane.doubts, ...(shift.doubt ? [shift.doubt] : [])],
    doubtAt: shift.doubtAt,
  };
}

function chain(first: Transform | undefined, second: Transform | undefined): Transform | undefined {
  if (!first && !second) return undefined;
  return (x, y) => {
    try {
      const between = first?.(x, y) ?? [x, y];
      return second?.(between[0], between[1]) ?? between;
    } catch {
      // proj4 throws at some positions that are nowhere.
      return [Number.NaN, Number.NaN];
    }
  };
}
