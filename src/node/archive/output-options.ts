import { refuse, requireOneOf } from '../../core/base/options.ts';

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
}

/** Picks these options out of others, fills in the format, and throws `BAD_OPTION` on a wrong value. */
export function checkOutputOptions(options: OutputOptions): OutputOptions & { tileFormat: TileFormat } {
  const { tileFormat = 'mvt', name, description, attribution } = options;
  requireOneOf('the tile format', tileFormat, TILE_FORMATS);
  const texts = { name, description, attribution };
  for (const [key, text] of Object.entries(texts)) {
    if (text !== undefined && typeof text !== 'string') refuse(`the ${key}`, text, 'text');
  }
  return { tileFormat, ...texts };
}
