import { crsMemberOf } from '../geojson/transform.ts';
import type { RawFeature } from './raw-layer.ts';
import { Refusal } from './raw-layer.ts';
import { parseWkb } from './wkb.ts';
import { parseWkt, startsAsWkt } from './wkt.ts';

/** A byte order and a type, either way round, and room for a position. */
const HEX_WKB_START = /^(\\x)?(01[0-9a-f]{4}00[02468ace]0|00[02468ace]000[0-9a-f]{4})[0-9a-f]{32}/i;
const GEOJSON_START = /^\{\s*"(type"\s*:\s*"(Multi|Point|Line|Polygon|Geometry)|coordinates")/;

export function startsAsGeometry(text: string): boolean {
  return startsAsWkt(text) || HEX_WKB_START.test(text) || GEOJSON_START.test(text);
}

/** Parses a table's cell of WKT, of WKB in hexadecimal or of GeoJSON. */
export function parseGeometryCell(text: string): Pick<RawFeature, 'geometry' | 'crs'> {
  if (text === '') return { geometry: null };
  if (text.startsWith('{')) {
    const geometry = JSON.parse(text);
    return { geometry, crs: crsMemberOf(geometry) };
  }
  return /^(\\x)?0[01]/.test(text) ? parseWkb(fromHex(text.replace('\\x', ''))) : parseWkt(text);
}

function fromHex(hex: string): Uint8Array {
  if (hex.length % 2 === 1 || /[^0-9a-f]/i.test(hex)) throw new Refusal('the WKB is not whole hexadecimal; mend it');
  return new Uint8Array(hex.length / 2).map((_, i) => Number.parseInt(hex.slice(2 * i, 2 * i + 2), 16));
}
