import { readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hasTile, tileRangesOf } from '../../../src/node/archive/bbox.ts';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { build } from '../../../src/node/build/build.ts';
import { verify } from '../../../src/node/tools/verify.ts';
import { cells } from '../../support/coverage.js';
import { expectSameInPieces, inputsOf, NO_MEMORY } from '../../support/in-pieces.js';
import { RANDOM_MAPS } from '../../support/random-maps.js';
import { scratch } from '../../support/scratch.js';
import { box, degrees, feature, line, path, point, polygon, seeded } from '../../support/shapes.js';
import { dovetile } from '../cli/run.js';

/** `SEEDS=20 npx vitest run build/bbox` searches for longer. */
const SEEDS = Number(process.env.SEEDS ?? 1);

/** From pixels of the home tile. */
const bboxOf = (left, top, right, bottom) => [...degrees([left, bottom]), ...degrees([right, top])];

async function built(features, options, name = 'a.pmtiles') {
  const [inputs, output] = [inputsOf(features), scratch().path(name)];
  const summary = await build({ inputs, output, minZoom: 4, maxZoom: 9, threads: 1, ...options });
  const tileset = await openTileset(output);
  const tiles = [];
  for (let zoom = tileset.minZoom; zoom <= tileset.maxZoom; zoom++) {
    for await (const { x, y, bytes } of tileset.tiles(zoom))
      tiles.push([zoom, x, y, Buffer.from(bytes).toString('base64')]);
  }
  await tileset.close();
  const check = (more) => verify({ ...options, bbox: undefined, tileset: output, inputs, key: 'k', ...more });
  return { summary, tiles, output, metadata: tileset.metadata, check };
}

/** Expects the tiles of a whole build that touch the box and no others, and that `verify` finds no fault. */
async function expectPartOfWhole(features, options, message) {
  const whole = await built(features, { ...options, bbox: undefined });
  const part = await built(features, options);
  const touching = whole.tiles.filter(([zoom, x, y]) => hasTile(tileRangesOf(options.bbox, zoom), x, y));
  expect(part.tiles, message).toEqual(touching);
  const { zooms } = await part.check({ key: options.dissolve || options.cluster ? undefined : 'k' });
  expect(
    zooms.flatMap(({ faults }) => faults),
    message,
  ).toEqual([]);
  return { whole, part };
}

const random = seeded(1);
const CELLS = cells(40, 6).map((cell, n) => ({ ...cell, properties: { pop: n, region: Math.floor((n % 40) / 8) } }));
const TOWNS = Array.from({ length: 400 }, (_, n) => ({
  ...point([300 + 400 * random(), 60 + 200 * random()]),
  properties: { pop: n },
}));

test.each([
  ['polygons with borders and labels', CELLS, { borders: true, labels: true }],
  ['compact tiles', CELLS, { compact: true }],
  ['dissolved polygons', CELLS, { dissolve: ['region:-8'], aggregate: ['pop:sum'] }],
  ['merged faces', CELLS, { minArea: 150, aggregate: ['pop:sum'] }],
  ['thinned polygons', CELLS, { maxTileBytes: 3000 }],
  ['clusters', TOWNS, { cluster: 40, aggregate: ['pop:sum'] }],
  ['spaced points', TOWNS, { pointSpacing: 40, rank: 'pop' }],
])('a box of %s has the tiles of a whole build, in memory and in pieces', async (_, features, given) => {
  const options = { ...given, minZoom: 5, maxZoom: 9, bbox: bboxOf(470, 105, 505, 150) };
  const { whole, part } = await expectPartOfWhole(features, options);
  expect(part.tiles.length).toBeLessThan(whole.tiles.length / 2);
  expect(part.summary.featuresInNoTile).toBe(0);
  expect(part.summary.zooms.some(({ isThinned }) => isThinned)).toBe('maxTileBytes' in given);
  expect(await expectSameInPieces(features, { ...options, memory: 150_000 })).toBeGreaterThan(1);
});

test.for(Object.keys(RANDOM_MAPS))(
  'a random box has the tiles of a whole build: %s',
  { timeout: 60_000 * SEEDS },
  async (kind) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const next = seeded(seed);
      const map = RANDOM_MAPS[kind](next);
      const positions = Object.values(map)
        .flat()
        .flatMap(({ geometry }) => geometry.coordinates.flat(3));
      const at = 2 * Math.floor((next() * positions.length) / 2);
      const [x, y, reach] = [positions[at], positions[at + 1], next() ** 2];
      const bbox = [x - reach, y - reach / 2, x + reach / 2, y + reach];
      await expectPartOfWhole(map, { bbox, minZoom: 6, maxZoom: 10, buffer: seed % 2 ? 0 : undefined }, `seed ${seed}`);
    }
  },
);

test('the bounds, centre, counts and statistics are those of the box', async () => {
  const features = [point([10, 10]), point([20, 30]), point([400, 400]), polygon(box(300, 300, 500, 500))];
  const bbox = bboxOf(-50, -50, 40, 40);
  const { summary, metadata } = await built(features, { bbox });
  expect(summary).toMatchObject({ features: 2, geometries: { points: 2, lines: 0, polygons: 0 } });
  const near = (numbers) => numbers.map((number) => expect.closeTo(number, 6));
  expect(metadata.bounds).toEqual(near(bboxOf(10, 10, 40, 40)));
  const [longitude, latitude] = metadata.center;
  expect([longitude >= bbox[0], latitude >= bbox[1], longitude <= bbox[2], latitude <= bbox[3]]).not.toContain(false);
  expect(metadata.tilestats.layers).toMatchObject([{ count: 2, attributes: [{ values: [0, 1] }] }]);
});

test('a box inside one polygon cuts its run of equal tiles, even at a zoom that the whole could not have', async () => {
  const field = feature('Polygon', [path('-100 -60, 70 -60, 70 60, -100 60, -100 -60')]);
  const bbox = [10, 10, 10.0003, 10.0002];
  const { tiles, metadata } = await built([field], { bbox, minZoom: 22, maxZoom: 22 });
  const [{ minX, minY, maxX, maxY }] = tileRangesOf(bbox, 22);
  expect(tiles).toHaveLength((maxX - minX + 1) * (maxY - minY + 1));
  expect(metadata.center).toEqual([expect.closeTo(10.00015, 3), expect.closeTo(10.0001, 3), 22]);
});

test('a box across the antimeridian has the tiles at both ends of the map, and opens there', async () => {
  const features = [
    feature('Polygon', [path('177 -19, -178 -19, -178 -16, 177 -16, 177 -19')]),
    ...[0, 10, 20, 30, 160, -160].map((longitude) => feature('Point', [longitude, -17])),
  ];
  const options = { bbox: [178, -18, -179, -17], minZoom: 0, maxZoom: 8 };
  const { part } = await expectPartOfWhole(features, options);
  expect(new Set(part.tiles.filter(([zoom]) => zoom === 8).map(([, x]) => x))).toEqual(new Set([0, 254, 255]));
  expect(part.summary).toMatchObject({ features: 1, bounds: [-180, -18, 180, -17] });
  expect(part.metadata.center).toEqual([expect.closeTo(179.5, 1), expect.closeTo(-17.5, 1), 6]);
  await expectSameInPieces(features, options);
});

test.each([undefined, NO_MEMORY])(
  'only a speck inside the box is reported as in no tile, with memory %s',
  async (memory) => {
    const speck = (x) => polygon(box(x, 20, x + 0.00001, 20.00001));
    const features = [point([10, 10]), speck(20), speck(400), polygon(box(300, 300, 500, 500))];
    const { summary } = await built(features, { bbox: bboxOf(0, 0, 40, 40), minZoom: 9, memory });
    expect(summary.featuresInNoTile).toBe(1);
  },
);

test.each([undefined, NO_MEMORY])(
  'a box that holds no data is an error that leaves nothing, with memory %s',
  async (memory) => {
    const folder = scratch();
    const inputs = inputsOf([line(path('0 0, 400 400')), polygon(box(0, 0, 400, 400), box(250, 20, 380, 150))]);
    const buildIn = (bbox, more) =>
      build({ inputs, output: folder.path('a.pmtiles'), maxZoom: 7, threads: 1, memory, bbox, ...more });
    const refusal = (cause) => ({ code: 'NOTHING_TO_DRAW', message: expect.stringMatching(cause) });
    await expect(buildIn([48, 2, 49, 3])).rejects.toMatchObject(refusal(/bbox 48,2,49,3: the data lies within 5.625,/));
    await expect(buildIn(bboxOf(300, 50, 350, 100))).rejects.toMatchObject(refusal(/no feature touches it/));
    await expect(buildIn([48, 2, 49, 3], { filter: ['has', 'none'] })).rejects.toMatchObject(
      refusal(/check the filter/),
    );
    await expect(buildIn([1, 2, 3])).rejects.toMatchObject({ code: 'BAD_OPTION' });
    expect(folder.list()).toEqual([]);
  },
);

test('verify misses a tile inside the box, and with a box of its own passes over one outside', async () => {
  const { output, tiles, check } = await built(CELLS, { bbox: bboxOf(400, 105, 505, 150), minZoom: 9 }, 'a');
  const [zoom, x, y] = tiles.reduce((west, tile) => (tile[1] < west[1] ? tile : west));
  rmSync(`${output}/${zoom}/${x}/${y}.pbf`);
  expect((await check()).zooms[0].counts.lost).toBeGreaterThan(0);
  expect((await check({ bbox: bboxOf(470, 105, 600, 150) })).ok).toBe(true);
});

test('the flag takes negative degrees, and a config file a list', () => {
  const places = [-100, 100].map((longitude) => JSON.stringify(feature('Point', [longitude, 5]))).join('\n');
  const config = { inputs: ['a.geojsonl'], output: 'b.pmtiles', maxZoom: 3, bbox: [-110, -5, -90, 10] };
  const { path: at } = scratch({ 'a.geojsonl': places, 'c.json': JSON.stringify(config) });
  const byFlag = dovetile(`build ${at('a.geojsonl')} -o ${at('a.pmtiles')} -z 3 --bbox -110,-5,-90,10`);
  expect(byFlag).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('1 feature in layer a') });
  expect(dovetile(`build -c ${at('c.json')}`).status).toBe(0);
  expect(readFileSync(at('b.pmtiles'))).toEqual(readFileSync(at('a.pmtiles')));
  expect(dovetile(`verify -c ${at('c.json')}`).status).toBe(0);
});
