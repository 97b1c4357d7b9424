import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../../../src/node/build/build.ts';
import { LEAST_BYTES } from '../../../../src/node/build/threads/read-in-threads.ts';
import { cells } from '../../../support/coverage.js';
import { scratch } from '../../../support/scratch.js';
import { box, feature, point, polygon } from '../../../support/shapes.js';

// Enough work, and with blank lines enough bytes, for both tiling and reading to go to the pool.
const districts = cells(120, 60).map((cell, n) => ({
  ...cell,
  properties: { note: `${n % 97}`.repeat(300), mixed: n < 7000 ? n : 'late' },
}));
const lines = (features) => features.map((one) => JSON.stringify(one)).join('\n') + '\n'.repeat(LEAST_BYTES);
const speck = polygon(box(5, 5, 5.00001, 5.00001));
const files = {
  'districts.geojsonl': lines(districts),
  'towns.geojson': JSON.stringify({
    type: 'FeatureCollection',
    features: [point([500, 150]), feature('Point', []), speck],
  }),
};

test('an archive and its summary are the same for any number of threads', async () => {
  const { path } = scratch(files);
  const inputs = Object.keys(files).map((name) => path(name));
  const results = [];
  for (const threads of [1, 2, 3]) {
    const output = path(`${threads}.pmtiles`);
    const summary = await build({
      inputs,
      output,
      minZoom: 5,
      maxZoom: 12,
      threads,
      labels: true,
      maxTileBytes: 50_000,
    });
    results.push({ summary, bytes: readFileSync(output).toString('base64') });
  }
  expect(results[0].summary.layers[0].fields.mixed).toBe('String');
  expect(results[0].summary.notices.withoutGeometry).toBe(1);
  expect(results[0].summary.featuresInNoTile).toBe(1);
  expect(results[1].summary).toEqual(results[0].summary);
  expect(new Set(results.map(({ bytes }) => bytes)).size).toBe(1);
});

test('threads make the same tiles of a box', async () => {
  const { path } = scratch(files);
  const options = { inputs: [path('districts.geojsonl')], minZoom: 9, maxZoom: 23, bbox: [11.2, 47, 11.21, 47.01] };
  const archives = [];
  for (const threads of [1, 2]) {
    const { featuresInNoTile } = await build({ ...options, output: path(`${threads}.pmtiles`), threads });
    expect(featuresInNoTile).toBe(0);
    archives.push(readFileSync(path(`${threads}.pmtiles`)));
  }
  expect(archives[0].equals(archives[1])).toBe(true);
});

test('threads count all faults of the input in one warning, or if strict report the first', async () => {
  const broken = districts.with(4000, feature('Point', ['x', 0])).with(6000, feature('Point', [0, 999]));
  const { path, list } = scratch({ 'a.geojsonl': lines(broken) });
  const options = { inputs: [path('a.geojsonl')], output: path('out'), threads: 2, minZoom: 6, maxZoom: 6 };
  await expect(build({ ...options, strict: true })).rejects.toThrow(/line 4001, feature 4001/);
  expect(list()).toEqual(['a.geojsonl']);
  const { features, warnings } = await build(options);
  expect(features).toBe(districts.length - 2);
  expect(warnings).toEqual([expect.stringMatching(/line 4001, .* 2 features are left out, also at line 6001/)]);
});
