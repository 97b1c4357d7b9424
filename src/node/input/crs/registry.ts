// The EPSG and Esri registries: the lists of @esri/proj-codes, each loaded when first needed, and tables/codes.jsonl,
// which has the codes that those lack or define otherwise than PROJ does.
import { createRequire } from 'node:module';
import type { Box } from './area.ts';
import { systemFromWkt } from './from-wkt.ts';
import { plainName, type System } from './system.ts';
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

/** A definition, or the code of the horizontal part of a compound system. */
type CodeRow = { wkt: string } | { horizontal: number };

const geographic = (): EsriEntry[] => require('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems;
const projected = (): EsriEntry[] => require('@esri/proj-codes/pe_list_projcs.json').ProjectedCoordinateSystems;

const CODE = /^(?:(?:urn:[\w-]+:def:crs:|https?:\/\/[^ ]*\/)?(?:EPSG|ESRI)(?::[\d.]*:|:\s*|\/\d+\/))?(\d+)(?:\+\d+)?$/i;
const COMPOUND_URN = /^urn:ogc:def:crs,crs:EPSG:[\d.]*:(\d+),/i;

/** The number in "EPSG:2154", in its URN or URL, or in "EPSG:2154+5720", whose second part is for heights. */
export function codeIn(text: string): number | undefined {
  if (/^[^[]*CRS:?84h?$|^WGS ?84$/i.test(text)) return 4326;
  const code = Number((CODE.exec(text) ?? COMPOUND_URN.exec(text))?.[1]) || undefined;
  return code === 900913 ? 3857 : code;
}

export function systemWithCode(code: number): System | undefined {
  const row = rowWith<CodeRow>('codes', `"code ${code}"`);
  if (row) return systemIn(row);
  const matches = ({ wkid, latestWkid }: EsriEntry): boolean => wkid === code || latestWkid === code;
  const entry = geographic().find(matches) ?? projected().find(matches);
  if (!entry) return undefined;
  const system = systemFromWkt(entry.wkt);
  const datum = { ...system.datum, systemCode: entry.gcsWkid ?? entry.latestWkid };
  return { ...system, code, area: areaOf(entry), datum };
}

function systemIn(row: CodeRow): System | undefined {
  return 'wkt' in row ? systemFromWkt(row.wkt) : systemWithCode(row.horizontal);
}

/** The area of a system whose definition gives none: by its code, or else by its name. */
export function registeredAreaOf({ code, name, conversion }: System): Box[] | undefined {
  const byCode = code === undefined ? undefined : systemWithCode(code);
  if (byCode && !byCode.conversion === !conversion) return byCode.area;
  if (!name) return undefined;
  const row = rowWith<CodeRow>('codes', `"name ${plainName(name)}"`);
  if (row) return systemIn(row)?.area;
  const entry = entryNamed(conversion ? projected() : geographic(), name);
  return entry && areaOf(entry);
}

/** The code of a geographic system, by either of its names. */
export function geographicCodeOf(name: string): number | undefined {
  return entryNamed(geographic(), name)?.latestWkid;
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
