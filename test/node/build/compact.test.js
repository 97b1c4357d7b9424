import { expect, test } from 'vitest';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { build } from '../../../src/node/build/build.ts';
import { verify } from '../../../src/node/tools/verify.ts';
import { drawn, indexOf } from '../../support/promise.js';
import { scratch } from '../../support/scratch.js';
import { box, HOME, line, polygon, seeded } from '../../support/shapes.js';
import { bytesOf, handlerOf, TILE } from '../serve/serving.js';

const inputsOf = (features) => [{ layer: 'a', geojson: { type: 'FeatureCollection', features } }];

/** A coast with detail at every scale, inside one tile. */
function coast(seed) {
  const random = seeded(seed);
  let radius = 150;
  return polygon(
    Array.from({ length: 3000 }, (_, n) => {
      radius += random() - 0.5 + (150 - radius) / 50;
      const angle = (2 * Math.PI * n) / 3000;
      return [256 + radius * Math.cos(angle), 256 + radius * Math.sin(angle)];
    }),
  );
}

async function built(features, options, name = 'a.pmtiles') {
  const [inputs, tileset] = [inputsOf(features), scratch().path(name)];
  const summary = await build({ inputs, output: tileset, minZoom: HOME.z, maxZoom: 9, threads: 1, ...options });
  const { zooms } = await verify({ inputs, tileset });
  return { ...summary, tileset, faults: zooms.flatMap(({ faults }) => faults) };
}

test.each([
  [{}, 2048, 8192],
  [{ pixelRatio: 2 }, 4096, 8192],
  [{ pixelRatio: 8 }, 8192, 8192],
  [{ extent: 1024 }, 1024, 1024],
])('with %o, the extent is %i, and %i at the last zoom', (options, extent, lastExtent) => {
  const features = [polygon(box(-50, -50, 600, 600))];
  const extentAt = (maxZoom) =>
    indexOf(features, { compact: true, maxZoom, ...options }).getTile(HOME.z, HOME.x, HOME.y).extent;
  expect([extentAt(HOME.z + 1), extentAt(HOME.z)]).toEqual([extent, lastExtent]);
});

test('the buffer is as many pixels wide as in ordinary tiles', () => {
  const across = line([-50, 600].map((x) => [x, 100]));
  const endsOf = (options) => drawn([across], options)[0].geometry[0].map(([x]) => x);
  expect(endsOf({ compact: true, buffer: 160 })).toEqual([-10, 522]);
  expect(endsOf({ compact: true })).toEqual(endsOf({}));
});

test('a coast takes fewer vertices and bytes, its last zoom is as before, and the summary says what is given up', async () => {
  const [plain, compact] = [await built([coast(1)], {}), await built([coast(1)], { compact: true })];
  expect(compact.zooms[0].vertices).toBeLessThan(0.95 * plain.zooms[0].vertices);
  expect(compact.zooms[0].bytes).toBeLessThan(0.8 * plain.zooms[0].bytes);
  expect(compact.zooms.at(-1).vertices).toBe(plain.zooms.at(-1).vertices);
  expect(compact.concessions).toEqual([expect.stringContaining('parts thinner than 0.5 pixels may close up')]);
  expect(compact.faults).toEqual([]);
});

test('a coarse extent has fewer vertices than the default, by the same search', async () => {
  const [plain, coarse] = [await built([coast(2)], {}), await built([coast(2)], { extent: 2048 })];
  expect(coarse.zooms[0].vertices).toBeLessThan(0.95 * plain.zooms[0].vertices);
  expect(coarse.faults).toEqual([]);
});

test.each(['a.pmtiles', 'a.mbtiles', 'a'])('verify knows the grid of a zoom that has no tile, in %s', async (name) => {
  const sliver = polygon(box(99.9, 99.9, 101, 100.1));
  const { zooms, faults } = await built([sliver], { compact: true }, name);
  expect(zooms[0].tiles).toBe(0);
  expect(faults).toEqual([]);
});

test('the server gives the bytes that a build stores', async () => {
  const { tileset } = await built([coast(3)], { compact: true });
  const opened = await openTileset(tileset);
  const stored = await opened.tiles(HOME.z)[Symbol.asyncIterator]().next();
  await opened.close();
  const { get } = await handlerOf(inputsOf([coast(3)]), { compact: true, maxZoom: 9 });
  expect(await bytesOf(await get(`/a/${TILE}`, { headers: { 'Accept-Encoding': 'gzip' } }))).toEqual(
    Buffer.from(stored.value.bytes),
  );
});
