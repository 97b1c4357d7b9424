import type { Value } from '../../source/attributes.ts';

/** Statistics of a tileset's properties, in the form of mapbox-geostats and tippecanoe, with some additions. */
export interface Tilestats {
  layerCount: number;
  layers: LayerStats[];
}

export interface LayerStats {
  layer: string;
  /** Features, each counted once however many zooms have it. */
  count: number;
  /** The commonest type. */
  geometry: 'Point' | 'LineString' | 'Polygon';
  /** It is more than are listed, if there was no room for all. */
  attributeCount: number;
  attributes: AttributeStats[];
  /** Set on a layer that is made from the polygons `of` another. */
  role?: 'borders' | 'labels';
  of?: string;
  clustered?: true;
}

export interface AttributeStats {
  attribute: string;
  /** Distinct values, up to 1,000. */
  count: number;
  type: 'number' | 'string' | 'boolean' | 'mixed';
  /** Up to 100: the commonest first if all were counted, and else a sample in order. */
  values: Value[];
  /** Over all zooms. */
  min?: number;
  max?: number;
  /** At 0%, 5% … 100% of the features, each as its last zoom has it. */
  quantiles?: number[];
  /** Where merging features gives some zooms another range. A zoom at which no feature has the property is in none. */
  byZoom?: { minzoom: number; maxzoom: number; quantiles: number[] }[];
}
