import type { Position } from 'geojson';
import type { Transform } from '../../source/geojson/transform.ts';
import { type Box, degreesOutside } from './area.ts';
import { type Geodesy, rowWith } from './geodesy.ts';
import { ellipsoidOf } from './plane.ts';
import { helmertTransforms, proj4HelmertOf } from './proj4.ts';
import { geographicCodeOf } from './registry.ts';
import { type Datum, type Helmert, plainName } from './system.ts';

export const WGS84_ELLIPSOID = { semiMajorMetres: 6378137, inverseFlattening: 298.257223563 };
const WGS84_NAMES = /^(wgs(19)?84|worldgeodeticsystem1984(ensemble)?)$/;
/** A position that may be further off than this gets a warning. */
const TOLERANCE_METRES = 10;
const REMEDY = 'for a better shift, give +towgs84 in a PROJ string for --crs';
const ANY_SHIFT = `so the map may be some hundred metres off, or up to 3 km; ${REMEDY}`;

interface DatumRow {
  semiMajorMetres: number;
  area?: Box;
  /** The first that holds a position is the most accurate there. None if EPSG has no shift that needs no grid. */
  regions: Region[];
  /** How far any of the shifts moves a position at most. Missing where that is within the tolerance. */
  movedMetres?: number;
}

interface Region {
  box: Box;
  helmert: Helmert;
  /** Missing where it is not known. */
  accuracyMetres?: number;
  /** Where another shift may be meant, of a region nearby or from a grid file, and how far that differs. Furthest first. */
  disputes?: { box: Box; metres: number }[];
}

/** The way from degrees on a datum to degrees on WGS 84. */
export interface DatumShift {
  /** Both are missing where the datum is taken to be WGS 84. */
  forward?: Transform;
  inverse?: Transform;
  /** Where the datum is used. */
  area?: Box;
  /** Why any position may be off, how far, and what to do. */
  doubt?: string;
  /** The same of one position on WGS 84. */
  doubtAt?(position: Position): string | undefined;
}

export function datumShiftOf(geodesy: Geodesy, datum: Datum): DatumShift {
  const isWgs84 = WGS84_NAMES.test(plainName(datum.name ?? '')) && !datum.toWgs84;
  if (isWgs84 && (isLikeWgs84(datum) || datum.inverseFlattening === 0)) return {};
  const row = rowOf(geodesy, datum);
  if (datum.toWgs84) return { ...uniformShift(geodesy, datum, datum.toWgs84), area: row?.area };
  if (row?.regions.length) return { ...regionalShift(geodesy, datum, row), area: row.area };
  const helmert = newerHelmertOf(geodesy, datum);
  if (helmert) {
    const doubt = row && !isLikeWgs84(datum) ? `its datum shift is one that GDAL may lack, ${ANY_SHIFT}` : undefined;
    return { ...uniformShift(geodesy, datum, helmert), area: row?.area, doubt };
  }
  const isEarthSphere =
    datum.inverseFlattening === 0 && Math.abs(datum.semiMajorMetres / WGS84_ELLIPSOID.semiMajorMetres - 1) < 0.01;
  if (isEarthSphere || isLikeWgs84(datum)) return { area: row?.area };
  return { area: row?.area, doubt: `its datum shift is not known, ${ANY_SHIFT}` };
}

function isLikeWgs84({ semiMajorMetres, inverseFlattening }: Datum): boolean {
  const isAsFlat = Math.abs(inverseFlattening - WGS84_ELLIPSOID.inverseFlattening) < 0.01;
  return isAsFlat && Math.abs(semiMajorMetres - WGS84_ELLIPSOID.semiMajorMetres) <= 1;
}

/** A name can stay behind when a definition is edited, so the ellipsoid must fit too. */
function rowOf(geodesy: Geodesy, { systemCode, systemName, name, semiMajorMetres }: Datum): DatumRow | undefined {
  const names = [systemName, name].flatMap((text) => (text ? `name ${plainName(text)}` : []));
  for (const key of systemCode ? [systemCode, ...names] : names) {
    const row = rowWith<DatumRow>(geodesy, 'datums', key);
    if (row && Math.abs(row.semiMajorMetres - semiMajorMetres) < 10) return row;
  }
  return undefined;
}

/** proj4 has one shift for each datum, from a later EPSG Dataset than the table's. */
function newerHelmertOf(geodesy: Geodesy, { systemCode, systemName, name }: Datum): Helmert | undefined {
  const codes = [systemCode, systemName ? geographicCodeOf(geodesy, systemName) : undefined].flatMap(
    (code) => code?.replace(':', '_') ?? [],
  );
  return [...codes, name?.replace(/^d_/i, '') ?? ''].map((datum) => proj4HelmertOf(geodesy, datum)).find(Boolean);
}

function uniformShift(geodesy: Geodesy, datum: Datum, helmert: Helmert): DatumShift {
  const isNone = helmert.every((value) => value === 0) && (isLikeWgs84(datum) || datum.inverseFlattening === 0);
  return isNone ? {} : helmertTransforms(geodesy, ellipsoidOf(datum), helmert);
}

/** Each position takes its own region's shift, so the result depends neither on the file nor on the thread. */
function regionalShift(geodesy: Geodesy, datum: Datum, { regions, movedMetres }: DatumRow): DatumShift {
  const shifts = regions.map(({ helmert }) => uniformShift(geodesy, datum, helmert));
  if (shifts.every(({ forward }) => !forward)) return {};
  return {
    forward: (x, y) => shifts[nearestOf(regions, x, y)].forward?.(x, y) ?? [x, y],
    inverse: (x, y) => shifts[nearestOf(regions, x, y)].inverse?.(x, y) ?? [x, y],
    doubtAt: ([x, y]) => doubtIn(regions[nearestOf(regions, x, y)], movedMetres, x, y),
  };
}

function doubtIn(
  { box, accuracyMetres = 0, disputes }: Region,
  movedMetres: number | undefined,
  longitude: number,
  latitude: number,
): string | undefined {
  if (movedMetres && degreesOutside(box, longitude, latitude) > 0) {
    return `no datum shift is published for this place, and the nearest may be up to ${movedMetres} m off; ${REMEDY}`;
  }
  const disputed = disputes?.find((dispute) => degreesOutside(dispute.box, longitude, latitude) === 0);
  const metres = Math.max(accuracyMetres, disputed?.metres ?? 0);
  return metres > TOLERANCE_METRES
    ? `the datum shift for this place may be up to ${metres} m off; ${REMEDY}`
    : undefined;
}

function nearestOf(regions: Region[], longitude: number, latitude: number): number {
  let [nearest, leastDegrees] = [0, Number.POSITIVE_INFINITY];
  for (let n = 0; n < regions.length && leastDegrees > 0; n++) {
    const degrees = degreesOutside(regions[n].box, longitude, latitude);
    if (degrees < leastDegrees) [nearest, leastDegrees] = [n, degrees];
  }
  return nearest;
}
