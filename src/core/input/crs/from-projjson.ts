import { codeFrom, type Datum, helmertOf, RADIANS_PER_DEGREE, type System, Unconvertible } from './system.ts';

type Unit = string | { conversion_factor?: number };
type Measure = number | { value: number; unit?: Unit };

interface Operation {
  method?: { name?: string };
  parameters?: { name: string; value: number; unit?: Unit }[];
}

interface Usage {
  bbox?: { west_longitude: number; south_latitude: number; east_longitude: number; north_latitude: number };
}

interface Frame {
  name?: string;
  ellipsoid?: { radius?: Measure; semi_major_axis?: Measure; semi_minor_axis?: Measure; inverse_flattening?: number };
  prime_meridian?: { longitude?: Measure };
}

/** What is read here of https://proj.org/schemas/v0.7/projjson.schema.json. */
interface ProjJson extends Usage {
  type?: string;
  name?: string;
  id?: { authority?: string; code?: number | string };
  usages?: Usage[];
  components?: ProjJson[];
  source_crs?: ProjJson;
  transformation?: Operation;
  base_crs?: ProjJson;
  conversion?: Operation;
  datum?: Frame;
  datum_ensemble?: Frame;
  coordinate_system?: { subtype?: string; axis?: { direction?: string; unit?: Unit }[] };
}

export function systemFromProjJson(json: ProjJson): System {
  if (json.components) return { area: areaOf(json), ...systemFromProjJson(json.components[0] ?? {}) };
  if (json.source_crs) return bound(systemFromProjJson(json.source_crs), json.transformation);
  const { base_crs: base = json, coordinate_system: { axis = [], subtype } = {} } = json;
  const conversion = json.conversion ?? (json.type === 'ProjectedCRS' ? {} : undefined);
  const isGeocentric = !conversion && subtype === 'Cartesian';
  if (isGeocentric || !/^(Geographic|Geodetic|Projected)CRS$/.test(json.type ?? 'GeographicCRS')) {
    throw new Unconvertible('it is neither geographic nor projected');
  }
  const area = areaOf(json);
  return {
    name: json.name,
    code: codeFrom(json.id?.authority, json.id?.code),
    ...(area && { area }),
    datum: datumOf(base),
    conversion: conversion && {
      method: conversion.method?.name ?? '',
      parameters: (conversion.parameters ?? []).map(({ name, value, unit }) => ({ name, value, unit: sizeOf(unit) })),
      angleUnitRadians: RADIANS_PER_DEGREE,
    },
    unit: sizeOf(axis[0]?.unit) ?? (conversion ? 1 : RADIANS_PER_DEGREE),
    axes: axis.slice(0, 2).map(({ direction = '' }) => direction.toLowerCase()),
  };
}

function bound(system: System, { method, parameters = [] }: Operation = {}): System {
  const values = parameters.map((parameter) => measure(parameter, 1));
  return { ...system, datum: { ...system.datum, toWgs84: helmertOf(method?.name ?? '', values) } };
}

function datumOf(base: ProjJson): Datum {
  const { name, ellipsoid = {}, prime_meridian } = base.datum ?? base.datum_ensemble ?? {};
  const major = measure(ellipsoid.semi_major_axis ?? ellipsoid.radius ?? Number.NaN, 1);
  const minor = measure(ellipsoid.semi_minor_axis ?? major, 1);
  return {
    name,
    systemName: base.name,
    systemCode: codeFrom(base.id?.authority, base.id?.code),
    semiMajorMetres: major,
    inverseFlattening: ellipsoid.inverse_flattening ?? (minor === major ? 0 : major / (major - minor)),
    primeMeridianDegrees: measure(prime_meridian?.longitude ?? 0, RADIANS_PER_DEGREE) / RADIANS_PER_DEGREE,
  };
}

function areaOf(json: ProjJson): System['area'] {
  const boxes = [json, ...(json.usages ?? [])].flatMap(({ bbox }) => bbox ?? []);
  if (boxes.length === 0) return undefined;
  return boxes.map((box) => [box.west_longitude, box.south_latitude, box.east_longitude, box.north_latitude]);
}

/** In metres or radians. */
function measure(given: Measure, usualUnit: number): number {
  return typeof given === 'number' ? given * usualUnit : given.value * (sizeOf(given.unit) ?? usualUnit);
}

function sizeOf(unit: Unit | undefined): number | undefined {
  if (typeof unit === 'object') return unit.conversion_factor;
  return unit === 'degree' ? RADIANS_PER_DEGREE : unit === 'metre' || unit === 'unity' ? 1 : undefined;
}
