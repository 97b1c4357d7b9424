import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OnDemandTiler } from '../../../../src/core/tiler/on-demand.ts';
import { build } from '../../../../src/node/build/build.ts';
import { openTiler } from '../../../../src/node/input/open-tiler.ts';
import { verify } from '../../../../src/node/tools/verify.ts';
import { scratch } from '../../../support/scratch.js';

/** A wall of bricks, in metres east and north of an origin: every inner corner lies on the edge of another brick. */
function bricks([east, north], metres, gapMetres = 0) {
  const features = [0, 1, 2, 3].flatMap((row) => {
    const joints = row % 2 ? [0, 1, 3, 5, 6] : [0, 2, 4, 6];
    return joints.slice(1).map((joint, n) => {
      const [left, right] = [east + joints[n] * metres, east + joint * metres];
      const [bottom, top] = [north + row * metres + gapMetres, north + (row + 1) * metres];
      const ring = [left, right, right, left, left].map((x, i) => [x, i === 2 || i === 3 ? top : bottom]);
      return { type: 'Feature', properties: { k: `${row} ${n}` }, geometry: { type: 'Polygon', coordinates: [ring] } };
    });
  });
  return [{ layer: 'bricks', geojson: { type: 'FeatureCollection', features } }];
}

/** A wall has one stretch of outline for each brick at its rim. */
const RIM_BRICKS = 11;

async function outerBordersOf(inputs, crs) {
  const tiler = await openTiler(inputs, { crs, borders: true, maxZoom: 5 }, {});
  return new OnDemandTiler(tiler).features(0, 0, 0).filter(({ tags }) => tags.outer).length;
}

test.each([
  ['UTM', 'EPSG:26912', [310_000, 4_130_000], 9000],
  ['Albers', 'EPSG:5070', [-1_500_000, 1_700_000], 5000],
  ['Lambert, with a datum shift', 'EPSG:27572', [500_000, 2_200_000], 4000],
  ['polar stereographic', 'EPSG:3413', [200_000, -2_000_000], 25_000],
  ['sinusoidal, far from its meridian', '+proj=sinu +R=6371007.181', [9_000_000, 5_500_000], 9260],
])('T-junctions that are exact in %s stay shared', async (_, crs, origin, metres) => {
  expect(await outerBordersOf(bricks(origin, metres), crs)).toBe(RIM_BRICKS);
});

test('a gap of a millimetre stays open, though reprojecting moves the edge by more', async () => {
  expect(await outerBordersOf(bricks([310_000, 4_130_000], 9000, 0.001), 'EPSG:26912')).toBeGreaterThan(RIM_BRICKS);
});

test('pieces close the same T-junctions, and verify reads the source alike', async () => {
  const { path } = scratch();
  const source = { inputs: bricks([200_000, -2_000_000], 25_000), crs: 'EPSG:3413' };
  const options = { ...source, minZoom: 9, maxZoom: 9, threads: 1 };
  await build({ ...options, output: path('whole.pmtiles') });
  expect((await build({ ...options, output: path('divided.pmtiles'), memory: 1000 })).pieces).toBeGreaterThan(3);
  expect(readFileSync(path('divided.pmtiles')).equals(readFileSync(path('whole.pmtiles')))).toBe(true);
  expect((await verify({ ...source, tileset: path('whole.pmtiles') })).zooms[0].faults).toEqual([]);
});
