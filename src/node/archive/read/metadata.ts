// Any tiler's metadata, brought to TileJSON's names and types. A map can draw tiles without it, so what is wrong with it
// is left out with a warning, and never keeps the tileset shut.

import { isObject } from '../../../core/source/geojson/check-feature.ts';
import type { Warn } from './tileset.ts';

type Recorded = Record<string, unknown>;

const ZOOM_KEYS = ['minzoom', 'maxzoom', 'built_minzoom', 'built_maxzoom'];
const TEXT_KEYS = ['name', 'description', 'attribution', 'generator'];
/** Text, to pass over it, or what C and Python print for a number that JSON does not have. */
const TEXT_OR_NON_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|[-+]?\b(?:inf(?:inity)?|nan)\b/gi;
/** Bounds may overshoot the world by a tile's buffer, but not by as much as metres do. */
const MOST_DEGREES = 720;

/** The object in some JSON, or undefined if there is none. `what` names the JSON in a warning. */
export function parseMetadata(text: string, what: string, warn: Warn): Recorded | undefined {
  const given = text.replace(/^\uFEFF/, '');
  if (given.trim() === '') return undefined;
  const mended = given.replace(TEXT_OR_NON_NUMBER, (match) => (match.startsWith('"') ? match : 'null'));
  const parsed = parseOrNot(mended);
  if (!isObject(parsed)) {
    warn(`${what} is not a JSON object, so it is passed over; mend or remove it`);
    return undefined;
  }
  if (mended !== given) warn(`${what} holds inf or nan, which JSON does not allow, so they are read as null`);
  return parsed;
}

/** Takes TileJSON, or the rows of MBTiles, where numbers are text and the layers lie in the JSON of the row `json`. */
export function asTileJson({ json, ...rows }: Recorded, warn: Warn): Recorded {
  const nested = typeof json === 'string' ? parseMetadata(json, '"json" in its metadata', warn) : json;
  const metadata = { ...rows, ...(isObject(nested) && nested) };
  const settle = (key: string, expected: string, convert: (value: unknown) => unknown): void => {
    const given = metadata[key] ?? '';
    const value = given === '' ? undefined : convert(given);
    if (value === undefined && given !== '') warn(`"${key}" in its metadata is not ${expected}, so it is passed over`);
    if (value === undefined) delete metadata[key];
    else metadata[key] = value;
  };
  for (const key of ZOOM_KEYS) settle(key, 'a zoom', (value) => numbersOf(value, [1])?.[0]);
  for (const key of TEXT_KEYS) settle(key, 'text', (value) => (typeof value === 'object' ? undefined : `${value}`));
  settle('bounds', 'west, south, east and north in degrees', boundsOf);
  settle('center', 'a longitude, a latitude and a zoom', centerOf);
  settle('vector_layers', 'a list of layers', layersOf);
  settle('concessions', 'a list', (value) => (typeof value === 'string' ? value.split('\n') : value));
  return metadata;
}

function parseOrNot(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function numbersOf(value: unknown, counts: number[]): number[] | undefined {
  const items = typeof value === 'string' ? value.replace(/[[\]]/g, '').split(',') : [value].flat();
  const numbers = items.map((item) => Number.parseFloat(`${item}`));
  return counts.includes(numbers.length) && numbers.every(Number.isFinite) ? numbers : undefined;
}

/** MapLibre asks for no tile outside the bounds, so wrong ones are worse than none. */
function boundsOf(value: unknown): number[] | undefined {
  const bounds = numbersOf(value, [4]);
  if (!bounds || bounds.every((side) => side === 0) || bounds.some((side) => Math.abs(side) > MOST_DEGREES)) {
    return undefined;
  }
  const [west, south, east, north] = bounds;
  const latitudes = [south, north].map((side) => Math.max(-90, Math.min(90, side))).sort((a, b) => a - b);
  // TileJSON's bounds cannot cross the antimeridian.
  const crosses = west > east || west < -180 || east > 180;
  return [crosses ? -180 : west, latitudes[0], crosses ? 180 : east, latitudes[1]];
}

function centerOf(value: unknown): number[] | undefined {
  const center = numbersOf(value, [2, 3]);
  return center && Math.abs(center[0]) <= 180 && Math.abs(center[1]) <= 90 ? center : undefined;
}

function layersOf(value: unknown): unknown[] | undefined {
  const layers = typeof value === 'string' ? parseOrNot(value) : value;
  return Array.isArray(layers) && layers.every((layer) => typeof layer?.id === 'string') ? layers : undefined;
}
