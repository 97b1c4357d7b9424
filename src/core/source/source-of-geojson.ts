import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { DovetileError } from '../base/errors.ts';
import type { CheckedOptions } from '../base/options.ts';
import { featuresOf } from './geojson/features-of.ts';
import { type LayerFeatures, plainShaper } from './shaper.ts';
import type { Source } from './source.ts';
export type GeoJson = FeatureCollection<Geometry | null> | Feature<Geometry | null> | Geometry;

/** One GeoJSON object, which becomes the layer `data`, or several by layer name. */
export type Layers = GeoJson | Record<string, GeoJson>;

/** Checks and projects GeoJSON in memory. */
export function sourceOf(data: Layers, options: CheckedOptions): Source {
  return plainShaper(options).all(layerFeaturesOf(data)).source;
}

export function layerFeaturesOf(data: Layers): LayerFeatures {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    throw new DovetileError('INPUT_MALFORMED', 'the data must be a GeoJSON object, or an object of them by layer name');
  }
  const layers = Object.entries(typeof data.type === 'string' ? { data } : data);
  return layers.map(([name, geojson]) => [name, [...featuresOf(geojson, name)]]);
}
