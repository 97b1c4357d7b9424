import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { DovetileError } from '../base/errors.ts';
import type { CheckedOptions } from '../base/options.ts';
import { featuresOf } from './geojson/features-of.ts';
import type { Source } from './source.ts';
import { SourceBuilder } from './source-builder.ts';
export type GeoJson = FeatureCollection<Geometry | null> | Feature<Geometry | null> | Geometry;

/** One GeoJSON object, which becomes the layer `data`, or several by layer name. */
export type Layers = GeoJson | Record<string, GeoJson>;

/** Checks and projects GeoJSON in memory. */
export function sourceOf(data: Layers, options: CheckedOptions): Source {
  const builder = new SourceBuilder(options);
  for (const [name, geojson] of geoJsonByLayer(data)) {
    const layer = builder.layer(name);
    for (const feature of featuresOf(geojson, name)) builder.add(layer, feature);
  }
  return builder.finish();
}

export function geoJsonByLayer(data: Layers): [name: string, geojson: unknown][] {
  if (typeof data !== 'object' || data === null || Array.isArray(data)) {
    throw new DovetileError('INPUT_MALFORMED', 'the data must be a GeoJSON object, or an object of them by layer name');
  }
  return Object.entries(typeof data.type === 'string' ? { data } : data);
}
