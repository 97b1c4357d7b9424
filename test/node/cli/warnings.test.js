import { expect, test } from 'vitest';
import { noNotices } from '../../../src/core/source/source.ts';
import { build } from '../../../src/node/build/build.ts';
import { warningsOf } from '../../../src/node/cli/warnings.ts';
import { scratch } from '../../support/scratch.js';
import { box, point, polygon } from '../../support/shapes.js';

function warningsForSizes(sizes, options = {}, counts = {}) {
  const geometries = { points: 1, lines: 1, polygons: 1, ...counts };
  const zooms = sizes.map((bytes, zoom) => ({ zoom, largestTile: bytes && { x: zoom, y: 0, bytes } }));
  return warningsOf({ warnings: [], notices: noNotices(), advice: [], concessions: [], zooms, geometries }, options);
}

async function warningsForBuild(features, options = {}) {
  const inputs = [{ layer: 'a', geojson: { type: 'FeatureCollection', features } }];
  return warningsOf(await build({ inputs, output: scratch().path('a'), minZoom: 6, maxZoom: 6, ...options }), options);
}

test('one warning names the largest tile over 500 kB, and every zoom that has one', () => {
  expect(warningsForSizes([500_001, 1_200_000, 500_000, undefined])).toEqual([
    expect.stringContaining('at zooms 0, 1 is 1/1/0, with 1.2 MB'),
  ]);
  expect(warningsForSizes([500_000])).toEqual([]);
});

test.each([
  ['polygons', '--min-area 4 or into regions with --dissolve PROPERTY:-1'],
  ['lines', '--min-length 4'],
  ['points', '--cluster 50'],
])('for large tiles of %s it suggests %s', (type, option) => {
  expect(warningsForSizes([6e5, 6e5, 1], {}, { [type]: 900 })).toEqual([expect.stringContaining(option)]);
});

test("the user's limit takes the place of 500 kB", () => {
  expect(warningsForSizes([900_000], { maxTileBytes: 1e6 })).toEqual([]);
  expect(warningsForSizes([900], { maxTileBytes: 800 })).toEqual([expect.stringMatching(/nothing left.*0\/0\/0/)]);
});

test('the zooms that were thinned to fit are named', async () => {
  const points = Array.from({ length: 100 }, (_, i) => point([5 + 5 * i, 100]));
  expect(await warningsForBuild(points, { minZoom: 5, maxZoom: 8, maxTileBytes: 1000 })).toEqual([
    expect.stringContaining('dropped at zooms 5, 6.'),
  ]);
});

test('a polygon with more holes than MapLibre draws is named by its tile, unless it is cut', async () => {
  const corners = Array.from({ length: 500 }, (_, i) => [20 + 10 * (i % 25), 20 + 10 * Math.floor(i / 25)]);
  const sieve = polygon(box(10, 10, 300, 300), ...corners.map(([x, y]) => box(x, y, x + 5, y + 5)));
  expect(await warningsForBuild([sieve])).toEqual([expect.stringMatching(/499.*6\/33\/22 has 500.*--cut-holes/)]);
  expect((await warningsForBuild([sieve], { cutHoles: true })).join()).not.toContain('499');
});

test('neighbours that nearly meet are pointed out', async () => {
  const neighbours = [polygon(box(10, 10, 20, 20)), polygon(box(20.0002, 10, 30, 20))];
  expect(await warningsForBuild(neighbours)).toEqual([expect.stringContaining('--snap')]);
});
