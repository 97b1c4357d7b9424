import { createRequire } from 'node:module';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import GeoJSONVT from 'geojson-vt';
import { feature } from 'topojson-client';
import { expect, test } from 'vitest';
import { faultsOf, reportsOf } from '../../../support/verify.js';
import { box, line, point, polygon, toGeoJson } from './sketch.js';

function tilerOf(geojson, options) {
  const index = new GeoJSONVT(geojson, options);
  return function* (zoom) {
    for (let x = 0; x < 2 ** zoom; x++) {
      for (let y = 0; y < 2 ** zoom; y++) {
        const tile = index.getTile(zoom, x, y);
        if (tile) yield { x, y, bytes: fromGeojsonVt({ data: tile }, { version: 2 }) };
      }
    }
  };
}

test('geojson-vt draws plain shapes without a fault', () => {
  const layers = toGeoJson([
    polygon('west', box(-3000, -3000, 500, 9000)),
    polygon('east', box(500, -3000, 9000, 9000)),
    line('road', [-5000, 100, 12_000, 4000]),
    point('town', 2000, 2000),
  ]);
  const tilesOf = tilerOf({ type: 'FeatureCollection', features: layers.shapes });
  expect(faultsOf(layers, tilesOf, { zooms: [0, 2, 4] })).toEqual([]);
});

test('geojson-vt tears, tangles and breaks the counties of the United States', () => {
  const atlas = createRequire(import.meta.url)('us-atlas/counties-10m.json');
  const counties = feature(atlas, atlas.objects.counties);
  const [{ counts }] = reportsOf({ counties }, tilerOf(counties), { zooms: [3] });
  for (const kind of ['stray', 'lost', 'torn', 'crossed', 'invalid']) expect(counts[kind], kind).toBeGreaterThan(0);
  expect(counts).toMatchObject({ unknown: 0, seam: 0 });
});
