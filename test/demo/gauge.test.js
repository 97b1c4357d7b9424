import { expect, test } from 'vitest';
import { Gauge } from '../../demo/analysis/gauge.ts';
import { Truth } from '../../demo/analysis/truth.ts';
import { describeError } from '../../demo/page/figures.ts';
import { TileIndex } from '../../src/index.ts';

/** The figures of the first tile of some geometries, against the same or another source. */
function measure(drawn, { source = drawn, ...options } = {}) {
  const features = drawn.map((geometry, id) => ({ type: 'Feature', id, properties: {}, geometry }));
  const bytes = new TileIndex({ type: 'FeatureCollection', features }, { maxZoom: 5, ...options }).getTileBytes(
    0,
    0,
    0,
  );
  return new Gauge(new Truth(source)).measure({ zoom: 0, x: 0, y: 0, bytes }, 0.5);
}

const lineAt = (longitude) => ({ type: 'LineString', coordinates: [0, 30].map((latitude) => [longitude, latitude]) });

test('each point counts as a vertex', () => {
  const points = { ...lineAt(20), type: 'MultiPoint' };
  expect(measure([{ type: 'Point', coordinates: [50, 5] }, points, lineAt(0)]).vertices).toBe(5);
});

test('an error too great to measure is not shown as measured', () => {
  const errorOf = (pixels) => describeError(measure([lineAt(0)], { source: [lineAt((pixels * 360) / 512)] }));
  expect([63, 100].map(errorOf)).toEqual(['63.00 px', 'over 64 px']);
});

test.each([2048, 8192])('a layer is measured by its own extent of %i', (extent) => {
  expect(measure([lineAt(45)], { extent, source: [lineAt(45 + 360 / 512)] }).errorPixels).toBeCloseTo(1, 2);
});
