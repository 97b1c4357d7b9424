import { latitudeToY, WORLD, yToLatitude } from '../project/mercator.ts';
import type { TilesetInfo } from '../tileset-info.ts';

type Described = Pick<TilesetInfo, 'minZoom' | 'maxZoom' | 'bounds' | 'layers'>;

/** What every format records of a tileset, under TileJSON's names. */
export interface Metadata {
  name: string;
  generator: 'dovetile';
  minzoom: number;
  maxzoom: number;
  bounds: [west: number, south: number, east: number, north: number];
  center: [longitude: number, latitude: number, zoom: number];
  vector_layers: { id: string; fields: Record<string, string>; minzoom: number; maxzoom: number }[];
}

export interface TileJson extends Metadata {
  tilejson: '3.0.0';
  tiles: string[];
}

/** TileJSON 3 for tiles found at a URL with `{z}`, `{x}` and `{y}` in it. */
export function tileJson(info: Described, tileUrl: string): TileJson {
  return { tilejson: '3.0.0', tiles: [tileUrl], ...metadataOf(info) };
}

export function metadataOf(info: Described): Metadata {
  const { minZoom: minzoom, maxZoom: maxzoom, bounds, layers } = info;
  return {
    // Not the output's name: the same build gives the same bytes wherever it is written.
    name: layers.map((layer) => layer.name).join(', '),
    generator: 'dovetile',
    minzoom,
    maxzoom,
    bounds,
    center: centerOf(info),
    vector_layers: layers.map(({ name, fields }) => ({ id: name, fields, minzoom, maxzoom })),
  };
}

/** The middle of the bounds as a map shows them, and the deepest zoom at which they fit in a view of one tile. */
function centerOf({ bounds: [west, south, east, north], minZoom, maxZoom }: Described): Metadata['center'] {
  const [top, bottom] = [latitudeToY(north), latitudeToY(south)];
  const shareOfWorld = Math.max((east - west) / 360, (bottom - top) / WORLD);
  const zoom = Math.max(minZoom, Math.min(maxZoom, Math.floor(-Math.log2(shareOfWorld))));
  const round = (degrees: number): number => Math.round(degrees * 1e7) / 1e7;
  return [round((west + east) / 2), round(yToLatitude((top + bottom) / 2)), zoom];
}
