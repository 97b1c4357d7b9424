import { DovetileError } from '../../base/errors.ts';
import { type CheckedFeature, checkFeature, isObject, type Place } from './check-feature.ts';
import { type Crs, crsMemberOf, type TransformFor } from './transform.ts';

/** The checked features of a GeoJSON collection, feature or bare geometry. Messages call it `name`. */
export function* featuresOf(geojson: unknown, name: string, transformFor?: TransformFor): Iterable<CheckedFeature> {
  const crs = crsMemberOf(geojson);
  const check = (value: unknown, place: Place) =>
    checkFeature(value, place, transformFor?.(ownCrsOf(value) ?? crs, place));
  if (!isObject(geojson) || geojson.type !== 'FeatureCollection') {
    yield check(geojson, () => name);
    return;
  }
  const { features } = geojson;
  if (!Array.isArray(features)) {
    throw new DovetileError('INPUT_MALFORMED', `${name}: a FeatureCollection must have an array called "features"`);
  }
  for (let i = 0; i < features.length; i++) yield check(features[i], () => `${name}, feature ${i + 1}`);
}

/** The system that a feature names for itself. PostGIS names it in the geometry. */
export function ownCrsOf(feature: unknown): Crs | undefined {
  return isObject(feature) ? (crsMemberOf(feature.geometry) ?? crsMemberOf(feature)) : undefined;
}
