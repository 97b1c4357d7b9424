import type { Crs } from '../../source/geojson/transform.ts';
import { type Code, codeFrom } from './system.ts';

const CODE = /^(?:(?:urn:[\w-]+:def:crs:|https?:\/\/[^ ]*\/)?(?:EPSG|ESRI)(?::[\d.]*:|:\s*|\/\d+\/))?(\d+)(?:\+\d+)?$/i;
const COMPOUND_URN = /^urn:ogc:def:crs,crs:EPSG:[\d.]*:(\d+),/i;

/** The code in "EPSG:2154", in "2154", in its URN or URL, or in "EPSG:2154+5720", whose second part is for heights. */
export function codeIn(text: string): Code | undefined {
  if (/^[^[]*CRS:?84h?$|^WGS ?84$/i.test(text)) return 'EPSG:4326';
  const number = (CODE.exec(text) ?? COMPOUND_URN.exec(text))?.[1];
  return number === '900913' ? 'EPSG:3857' : codeFrom(/ESRI[:/]/i.test(text) ? 'ESRI' : 'EPSG', number);
}

/** Whether the system is named as longitude and latitude on WGS 84, which takes no table to tell. */
export function namesWgs84(crs: Crs): boolean {
  return typeof crs === 'string' && codeIn(crs.trim()) === 'EPSG:4326';
}
