// The EPSG and Esri registries: the lists of @esri/proj-codes, each loaded when first needed, and tables/codes.jsonl,
// which has the codes that those lack or define otherwise than PROJ does.

import type { Box } from './area.ts';
import { systemFromWkt } from './from-wkt.ts';
import { type EsriEntry, type Geodesy, rowWith } from './geodesy.ts';
import { type Code, plainName, type System } from './system.ts';

/** A definition, or EPSG's number for the horizontal part of a compound system. */
type CodeRow = { wkt: string } | { horizontal: number };

const FIRST_ESRI_NUMBER = 32768;

/** Files often name the wrong authority, so the other one's number will do. */
export function systemWithCode(geodesy: Geodesy, code: Code): System | undefined {
  const number = Number(code.split(':')[1]);
  return (
    tabled(geodesy, code) ??
    listed(geodesy, code, number) ??
    tabled(geodesy, `EPSG:${number}`) ??
    tabled(geodesy, `ESRI:${number}`)
  );
}

function tabled(geodesy: Geodesy, code: Code): System | undefined {
  const row = rowWith<CodeRow>(geodesy, 'codes', code);
  return row && systemIn(geodesy, row);
}

function listed(geodesy: Geodesy, code: Code, number: number): System | undefined {
  const matches = ({ wkid, latestWkid }: EsriEntry): boolean => wkid === number || latestWkid === number;
  const entry = geodesy.geographicSystems().find(matches) ?? geodesy.projectedSystems().find(matches);
  if (!entry) return undefined;
  const system = systemFromWkt(geodesy, entry.wkt);
  const datum = { ...system.datum, systemCode: geographicCodeFrom(entry.gcsWkid ?? number) };
  return { ...system, code, area: areaOf(entry), datum };
}

function systemIn(geodesy: Geodesy, row: CodeRow): System | undefined {
  return 'wkt' in row ? systemFromWkt(geodesy, row.wkt) : systemWithCode(geodesy, `EPSG:${row.horizontal}`);
}

/** The area of a system whose definition gives none: by its code, or else by its name. */
export function registeredAreaOf(geodesy: Geodesy, { code, name, conversion }: System): Box[] | undefined {
  const byCode = code === undefined ? undefined : systemWithCode(geodesy, code);
  if (byCode && !byCode.conversion === !conversion) return byCode.area;
  if (!name) return undefined;
  const row = rowWith<CodeRow>(geodesy, 'codes', `name ${plainName(name)}`);
  if (row) return systemIn(geodesy, row)?.area;
  const entry = entryNamed(conversion ? geodesy.projectedSystems() : geodesy.geographicSystems(), name);
  return entry && areaOf(entry);
}

/** The code of a geographic system, by either of its names. */
export function geographicCodeOf(geodesy: Geodesy, name: string): Code | undefined {
  const entry = entryNamed(geodesy.geographicSystems(), name);
  return entry && geographicCodeFrom(entry.latestWkid);
}

function geographicCodeFrom(number: number): Code {
  return `${number < FIRST_ESRI_NUMBER ? 'EPSG' : 'ESRI'}:${number}`;
}

function entryNamed(entries: EsriEntry[], name: string): EsriEntry | undefined {
  const plain = plainName(name);
  return (
    entries.find((entry) => entry.name === name) ??
    entries.find((entry) => plainName(entry.name) === plain || plainName(entry.description) === plain)
  );
}

function areaOf({ extent }: EsriEntry): Box[] {
  return extent.map(({ llon, slat, rlon, nlat }) => [llon, slat, rlon, nlat]);
}
