import { DovetileError } from '../errors.ts';
import { type CheckedFeature, checkFeature, isObject } from './check-feature.ts';

/** The checked features of a GeoJSON collection, feature or bare geometry. Messages call it `name`. */
export function* featuresOf(geojson: unknown, name: string): Iterable<CheckedFeature> {
  if (!isObject(geojson) || geojson.type !== 'FeatureCollection') {
    yield checkFeature(geojson, () => name);
    return;
  }
  const { features } = geojson;
  if (!Array.isArray(features)) {
    throw new DovetileError('INPUT_MALFORMED', `${name}: a FeatureCollection must have an array called "features"`);
  }
  for (let i = 0; i < features.length; i++) yield checkFeature(features[i], () => `${name}, feature ${i + 1}`);
}
