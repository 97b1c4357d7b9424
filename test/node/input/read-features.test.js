import { expect, test } from 'vitest';
import { readFeatures } from '../../../src/node/input/read-features.ts';
import { scratch } from '../../support/scratch.js';
import { SAMPLES } from './formats/samples.js';

/** What the reader that takes every other turn, from `first`, is asked and told. */
async function shareOf(paths, first, options = {}) {
  const share = { asked: [], layers: [], features: 0, warnings: [] };
  await readFeatures(paths, options, {
    takesTurn: (bytes) => share.asked.push(bytes) % 2 !== first,
    onLayer: (layer) => share.layers.push(layer),
    onFeature: () => share.features++,
    onWarning: (warning) => share.warnings.push(warning),
  });
  return share;
}

test('readers that take turns are asked the same, and between them read everything once', async () => {
  const { path } = scratch({ ...SAMPLES, 'b.json': SAMPLES['a.topojson'] });
  const paths = ['a.geojson', 'a.gpkg', 'b.json'].map(path);
  const [one, other] = [await shareOf(paths, 0), await shareOf(paths, 1)];
  expect(one).toMatchObject({ asked: other.asked, layers: ['a', 'parcels', 'lambert'], features: 5, warnings: [] });
  expect(other).toMatchObject({ layers: ['a', 'a'], features: 2, warnings: [] });
});

test('with sourceLayers one reader takes all', async () => {
  const paths = [scratch(SAMPLES).path('a.gpkg')];
  const shares = await Promise.all([0, 1].map((first) => shareOf(paths, first, { sourceLayers: ['lambert'] })));
  expect(shares.map(({ features }) => features)).toEqual([2, 0]);
});

test.each(Object.keys(SAMPLES))('reading %s stops with the reason of its signal', async (name) => {
  const reason = new Error('enough');
  const hooks = { signal: AbortSignal.abort(reason), onFeature() {} };
  await expect(readFeatures([scratch(SAMPLES).path(name)], {}, hooks)).rejects.toBe(reason);
});

test('progress rises to 1', async () => {
  const fractions = [];
  const hooks = { onFeature() {}, onProgress: (fraction) => fractions.push(fraction) };
  await readFeatures(['a.csv', 'a.gpkg', 'a.geojson'].map(scratch(SAMPLES).path), {}, hooks);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.at(-1)).toBe(1);
});

test("a fault in the caller's hook is not taken for damage", async () => {
  const onFeature = () => null.x;
  await expect(readFeatures([scratch(SAMPLES).path('a.zip')], {}, { onFeature })).rejects.toThrow(TypeError);
});
