// WKT 1 as GDAL and Esri write it, and WKT 2 of 2015 and 2019.

import { systemFromProjString } from './from-proj-string.ts';
import type { Geodesy } from './geodesy.ts';
import {
  type Code,
  codeFrom,
  type Datum,
  helmertOf,
  RADIANS_PER_DEGREE,
  type System,
  Unconvertible,
} from './system.ts';
import { childOf, childrenOf, parseWkt, type WktNode } from './wkt-tree.ts';

const PROJECTED = /^PROJ(CS|CRS|ECTEDCRS)$/;
const GEOGRAPHIC = /^(BASE)?GEO(GCS|[GD]CRS|GRAPHICCRS|DETICCRS)$/;
const COMPOUND = /^(COMPD_CS|COMPOUNDCRS)$/;
const UNIT = /UNIT$/;
const PARIS_GRADS = 2.5969213;

export function systemFromWkt(geodesy: Geodesy, text: string): System {
  return systemOf(geodesy, parseWkt(text));
}

function systemOf(geodesy: Geodesy, node: WktNode | undefined): System {
  if (node && COMPOUND.test(node.keyword)) return { area: areaOf(node), ...systemOf(geodesy, node.children[0]) };
  if (node?.keyword === 'BOUNDCRS') return boundSystemOf(geodesy, node);
  const isProjected = node && PROJECTED.test(node.keyword);
  const base = isProjected ? childOf(node, GEOGRAPHIC) : node;
  const isGeocentric = !isProjected && /^cartesian$/i.test(childOf(node, /^CS$/)?.values[0] ?? '');
  if (!node || !base || !GEOGRAPHIC.test(base.keyword) || isGeocentric) {
    throw new Unconvertible('it is neither geographic nor projected');
  }
  const axes = childrenOf(node, /^AXIS$/).slice(0, 2);
  const angleUnitRadians = unitOf(base) ?? unitOf(childOf(base, /^AXIS$/)) ?? RADIANS_PER_DEGREE;
  const area = areaOf(node);
  return {
    name: node.values[0],
    code: codeOf(node),
    ...(area && { area }),
    datum: datumOf(base, angleUnitRadians),
    conversion: isProjected ? conversionOf(geodesy, node, angleUnitRadians) : undefined,
    unit: isProjected ? (unitOf(node) ?? unitOf(axes[0]) ?? 1) : angleUnitRadians,
    axes: axes.map(({ values }) => values[1]?.toLowerCase()),
  };
}

function boundSystemOf(geodesy: Geodesy, node: WktNode): System {
  const system = systemOf(geodesy, childOf(node, /^SOURCECRS$/)?.children[0]);
  const transformation = childOf(node, /^ABRIDGEDTRANSFORMATION$/);
  const values = childrenOf(transformation, /^PARAMETER$/).map((parameter, n) => {
    const [value, unit] = [Number(parameter.values[1]), unitOf(parameter)];
    // With no unit, rotations are in arc-seconds, and the scale is a factor near 1.
    return unit ? value * unit : n < 3 ? value : n < 6 ? (value * RADIANS_PER_DEGREE) / 3600 : value - 1;
  });
  const toWgs84 = helmertOf(childOf(transformation, /^METHOD$/)?.values[0] ?? '', values);
  return { ...system, datum: { ...system.datum, toWgs84 } };
}

function datumOf(base: WktNode, angleUnitRadians: number): Datum {
  const datum = childOf(base, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/);
  const ellipsoid = childOf(datum, /^(SPHEROID|ELLIPSOID)$/);
  return {
    name: datum?.values[0],
    systemName: base.values[0],
    systemCode: codeOf(base),
    semiMajorMetres: Number(ellipsoid?.values[1]) * (unitOf(ellipsoid) ?? 1),
    inverseFlattening: Number(ellipsoid?.values[2]),
    primeMeridianDegrees: primeMeridianDegreesOf(base, angleUnitRadians),
    toWgs84: childOf(datum, /^TOWGS84$/)?.values.map(Number),
  };
}

function primeMeridianDegreesOf(base: WktNode, angleUnitRadians: number): number {
  const meridian = childOf(base, /^PRIMEM(ERIDIAN)?$/);
  const value = Number(meridian?.values[1] ?? 0);
  // The standard for WKT 1 has it in the system's unit, but GDAL and Esri write degrees.
  if (base.keyword === 'GEOGCS' && Math.abs(value - PARIS_GRADS) > 1e-6) return value;
  return (value * (unitOf(meridian) ?? angleUnitRadians)) / RADIANS_PER_DEGREE;
}

function conversionOf(geodesy: Geodesy, node: WktNode, angleUnitRadians: number): System['conversion'] {
  // GDAL adds a PROJ string where WKT 1 cannot say what is meant, as for Web Mercator.
  const projString = childrenOf(node, /^EXTENSION$/).find(({ values }) => values[0] === 'PROJ4')?.values[1];
  if (projString?.includes('+proj='))
    return systemFromProjString(geodesy, projString.replace(/\+nadgrids=\S+/, '')).conversion;
  const conversion = childOf(node, /^CONVERSION$/) ?? node;
  return {
    method: childOf(conversion, /^(PROJECTION|METHOD)$/)?.values[0] ?? '',
    parameters: childrenOf(conversion, /^PARAMETER$/).map((parameter) => ({
      name: parameter.values[0],
      value: Number(parameter.values[1]),
      unit: unitOf(parameter),
    })),
    angleUnitRadians,
  };
}

function areaOf(node: WktNode): System['area'] {
  const boxes = [node, ...childrenOf(node, /^USAGE$/)].flatMap((usage) => childrenOf(usage, /^BBOX$/));
  if (boxes.length === 0) return undefined;
  return boxes.map(({ values }) => values.map(Number)).map(([south, west, north, east]) => [west, south, east, north]);
}

function codeOf(node: WktNode): Code | undefined {
  return childrenOf(node, /^(AUTHORITY|ID)$/)
    .map(({ values }) => codeFrom(values[0], values[1]))
    .find(Boolean);
}

function unitOf(node: WktNode | undefined): number | undefined {
  return Number(childOf(node, UNIT)?.values[1]) || undefined;
}
