import type { Feature, FeatureCollection, Geometry } from 'geojson';
import { featuresOf } from '../../source/geojson/features-of.ts';
import { checkSimplifyOptions, type SimplifyOptions } from './options.ts';
import { simplifyFeatures } from './simplify-features.ts';

/**
 * Simplifies a collection, a feature or a geometry in longitude and latitude, and returns one of the same kind.
 * Shared borders stay shared, nothing comes to cross, and no ring vanishes. The input is not changed; the result
 * shares its properties and the positions that stay. Anything the caller can mend is a `DovetileError`.
 */
export function simplifyGeoJson<T extends Geometry | Feature<Geometry | null> | FeatureCollection<Geometry | null>>(
  geojson: T,
  options: SimplifyOptions,
): T {
  const settings = checkSimplifyOptions(options);
  const { features } = simplifyFeatures([...featuresOf(geojson, 'the GeoJSON')], settings);
  if (geojson.type === 'FeatureCollection') return { ...geojson, features };
  return (geojson.type === features[0].geometry?.type ? features[0].geometry : features[0]) as T;
}
