import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pointToTile } from '@mapbox/tilebelt';
import { describe, expect, test } from 'vitest';
import { TileSample } from '../../../src/node/archive/center/tile-sample.ts';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { build } from '../../../src/node/build/build.ts';
import { openTiler } from '../../../src/node/input/open-tiler.ts';
import { centerOfSource } from '../../../src/node/serve/source-center.ts';
import { inputsOf, NO_MEMORY } from '../../support/in-pieces.js';
import { scratch } from '../../support/scratch.js';
import { box, feature } from '../../support/shapes.js';
import { writeArchive } from '../../support/write-archive.js';

const point = (...position) => feature('Point', position);
const square = (...sides) => feature('Polygon', [[...box(...sides), sides.slice(0, 2)]]);
const near = (longitude, latitude, zoom) => [expect.closeTo(longitude, 1), expect.closeTo(latitude, 1), zoom];
const ISLES = [point(176, -20), point(-178, -19)];

/** The centre of an archive, which must have a tile there unless a warning is expected. */
async function centerIn(path, warnings = []) {
  const tileset = await openTileset(path);
  const { center } = tileset.metadata;
  const [x, y, zoom] = pointToTile(...center);
  const tile = await tileset.tile(zoom, x, y).finally(() => tileset.close());
  expect(tile !== undefined).toBe(!warnings.join().includes('has no tile'));
  return center;
}

async function ofTiles(inputs, options) {
  const { path, warnings } = await writeArchive(inputs, options);
  return { center: await centerIn(path, warnings), warnings };
}

const ofSource = async (inputs, options) => centerOfSource(await openTiler(inputs, options, {}), options.center);

describe.each([
  ['a tileset', ofTiles],
  ['a served source', ofSource],
])('the centre of %s', (_, find) => {
  const centerOf = async (features, options) => (await find(inputsOf(features), options)).center;

  test('is a lone point at the last zoom', async () => {
    expect(await centerOf([point(2.5, 48)], { maxZoom: 9 })).toEqual([2.5, 48, 9]);
  });

  test('is the middle of a polygon, at the zoom where it fills a view', async () => {
    expect(await centerOf([square(10, -4, 20, 4)], { maxZoom: 9 })).toEqual([15, 0, 5]);
  });

  test('is the middle of the world for a polygon that spans it', async () => {
    expect(await centerOf([square(-180, -80, 180, 80)], { maxZoom: 2 })).toEqual([0, 0, 0]);
  });

  test('is the middle of the world for a polygon whose vertices are all off the map', async () => {
    expect(await centerOf([square(-180, -89, 180, 89)], { maxZoom: 2 })).toEqual([0, 0, 0]);
  });

  test.each(['mvt', 'mlt'])('lies between points on both sides of the antimeridian, in %s', async (tileFormat) => {
    expect(await centerOf(ISLES, { maxZoom: 4, tileFormat })).toEqual(near(179, -19.5, 4));
  });

  test('lies in a polygon across the antimeridian', async () => {
    expect(await centerOf([square(179, 10, 183, 12)], { maxZoom: 8 })).toEqual(near(-179, 11, 6));
  });

  test('is not drawn away by one far island', async () => {
    const mainland = Array.from({ length: 21 }, (_, n) => point(30 + n / 2, 10));
    expect(await centerOf([...mainland, point(-60, 10)], { maxZoom: 1 })).toEqual([
      expect.closeTo(35, -0.3),
      expect.closeTo(10, 1),
      1,
    ]);
  });

  test('moves onto the data where zooming in on the middle would find no tile', async () => {
    expect(await centerOf([point(10, 5), point(11, 6), point(40, 30)], { maxZoom: 10 })).toEqual(near(11, 6, 3));
  });

  test('is at a zoom that shows features too small for a view of them all', async () => {
    const plots = [10, 11, 40].map((west) => square(west, 5, west + 0.001, 5.001));
    expect(await centerOf(plots, { maxZoom: 12 })).toEqual(
      near(
        11,
        5,
        expect.toSatisfy((zoom) => zoom >= 7),
      ),
    );
  });

  test('is on the data when the first zoom has many tiles', async () => {
    const [longitude, latitude, zoom] = await centerOf([square(10, 10, 20, 20)], { minZoom: 9, maxZoom: 9 });
    expect([Math.abs(longitude - 15) <= 5.001, Math.abs(latitude - 15) <= 5.001, zoom]).toEqual([true, true, 9]);
  });

  test('is in the middle states for the counties of the United States', async () => {
    const path = createRequire(import.meta.url).resolve('us-atlas/counties-10m.json');
    const { center } = await find([path], { maxZoom: 2, sourceLayers: ['counties'] });
    expect(center).toEqual([expect.closeTo(-90, -1), expect.closeTo(38, -1), 1]);
  });

  test.each([
    [[15, 1, 7], [15, 1, 7], []],
    [[15, 1], [15, 1, 5], []],
    [[15, 1, 12], [15, 1, 8], ['has zoom 12, but the tiles have zooms 0 to 8']],
    [[1, 15, 8], [1, 15, 8], ['where zoom 8 has no tile']],
  ])('that is given as %j is %j, with the warnings %j', async (given, center, texts) => {
    expect(await find(inputsOf([square(10, -4, 20, 4)]), { maxZoom: 8, center: given })).toEqual({
      center,
      warnings: texts.map((text) => expect.stringContaining(text)),
    });
  });
});

test('a build in pieces has the centre and the bytes of one in memory', async () => {
  const { path } = scratch();
  const options = { inputs: inputsOf([...ISLES, square(177, -20, 178, -19)]), maxZoom: 4, threads: 1 };
  await build({ ...options, output: path('whole.pmtiles') });
  expect((await build({ ...options, output: path('divided.pmtiles'), memory: NO_MEMORY / 10 })).pieces).toBeGreaterThan(
    0,
  );
  expect(await centerIn(path('divided.pmtiles'))).toEqual(near(179, -19.5, 4));
  expect(readFileSync(path('divided.pmtiles'))).toEqual(readFileSync(path('whole.pmtiles')));
});

test('the same tiles are sampled however they are split into runs', () => {
  const [whole, split] = [new TileSample(9), new TileSample(9)];
  const bytes = new Uint8Array(1);
  whole.add({ tileId: 100_000, count: 1000, bytes });
  for (let n = 0; n < 1000; n += 8) split.add({ tileId: 100_000 + n, count: 8, bytes });
  expect(split).toEqual(whole);
});

test.each([[[5]], [[200, 0]], [[0, 89]], [[0, 0, 1.5]], [[0, 0, 1, 1]], [['0', 0]], ['0,0']])(
  'the centre %j is refused',
  async (center) => {
    const options = { inputs: ['absent.geojson'], output: scratch().path('a'), center };
    await expect(build(options)).rejects.toMatchObject({
      code: 'BAD_OPTION',
      message: expect.stringContaining('center'),
    });
  },
);
