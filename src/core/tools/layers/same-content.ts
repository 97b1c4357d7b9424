import { pathsOf } from './paths.ts';
import type { ExactValue, LayerFeature, TileLayer } from './tile-layer.ts';
import { propertyReader } from './values.ts';

/**
 * Whether two tiles decode to the same. The order of layers and of properties does not count, nor how a number is
 * stored. That of features does, as they are drawn in it.
 */
export function haveSameContent(first: TileLayer[], second: TileLayer[]): boolean {
  const [a, b] = [first, second].map((layers) =>
    layers
      .filter(({ features }) => features.length > 0)
      .sort((p, q) => Number(p.name > q.name) - Number(p.name < q.name)),
  );
  return a.length === b.length && a.every((layer, n) => isSameLayer(layer, b[n]));
}

function areEqual(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

function isSameLayer(a: TileLayer, b: TileLayer): boolean {
  if (a.name !== b.name || a.extent !== b.extent || a.features.length !== b.features.length) return false;
  if (a.message && b.message && areEqual(a.message, b.message)) return true;
  const [ofA, ofB] = [propertyReader(a), propertyReader(b)];
  return a.features.every((feature, n) => {
    const other = b.features[n];
    return feature.id === other.id && isSameGeometry(feature, other) && areSameProperties(ofA(feature), ofB(other));
  });
}

function isSameGeometry(a: LayerFeature, b: LayerFeature): boolean {
  if (a.type !== b.type) return false;
  if (areEqual(a.geometry, b.geometry)) return true;
  const [ofA, ofB] = [pathsOf(a), pathsOf(b)];
  return ofA.length === ofB.length && ofA.every((path, n) => areEqual(path, ofB[n]));
}

function areSameProperties(a: Record<string, ExactValue>, b: Record<string, ExactValue>): boolean {
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => a[key] === b[key] || Object.is(a[key], b[key]));
}
