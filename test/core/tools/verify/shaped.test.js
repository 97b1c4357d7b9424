import { expect, test } from 'vitest';
import { build } from '../../../../src/node/build/build.ts';
import { verify } from '../../../../src/node/tools/verify.ts';
import { keyed } from '../../../support/promise.js';
import { scratch } from '../../../support/scratch.js';
import { box, line, path, polygon } from '../../../support/shapes.js';

const inputsOf = (layers) =>
  Object.entries(keyed(layers)).map(([layer, features]) => ({
    layer,
    geojson: { type: 'FeatureCollection', features },
  }));
// Two pixels apart, which is some 1,500 m.
const fields = [polygon(box(10, 10, 100, 100)), polygon(box(102, 10, 200, 100))];

async function built(inputs, options) {
  const output = scratch().path('a.pmtiles');
  await build({ inputs, output, minZoom: 6, maxZoom: 6, ...options });
  return output;
}

test('a snapped build verifies only against a source that is snapped too', async () => {
  const inputs = inputsOf({ fields });
  const tileset = await built(inputs, { snap: 3000 });
  expect((await verify({ tileset, inputs, snap: 3000 })).ok).toBe(true);
  expect((await verify({ tileset, inputs })).ok).toBe(false);
});

test('the layers of borders and labels are passed over', async () => {
  const inputs = inputsOf({ fields });
  expect((await verify({ tileset: await built(inputs, { borders: true, labels: true }), inputs })).ok).toBe(true);
});

test('a layer of the source is checked, even if it is named like one of borders', async () => {
  const withFence = (pixels) => inputsOf({ fields, 'fields-borders': [line(path(pixels))] });
  const inputs = withFence('10 200, 99 200');
  const tileset = await built(inputs);
  expect((await verify({ tileset, inputs })).ok).toBe(true);
  expect((await verify({ tileset, inputs: withFence('10 205, 99 205') })).ok).toBe(false);
});
