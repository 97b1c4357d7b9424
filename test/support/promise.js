import { checkOptions } from '../../src/options.ts';
import { limitPixelsOf } from '../../src/simplify/precision.ts';
import { Tiler } from '../../src/tiler.ts';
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
  const tiler = new Tiler(sourceOf(layers, options), options);
  const { maxZoom: fineZoom, pixelRatio } = options;
  const limitPixels = limitPixelsOf(options.method);
  return faultsOf(layers, (zoom) => tilesOfRuns(tiler.runs(zoom)), {
    zooms,
    key: 'k',
    fineZoom,
    pixelRatio,
    limitPixels,
  });
}
