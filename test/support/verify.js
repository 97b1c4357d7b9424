import { tileIdToZxy } from 'pmtiles';
import { featuresOf } from '../../src/core/source/geojson/features-of.ts';
import { SourceBuilder } from '../../src/core/source/source-builder.ts';
import { describeFault } from '../../src/core/tools/verify/describe-fault.ts';
import { Verifier } from '../../src/core/tools/verify/verifier.ts';

/**
 * The worst faults of some tiles, a line of text each: `expect(faultsOf(…)).toEqual([])`.
 *
 * @param layers GeoJSON, or an array of features, by layer name.
 * @param tilesOf gives the tiles of a zoom as `{ x, y, bytes }`, not compressed.
 * @param options `zooms` to check, the names of the `independentLayers`, and the Verifier's `key`, `limitPixels`,
 *   `pixelRatio` and `fineZoom`, which is the last zoom of a tileset of ours.
 */
export function faultsOf(layers, tilesOf, options) {
  return reportsOf(layers, tilesOf, options).flatMap(({ faults }) => faults.map(describeFault));
}

/** The same check, giving each zoom's whole report. */
export function reportsOf(layers, tilesOf, { zooms, independentLayers = [], ...options }) {
  const source = sourceOf(layers);
  const marked = source.layers.map((layer) =>
    independentLayers.includes(layer.name) ? { ...layer, independent: true } : layer,
  );
  const verifier = new Verifier({ ...source, layers: marked }, options);
  return zooms.map((zoom) => verifier.verifyZoom(zoom, [...tilesOf(zoom)]));
}

export function sourceOf(layers, { buffer = 128, extent = 8192 } = {}) {
  const builder = new SourceBuilder({ buffer, extent });
  for (const [name, given] of Object.entries(layers)) {
    const layer = builder.layer(name);
    const geojson = Array.isArray(given) ? { type: 'FeatureCollection', features: given } : given;
    for (const feature of featuresOf(geojson, name)) builder.add(layer, feature);
  }
  return builder.finish();
}

/** The tiles in a Tiler's runs, as `tilesOf` gives them. */
export function* tilesOfRuns(runs) {
  for (const { tileId, count, bytes } of runs) {
    for (let id = tileId; id < tileId + count; id++) {
      const [, x, y] = tileIdToZxy(id);
      yield { x, y, bytes };
    }
  }
}
