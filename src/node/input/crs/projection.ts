import type { Position } from 'geojson';
import type { Crs, Transform } from '../../../core/source/geojson/transform.ts';
import type { Box } from './area.ts';
import { datumShiftOf, WGS84_ELLIPSOID } from './datum-shift.ts';
import { systemFromProjString } from './from-proj-string.ts';
import { systemFromProjJson } from './from-projjson.ts';
import { systemFromWkt } from './from-wkt.ts';
import { planeOf } from './plane.ts';
import { reachOf } from './reach.ts';
import { codeIn, geographicCodeOf, registeredAreaOf, systemWithCode } from './registry.ts';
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

/** The way from a coordinate system to WGS 84, or nothing if there is none to be had without a network. */
export function projectionOf(crs: Crs): Projection | undefined {
  const result = projectionOrCause(crs);
  return typeof result === 'string' ? undefined : result;
}

/** Where there is no way, says why, in words that can follow "because". */
export function projectionOrCause(crs: Crs): Projection | string {
  if (typeof crs === 'string' && codeIn(crs.trim()) === 'EPSG:4326') return { doubts: [] };
  try {
    return fromSystem(withEllipsoid(systemOf(crs)));
  } catch (error) {
    // A definition is the file's own JSON or text, so any part of it may be of the wrong type.
    return error instanceof Unconvertible ? error.message : 'its definition is malformed';
  }
}

function systemOf(crs: Crs): System {
  if (typeof crs !== 'string') return systemFromProjJson(crs);
  const text = crs.trim();
  if (text.startsWith('{')) return systemOf(JSON.parse(text));
  if (text.startsWith('+')) {
    const init = /^\+init=(\S+)/.exec(text)?.[1];
    return init && !text.includes('+proj=') ? registered(codeIn(init)) : systemFromProjString(text);
  }
  return /^\w+\s*[[(]/.test(text) ? systemFromWkt(text) : registered(codeIn(text));
}

function registered(code: Code | undefined): System {
  const system = code === undefined ? undefined : systemWithCode(code);
  if (!system) throw new Unconvertible('no geographic or projected system is known by that name');
  return system;
}

/** Some writers give no more than a code or a name. */
function withEllipsoid(system: System): System {
  if (!Number.isNaN(system.datum.semiMajorMetres)) return system;
  const isWgs84 = [system.datum.name, system.datum.systemName].some((name) => /WGS.?(19)?84|CRS84/i.test(name ?? ''));
  return isWgs84 && !system.code
    ? { ...system, datum: { ...system.datum, ...WGS84_ELLIPSOID } }
    : registered(system.code ?? geographicCodeFor(system));
}

function geographicCodeFor({ name, conversion }: System): Code | undefined {
  return name && !conversion ? geographicCodeOf(name) : undefined;
}

function fromSystem(system: System): Projection {
  const { semiMajorMetres, inverseFlattening, primeMeridianDegrees } = system.datum;
  if (!(semiMajorMetres > 0 && inverseFlattening >= 0 && Number.isFinite(primeMeridianDegrees))) {
    throw new Unconvertible('its ellipsoid or prime meridian is malformed');
  }
  const plane = planeOf(system);
  const shift = datumShiftOf(system.datum);
  return {
    transform: chain(plane.toDegrees, shift.forward),
    inverse: chain(shift.inverse, plane.fromDegrees),
    findArea() {
      const guess = reachOf(plane.values, primeMeridianDegrees) ?? shift.area;
      return system.area ?? registeredAreaOf(system) ?? (guess && [guess]);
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
