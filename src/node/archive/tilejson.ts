import type { Tilestats } from '../../core/tiler/stats/tilestats.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import type { Bbox } from './bbox.ts';
import type { Center } from './center/center.ts';
import type { OutputOptions } from './output-options.ts';

type Zooms = Pick<TilesetInfo, 'minZoom' | 'maxZoom'>;

/** A tileset as it turned out. */
export interface Described extends Zooms, Pick<TilesetInfo, 'bounds' | 'layers'> {
  center: Center;
  concessions?: string[];
  /** The zooms that were built, of which the first or last may have had no tile. */
  built?: Zooms;
  /** Set if only the tiles that touch it were built. */
  bbox?: Bbox;
  /** Set for compact tiles: their extent before the last zoom. */
  compactExtent?: number;
  tilestats?: Tilestats;
}

/** What every format records of a tileset, under TileJSON's names. */
export interface Metadata {
  name: string;
  description?: string;
  attribution?: string;
  generator: 'dovetile';
  /** Missing for MVT. */
  encoding?: 'mlt';
  minzoom: number;
  maxzoom: number;
  bounds: [west: number, south: number, east: number, north: number];
  center: Center;
  /** For `verify`, where the zoom that was built is not the one above. They are text, as tile-join wants. */
  built_minzoom?: string;
  built_maxzoom?: string;
  /** Likewise `W,S,E,N`, if the tiles that do not touch that box were left out. */
  built_bbox?: string;
  /** Likewise the extent of compact tiles, which a zoom that has none cannot tell. */
  compact_extent?: string;
  /** One sentence for each part of the promise that was given up. Missing if none was. */
  concessions?: string[];
  vector_layers: { id: string; fields: Record<string, string>; minzoom: number; maxzoom: number; independent?: true }[];
  tilestats?: Tilestats;
}

export interface TileJson extends Metadata {
  tilejson: '3.0.0';
  tiles: string[];
}

/** TileJSON 3 for tiles found at a URL with `{z}`, `{x}` and `{y}` in it. */
export function tileJson(info: Described, tileUrl: string, options: OutputOptions = {}): TileJson {
  return { tilejson: '3.0.0', tiles: [tileUrl], ...metadataOf(info, options) };
}

export function metadataOf(info: Described, options: OutputOptions = {}): Metadata {
  const { minZoom: minzoom, maxZoom: maxzoom, bounds, center, built = info } = info;
  const { name, description, attribution, tileFormat } = options;
  const layers = layersOf(info);
  return {
    // Not the output's name: the same build gives the same bytes wherever it is written.
    name: name ?? layers.map(({ id }) => id).join(', '),
    ...(description && { description }),
    ...(attribution && { attribution }),
    generator: 'dovetile',
    ...(tileFormat === 'mlt' && { encoding: tileFormat }),
    minzoom,
    maxzoom,
    bounds: withArea(bounds),
    center,
    ...(built.minZoom !== minzoom && { built_minzoom: `${built.minZoom}` }),
    ...(built.maxZoom !== maxzoom && { built_maxzoom: `${built.maxZoom}` }),
    ...(info.bbox && { built_bbox: `${info.bbox}` }),
    ...(info.compactExtent && { compact_extent: `${info.compactExtent}` }),
    ...(info.concessions?.length && { concessions: info.concessions }),
    vector_layers: layers,
    ...(info.tilestats && { tilestats: info.tilestats }),
  };
}

/** MapLibre asks for no tile of bounds that have no width or height, as those of a lone point on a tile's edge. */
function withArea([west, south, east, north]: Metadata['bounds']): Metadata['bounds'] {
  const moved = (degrees: number, steps: number): number => Math.round(degrees * 1e7 + steps) / 1e7;
  if (west === east) [west, east] = [Math.max(-180, moved(west, -1)), Math.min(180, moved(east, 1))];
  if (south === north) [south, north] = [moved(south, -1), moved(north, 1)];
  return [west, south, east, north];
}

/** The layers that have a feature at some zoom of the tileset, each with its own zooms. */
export function layersOf({ layers, minZoom, maxZoom }: Zooms & Pick<TilesetInfo, 'layers'>): Metadata['vector_layers'] {
  return layers
    .map((layer) => ({
      id: layer.name,
      fields: layer.fields,
      minzoom: Math.max(minZoom, layer.minZoom),
      maxzoom: Math.min(maxZoom, layer.maxZoom),
      ...(layer.independent && { independent: layer.independent }),
    }))
    .filter(({ minzoom, maxzoom }) => minzoom <= maxzoom);
}
