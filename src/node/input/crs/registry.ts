// The EPSG and Esri registries, as the package @esri/proj-codes has them. Each list is loaded when first needed.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export interface RegistryEntry {
  wkid: number;
  latestWkid: number;
  /** As in a .prj file: "GCS_OSGB_1936". */
  name: string;
  /** As EPSG has it: "OSGB36". */
  description: string;
  wkt: string;
  /** Where the system is meant to be used, in degrees. `llon` is above `rlon` across the antimeridian. */
  extent: { slat: number; nlat: number; llon: number; rlon: number }[];
}

const geographic = (): RegistryEntry[] => require('@esri/proj-codes/pe_list_geogcs.json').GeographicCoordinateSystems;
const projected = (): RegistryEntry[] => require('@esri/proj-codes/pe_list_projcs.json').ProjectedCoordinateSystems;

const CODE = /^(?:(?:urn:[\w-]+:def:crs:|https?:\/\/[^ ]*\/)?(?:EPSG|ESRI)(?::[\d.]*:|:\s*|\/\d+\/))?(\d+)(?:\+\d+)?$/i;
const COMPOUND_URN = /^urn:ogc:def:crs,crs:EPSG:[\d.]*:(\d+),/i;

/** The number in "EPSG:2154", in its URN or URL, or in "EPSG:2154+5720", whose second part is for heights. */
export function codeIn(text: string): number | undefined {
  if (/^[^[]*CRS:?84h?$|^WGS ?84$/i.test(text)) return 4326;
  return Number((CODE.exec(text) ?? COMPOUND_URN.exec(text))?.[1]) || undefined;
}

export function entryOf(code: number): RegistryEntry | undefined {
  const matches = ({ wkid, latestWkid }: RegistryEntry): boolean => wkid === code || latestWkid === code;
  return geographic().find(matches) ?? projected().find(matches);
}

/** The code of a geographic system, by either of its names. */
export function geographicCodeOf(name: string): number | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/^gcs_|[^a-z\d+]/g, '');
  return geographic().find((entry) => [entry.name, entry.description].map(plain).includes(plain(name)))?.latestWkid;
}
