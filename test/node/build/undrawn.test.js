import { readdirSync, readFileSync } from 'node:fs';
import { VectorTile } from '@mapbox/vector-tile';
import { PbfReader } from 'pbf';
import { expect, test } from 'vitest';
import { build } from '../../../src/node/build/build.ts';
import { cells } from '../../support/coverage.js';
import { inputsOf, NO_MEMORY } from '../../support/in-pieces.js';
import { scratch } from '../../support/scratch.js';
import { box, feature, line, path, point, polygon } from '../../support/shapes.js';

const large = polygon(box(10, 10, 300, 300));
const speck = (x, side = 0.01) => polygon(box(x, 400, x + side, 400 + side));

/** The summary's count and warnings, and how many features the decoded tiles lack. */
async function undrawnOf(features, options) {
  const output = scratch().path('out');
  const summary = await build({ inputs: inputsOf(features), output, minZoom: 4, maxZoom: 6, threads: 1, ...options });
  const keys = new Set();
  for (const file of readdirSync(output, { recursive: true }).filter((name) => name.endsWith('.pbf'))) {
    const { shapes } = new VectorTile(new PbfReader(readFileSync(`${output}/${file}`))).layers;
    for (let n = 0; n < (shapes?.length ?? 0); n++) keys.add(shapes.feature(n).properties.k);
  }
  const warnings = summary.warnings.filter((warning) => warning.includes('in no tile'));
  return { count: summary.featuresInNoTile, warnings, absent: features.length - keys.size };
}

test('a feature that is too small is counted and placed', async () => {
  const plot = feature('Polygon', [path('5 45, 5.0002 45, 5.0002 45.0002, 5 45.0002')]);
  expect(await undrawnOf([large, plot])).toEqual({
    count: 1,
    absent: 1,
    warnings: [
      '1 feature, at 5.0001, 45.0001, is in no tile, being too small or too thin for the last zoom, 6; -z 10 is deep enough for it',
    ],
  });
});

test('the zoom that the warning advises draws them all', async () => {
  const features = [large, speck(400), speck(410, 0.003), line(path('420 400, 420.01 400'))];
  const warnings = [expect.stringMatching(/^3 features.*-z 13 /)];
  expect(await undrawnOf(features)).toEqual({ count: 3, absent: 3, warnings });
  expect(await undrawnOf(features.slice(1), { maxZoom: 13 })).toEqual({ count: 0, absent: 0, warnings: [] });
});

test('a speck that rounding happens to draw at one zoom is not counted', async () => {
  // It crosses the side of a cell of zoom 4, which is the middle of a cell at later zooms.
  const lucky = line(path('400.12 400, 400.13 400'));
  expect(await undrawnOf([large, lucky], { minZoom: 5 })).toMatchObject({ count: 1, absent: 1 });
  expect(await undrawnOf([large, lucky])).toMatchObject({ count: 0, absent: 0 });
});

test.each([
  ['merged polygons', cells(30, 12)],
  ['dropped points', Array.from({ length: 300 }, (_, n) => point([5 + n, 100]))],
  ['dropped lines', Array.from({ length: 300 }, (_, n) => line(path(`${5 + n} 100, ${5 + n} 120`)))],
])('%s are counted, and their borders and labels are not', async (_, features) => {
  const { count, absent, warnings } = await undrawnOf(features, { maxTileBytes: 2000, borders: true, labels: true });
  expect(absent).toBeGreaterThan(0);
  expect(count).toBe(absent);
  expect(warnings).toEqual([expect.stringMatching(`^${absent} features.*--max-tile-bytes; raise`)]);
});

test('a zoom range that ends too soon is named, and one that misses the tileset is left to the notices', async () => {
  const features = [large, { ...speck(400), tippecanoe: { maxzoom: 5 } }, { ...large, tippecanoe: { minzoom: 9 } }];
  const warnings = [expect.stringMatching(/its own zoom range; .* reach zoom 11$/)];
  expect(await undrawnOf(features)).toEqual({ count: 1, absent: 2, warnings });
});

test('no zoom is advised for a sliver that none would draw', async () => {
  const { warnings } = await undrawnOf([large, polygon(box(400, 100, 400 + 1e-7, 300))]);
  expect(warnings).toEqual([expect.stringMatching(/under a millimetre wide/)]);
});

test('pieces give the same count and the same warnings', async () => {
  const features = [large, speck(420), speck(400), { ...speck(410), tippecanoe: { maxzoom: 5 } }, ...cells(4, 3)];
  const whole = await undrawnOf(features, { labels: true });
  expect(whole).toMatchObject({ count: 3, absent: 3 });
  expect(await undrawnOf(features, { labels: true, memory: NO_MEMORY })).toEqual(whole);
});
