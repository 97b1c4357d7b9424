import { refuse, requireOneOf } from '../../core/base/option-kinds.ts';
import { MAX_ZOOM } from '../../core/base/zoom-set.ts';

/** Where the map ends. */
const LAST_LATITUDE = 85.0511288;

/** Mapbox Vector Tiles, or MapLibre Tiles. */
export const TILE_FORMATS = ['mvt', 'mlt'] as const;
export type TileFormat = (typeof TILE_FORMATS)[number];

/** How a tileset's tiles are encoded, and what it says of itself. */
export interface OutputOptions {
  /** Default `mvt`. */
  tileFormat?: TileFormat;
  /** By default, the names of the layers. */
  name?: string;
  description?: string;
  /** The credit that a map shows. It may be HTML. */
  attribution?: string;
  /** Where a map opens. By default it is on the data, at a zoom that shows all of it. */
  center?: readonly [longitude: number, latitude: number, zoom?: number];
}

/** Picks these options out of others, fills in the format, and throws `BAD_OPTION` on a wrong value. */
export function checkOutputOptions(options: OutputOptions): OutputOptions & { tileFormat: TileFormat } {
  const { tileFormat = 'mvt', name, description, attribution, center } = options;
  requireOneOf('the tile format', tileFormat, TILE_FORMATS);
  const texts = { name, description, attribution };
  for (const [key, text] of Object.entries(texts)) {
    if (text !== undefined && typeof text !== 'string') refuse(`the ${key}`, text, 'text');
  }
  if (center !== undefined && !isCenter(center)) {
    const expected = `a longitude, a latitude within ±${LAST_LATITUDE} and perhaps a whole zoom, such as 2.35,48.85,10`;
    refuse('the center', center, expected);
  }
  return { tileFormat, ...texts, center };
}

function isCenter(center: unknown): boolean {
  if (!Array.isArray(center) || center.length > 3) return false;
  const [longitude, latitude, zoom = 0] = center;
  const isWithin = (value: number, most: number): boolean => Number.isFinite(value) && Math.abs(value) <= most;
  const isZoom = Number.isInteger(zoom) && zoom >= 0 && zoom <= MAX_ZOOM;
  return isWithin(longitude, 180) && isWithin(latitude, LAST_LATITUDE) && isZoom;
}
