import { checkOptions } from '../../../../src/core/base/options.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { seeded } from '../../../support/shapes.js';
import { reportsOf, sourceOf, tilesOfRuns } from '../../../support/verify.js';

/** Builds some layers, and gives the report of each zoom up to the last. */
export function reportsOfBuild(layers, builtWith, zooms = [2, 3, 4, 5, 6, 7]) {
  const options = checkOptions({ minZoom: zooms[0], maxZoom: zooms.at(-1), ...builtWith });
  const tiler = createTiler(sourceOf(layers, options), options);
  const independentLayers = tiler.topology.layers.filter(({ independent }) => independent).map(({ name }) => name);
  const tilesOf = (zoom) => tilesOfRuns(tiler.runs(zoom));
  return reportsOf(layers, tilesOf, { zooms, independentLayers, fineZoom: options.maxZoom, builtWith });
}

/** A random map whose features have a group `g`, figures `n` and `w`, and unless they are anonymous a key `k`. */
export function figuredMap(kind, seed, isAnonymous = false) {
  const random = seeded(seed);
  const map = RANDOM_MAPS[kind](random);
  const figured = (feature, k) => {
    const [g, n] = [3, 4].map((bound) => Math.floor(random() * bound));
    return { ...feature, properties: isAnonymous ? { g, n } : { k, g, n, w: random() } };
  };
  return Object.fromEntries(
    Object.entries(Array.isArray(map) ? { shapes: map } : map).map(([name, features]) => [name, features.map(figured)]),
  );
}
