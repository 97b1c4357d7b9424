import { checkOptions } from '../../src/core/base/options.ts';
import { TileIndex } from '../../src/core/tiler/live/tile-index.ts';
import { createTiler } from '../../src/core/tiler/tiler.ts';
import { HOME } from './shapes.js';
import { faultsOf, sourceOf, tilesOfRuns } from './verify.js';

/** Gives each feature the property `k`, by which tiles are matched to it. An array becomes the layer `shapes`. */
export function keyed(given) {
  let k = 0;
  const layers = Object.entries(Array.isArray(given) ? { shapes: given } : given);
  const withKey = (feature) => ({ ...feature, properties: { ...feature.properties, k: k++ } });
  return Object.fromEntries(layers.map(([name, features]) => [name, features.map(withKey)]));
}

/** Builds the features and verifies the decoded tiles at each zoom: `expect(brokenPromises(…)).toEqual([])`. */
export function brokenPromises(features, { zooms = [2, 3, 4, 5, 6, 7], ...given } = {}) {
  const layers = keyed(features);
  const options = checkOptions({ maxZoom: zooms.at(-1), ...given });
  const tiler = createTiler(sourceOf(layers, options), options);
  const { maxZoom: fineZoom, pixelRatio } = options;
  // The manual's figures. Taken from the product, they would follow it if it loosened them.
  const limitPixels = options.method === 'digital-strip' ? 1.63 : 0.5;
  return faultsOf(layers, (zoom) => tilesOfRuns(tiler.runs(zoom)), {
    zooms,
    independentLayers: tiler.topology.layers.filter(({ independent }) => independent).map(({ name }) => name),
    key: 'k',
    fineZoom,
    extent: options.compact ? 2048 : options.extent,
    pixelRatio,
    limitPixels,
  });
}

/** An index over the features, keyed as above, whose last zoom is deep enough not to matter. */
export function indexOf(features, options = {}) {
  const collections = Object.entries(keyed(features)).map(([name, list]) => [
    name,
    { type: 'FeatureCollection', features: list },
  ]);
  return new TileIndex(Object.fromEntries(collections), { maxZoom: 14, ...options });
}

/** The features of the tile that test shapes are drawn in, with coordinates in its pixels. */
export function drawn(features, options) {
  const tile = indexOf(features, options).getTile(HOME.z, HOME.x, HOME.y);
  const inPixels = (value) => (Array.isArray(value) ? value.map(inPixels) : (value * 512) / tile.extent);
  return tile?.features.map((feature) => ({ ...feature, geometry: inPixels(feature.geometry) })) ?? [];
}

/** Positive for an outer ring. */
export function ringArea(ring) {
  return ring.reduce((sum, [x, y], i) => sum + (ring.at(i - 1)[0] * y - x * ring.at(i - 1)[1]) / 2, 0);
}

export const areaOf = ({ geometry }) => geometry.reduce((sum, ring) => sum + ringArea(ring), 0);

/** Whether a point is inside a drawn polygon, by the even-odd rule. */
export function holds({ geometry }, [x, y]) {
  const crosses = ([ax, ay], [bx, by]) => ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  return geometry.flatMap((ring) => ring.filter((vertex, i) => crosses(ring.at(i - 1), vertex))).length % 2 === 1;
}
