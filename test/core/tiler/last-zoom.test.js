import { expect, test } from 'vitest';
import { build } from '../../../src/node/build/build.ts';
import { cells } from '../../support/coverage.js';
import { expectSameInPieces, inputsOf } from '../../support/in-pieces.js';
import { indexOf } from '../../support/promise.js';
import { scratch } from '../../support/scratch.js';
import { box, feature, line, path, point, polygon } from '../../support/shapes.js';

// Shapes are in pixels of zoom 6, where a grid step is 1/16.
const lastZoomOf = (features, options) => indexOf(features, { maxZoom: undefined, ...options }).info.maxZoom;
const built = (features, options) =>
  build({ inputs: inputsOf(features), output: scratch().path('a.pmtiles'), threads: 1, ...options });

const circle = Array.from({ length: 64 }, (_, n) => [Math.cos, Math.sin].map((f) => 200 + 150 * f((n * Math.PI) / 32)));
const large = polygon(circle);
/** A square's mean width is half its side. */
const square = (side, x = 400) => polygon(box(x, 400, x + side, 400 + side));
const pair = (apart, x = 100) => [point([x, 100]), point([x + apart, 100])];
const faraway = [feature('Point', [-120, 35]), feature('Point', [140, -30])];

test.each([
  ['a small polygon', square(0.01), 11],
  ['a long thin one', polygon(box(400, 100, 400.005, 300)), 11],
  ['a thin ring round a hole', polygon(box(400, 400, 450, 450), box(400.005, 400.005, 449.995, 449.995)), 11],
  ['a short line', line(path('400 400, 400.005 400')), 11],
])('%s beside a large one is drawn at the last zoom', async (_, small, maxZoom) => {
  expect(lastZoomOf([large])).toBe(9);
  expect(await built([large, small])).toMatchObject({ maxZoom, featuresInNoTile: 0 });
});

test('a coarser grid needs a deeper zoom for the same feature', () => {
  expect(lastZoomOf([large, square(0.01)], { extent: 2048 })).toBe(13);
});

test('one sliver does not multiply a build, and is counted', async () => {
  expect(await built([large, ...cells(20, 10), square(0.0004)])).toMatchObject({
    maxZoom: lastZoomOf([large, ...cells(20, 10)]),
    featuresInNoTile: 1,
  });
});

test('many features of that size do', () => {
  const specks = Array.from({ length: 9 }, (_, n) => square(0.002, 400 + n));
  const detailed = polygon(
    Array.from({ length: 2000 }, (_, n) => [Math.cos, Math.sin].map((f) => 200 + 190 * f((n * Math.PI) / 1000))),
  );
  expect(lastZoomOf([detailed, ...specks])).toBe(13);
});

test('a sliver that no zoom within reach would draw does not hold back those that one would', () => {
  expect(lastZoomOf([large, square(0.01), square(1e-5, 420)])).toBe(11);
});

test('a feature asks for no zoom past its own last', async () => {
  const early = { ...square(0.01), tippecanoe: { maxzoom: 10 } };
  expect((await built([large, early])).maxZoom).toBe(9);
});

test('two close points among distant ones end a pixel apart', () => {
  expect(lastZoomOf([point([100, 100]), ...faraway])).toBe(0);
  expect(lastZoomOf([...pair(0.04), ...faraway])).toBe(11);
  expect(lastZoomOf([...pair(0.0025), ...faraway])).toBe(15);
});

test('close points count within one feature, and across the antimeridian', () => {
  expect(lastZoomOf([feature('MultiPoint', path('0 0, 0.0005 0')), ...faraway])).toBe(11);
  expect(lastZoomOf([feature('MultiPoint', path('179.9997 0, -179.9998 0')), ...faraway])).toBe(11);
});

test('points at one place ask for nothing', () => {
  expect(lastZoomOf([...pair(0), ...pair(1e-5), ...faraway])).toBe(0);
});

test('one close pair does not multiply a build of many points', () => {
  const many = Array.from({ length: 40_000 }, (_, n) => point([5 * (n % 200), 5 * Math.floor(n / 200)]));
  expect(lastZoomOf([...many, point([0.0002, 0])])).toBe(lastZoomOf(many));
});

test('points ask for no zoom at which nothing shows', async () => {
  const early = [...pair(0.04), ...faraway].map((one) => ({ ...one, tippecanoe: { maxzoom: 8 } }));
  expect((await built(early)).maxZoom).toBe(8);
});

test('the last zoom is one that a limit on bytes does not thin, however tiles are stored', async () => {
  const [coverage, options] = [cells(30, 12), { maxTileBytes: 600 }];
  const maxZoom = lastZoomOf(coverage, options);
  expect(maxZoom).toBeGreaterThan(lastZoomOf(coverage));
  for (const storing of [{}, { gzip: false }]) {
    const summary = await built(coverage, { ...options, ...storing });
    expect(summary).toMatchObject({ maxZoom, featuresInNoTile: 0 });
    expect(summary.zooms.at(-1).isThinned).toBeUndefined();
  }
});

test('a limit that thins nothing, or that no zoom can meet, adds no zoom', () => {
  expect(lastZoomOf(cells(6, 3), { maxTileBytes: 50_000 })).toBe(lastZoomOf(cells(6, 3)));
  const stack = [...Array(100).fill(point([100, 100])), ...faraway];
  expect(lastZoomOf(stack, { maxTileBytes: 500 })).toBe(lastZoomOf(stack));
});

test.each([
  ['small polygons', [large, square(0.01), square(1e-5, 420)]],
  ['close points in different pieces', [...pair(0.04), ...faraway]],
  [
    'a point near one of another feature that starts far off',
    [point([100, 100]), feature('MultiPoint', [[-120, 35], pair(0.04)[1].geometry.coordinates])],
  ],
])('pieces pick the same last zoom for %s', async (_, features) => {
  expect(lastZoomOf(features)).toBe(11);
  expect(await expectSameInPieces(features, { maxZoom: undefined })).toBeGreaterThan(1);
});
