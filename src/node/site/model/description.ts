// What a map is made from. The server and `dovetile site` work it out, and the page reads it as `map.json`.

/** Across the antimeridian, the east lies past 180. */
export type Bounds = [west: number, south: number, east: number, north: number];
export type Place = [longitude: number, latitude: number];
export type Value = string | number | boolean;
export type Geometry = 'Point' | 'LineString' | 'Polygon';

export interface ZoomBand {
  minZoom: number;
  maxZoom: number;
  quantiles: number[];
}

export interface Property {
  name: string;
  /** How many different values it has, at least. */
  distinct: number;
  /** Some or all of them, with the commonest first where that is known. */
  values: Value[];
  /** Of numbers alone: 21 values, from 0% to 100%. */
  quantiles?: number[];
  /** For the zooms at which dissolving or clustering gives it another range. */
  byZoom?: ZoomBand[];
}

export interface LayerFacts {
  name: string;
  minZoom: number;
  maxZoom: number;
  /** That of most features. */
  geometry?: Geometry;
  /** How many features it has, roughly. */
  count: number;
  role?: 'borders' | 'labels';
  /** The layer that borders or labels were made from. */
  of?: string;
  isClustered?: boolean;
  /** Whether its properties are known only from some tiles. */
  isSampled?: boolean;
  /** A place at which its first zoom shows something. */
  onData?: Place;
  properties: Property[];
}

export interface TilesetFacts {
  minZoom: number;
  maxZoom: number;
  encoding: 'mvt' | 'mlt';
  /** No tile lies outside these. */
  bounds?: Bounds;
  /** What a view of all the data must hold. */
  extent: Bounds;
  center: Place;
  description?: string;
  /** HTML with no tags. */
  attribution?: string;
  layers: LayerFacts[];
}

export interface MapTileset extends TilesetFacts {
  name: string;
  /** With `{z}`, `{x}` and `{y}`. It may be relative to the page. */
  tileUrl: string;
  /** The file that lists the tiles, where each is a file on a static host. */
  tileListUrl?: string;
}

export interface MapDescription {
  title: string;
  tilesets: MapTileset[];
  /** The choices that hold unless the URL makes others, written as its query is. */
  choices?: string;
}

/** A layer among those of all tilesets. */
export interface MapLayer extends LayerFacts {
  /** Its name, after its tileset's if another layer has that name too. */
  key: string;
  tileset: MapTileset;
  /** Its place among the layers that are not derived from another. */
  ordinal: number;
  hasLabelLayer: boolean;
}

export function layersOf({ tilesets }: MapDescription): MapLayer[] {
  const all = tilesets.flatMap((tileset) => tileset.layers.map((layer) => ({ ...layer, tileset })));
  let ordinal = 0;
  return all.map((layer) => {
    const isUnique = all.every((other) => other === layer || other.name !== layer.name);
    const key = isUnique ? layer.name : `${layer.tileset.name}/${layer.name}`;
    const hasLabelLayer = layer.tileset.layers.some(({ role, of }) => role === 'labels' && of === layer.name);
    return { ...layer, key, ordinal: layer.role ? 0 : ordinal++, hasLabelLayer };
  });
}

export function propertyOf({ properties }: LayerFacts, name?: string): Property | undefined {
  // An empty name is the choice of none, even where a column has no heading.
  return name ? properties.find((property) => property.name === name) : undefined;
}
