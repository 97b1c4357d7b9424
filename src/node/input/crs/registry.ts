// The EPSG and Esri registries: the lists of @esri/proj-codes, each loaded when first needed, and tables/codes.jsonl,
// which has the codes that those lack or define otherwise than PROJ does.
import { createRequire } from 'node:module';
import type { Box } from './area.ts';
import { systemFromWkt } from './from-wkt.ts';
import { type Code, codeFrom, plainName, type System } from './system.ts';
import { rowWith } from './tables.ts';

const require = createRequire(import.meta.url);

interface EsriEntry {
  wkid: number;
  latestWkid: number;
  /** The geographic system of a projected one. */
  gcsWkid?: number;
  /** As in a .prj file: "GCS_OSGB_1936". */
  name: string;
  /** In words: "OSGB 1936". */
  description: string;
  wkt: string;
  extent: { slat: number; nlat: number; llon: number; rlon: number }[];
}

/** A definition, or EPSG's number for the horizontal part of a compound system. */
type CodeRow = { wkt: string } | { horizontal: number };

const geographic = (): EsriEntry[] => require('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems;
const projected = (): EsriEntry[] => require('@esri/proj-codes/pe_list_projcs.json').ProjectedCoordinateSystems;

const CODE = /^(?:(?:urn:[\w-]+:def:crs:|https?:\/\/[^ ]*\/)?(?:EPSG|ESRI)(?::[\d.]*:|:\s*|\/\d+\/))?(\d+)(?:\+\d+)?$/i;
const FIRST_ESRI_NUMBER = 32768;
const COMPOUND_URN = /^urn:ogc:def:crs,crs:EPSG:[\d.]*:(\d+),/i;

/** The code in "EPSG:2154", in "2154", in its URN or URL, or in "EPSG:2154+5720", whose second part is for heights. */
export function codeIn(text: string): Code | undefined {
  if (/^[^[]*CRS:?84h?$|^WGS ?84$/i.test(text)) return 'EPSG:4326';
  const number = (CODE.exec(text) ?? COMPOUND_URN.exec(text))?.[1];
  return number === '900913' ? 'EPSG:3857' : codeFrom(/ESRI[:/]/i.test(text) ? 'ESRI' : 'EPSG', number);
}

/** Files often name the wrong authority, so the other one's number will do. */
export function systemWithCode(code: Code): System | undefined {
  const number = Number(code.split(':')[1]);
  return tabled(code) ?? listed(code, number) ?? tabled(`EPSG:${number}`) ?? tabled(`ESRI:${number}`);
}

function tabled(code: Code): System | undefined {
  const row = rowWith<CodeRow>('codes', code);
  return row && systemIn(row);
}

function listed(code: Code, number: number): System | undefined {
  const matches = ({ wkid, latestWkid }: EsriEntry): boolean => wkid === number || latestWkid === number;
  const entry = geographic().find(matches) ?? projected().find(matches);
  if (!entry) return undefined;
  const system = systemFromWkt(entry.wkt);
  const datum = { ...system.datum, systemCode: geographicCodeFrom(entry.gcsWkid ?? number) };
  return { ...system, code, area: areaOf(entry), datum };
}

function systemIn(row: CodeRow): System | undefined {
  return 'wkt' in row ? systemFromWkt(row.wkt) : systemWithCode(`EPSG:${row.horizontal}`);
}

/** The area of a system whose definition gives none: by its code, or else by its name. */
export function registeredAreaOf({ code, name, conversion }: System): Box[] | undefined {
  const byCode = code === undefined ? undefined : systemWithCode(code);
  if (byCode && !byCode.conversion === !conversion) return byCode.area;
  if (!name) return undefined;
  const row = rowWith<CodeRow>('codes', `name ${plainName(name)}`);
  if (row) return systemIn(row)?.area;
  const entry = entryNamed(conversion ? projected() : geographic(), name);
  return entry && areaOf(entry);
}

/** The code of a geographic system, by either of its names. */
export function geographicCodeOf(name: string): Code | undefined {
  const entry = entryNamed(geographic(), name);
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
