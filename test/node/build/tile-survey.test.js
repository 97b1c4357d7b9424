import { readFileSync, rmSync } from 'node:fs';
import { bytesToHeader } from 'pmtiles';
import { expect, test } from 'vitest';
import { build } from '../../../src/node/build/build.ts';
import { inspect, inspectTile } from '../../../src/node/tools/inspect.ts';
import { verify } from '../../../src/node/tools/verify.ts';
import { cells } from '../../support/coverage.js';
import { inputsOf, NO_MEMORY } from '../../support/in-pieces.js';
import { scratch } from '../../support/scratch.js';
import { box, point, polygon } from '../../support/shapes.js';
import { writeArchive } from '../../support/write-archive.js';

const CONTAINERS = ['a.pmtiles', 'a.mbtiles', 'a'];
/** It is a pixel across at zoom 9. */
const PLOT = inputsOf([polygon(box(100, 100, 100.15, 100.15))]);

test.each(CONTAINERS)('the zooms of %s are those of its tiles, and verify checks all that were built', async (name) => {
  const output = scratch().path(name);
  const summary = await build({ inputs: PLOT, output, maxZoom: 11 });
  const first = summary.zooms.find(({ tiles }) => tiles > 0).zoom;
  expect(first).toBeGreaterThan(0);
  const { metadata } = await inspect(output);
  expect(metadata).toMatchObject({ minzoom: first, maxzoom: 11, vector_layers: [{ minzoom: first }] });
  expect(await inspectTile(output, 0, 0, 0)).toEqual([]);
  for (const asked of [{}, { minZoom: 0, maxZoom: 11 }]) {
    const { ok, zooms } = await verify({ tileset: output, inputs: PLOT, ...asked });
    expect([ok, zooms.length]).toEqual([true, 12]);
  }
});

test('a last zoom with no tile is not in the header, and verify does not take the one before for the fine one', async () => {
  const output = scratch().path('a.pmtiles');
  const source = { inputs: inputsOf(cells(3, 3)), layers: { shapes: { maxZoom: 6 } } };
  await build({ ...source, output, minZoom: 5, maxZoom: 8 });
  expect(bytesToHeader(new Uint8Array(readFileSync(output)).buffer)).toMatchObject({ minZoom: 5, maxZoom: 6 });
  const { ok, zooms } = await verify({ ...source, tileset: output });
  expect([ok, zooms.map(({ limitPixels }) => limitPixels)]).toEqual([true, [0.5, 0.5, 0.5, 0.0625]]);
});

test('verify finds that the last zoom of a folder is gone', async () => {
  const [{ path }, inputs] = [scratch(), inputsOf([polygon(box(10, 10, 100, 100))])];
  await build({ inputs, output: path('a'), minZoom: 5, maxZoom: 6 });
  rmSync(path('a/6'), { recursive: true });
  expect((await verify({ tileset: path('a'), inputs })).zooms.map(({ counts }) => counts.missing)).toEqual([0, 1]);
});

test.each(
  CONTAINERS.flatMap((name) => [
    [name, undefined],
    [name, NO_MEMORY / 10],
  ]),
)('a build of %s with no tile fails and leaves nothing, with memory %s', async (name, memory) => {
  const { path, list } = scratch();
  await expect(build({ inputs: PLOT, output: path(name), maxZoom: 1, threads: 1, memory })).rejects.toMatchObject({
    code: 'NOTHING_TO_DRAW',
    message: expect.stringContaining('too small to show by zoom 1; give a deeper -z'),
  });
  expect(list()).toEqual([]);
});

test.each([
  ['mlt', [1, 'one'], [/several types: "v" of layer "shapes" in tile 0\/0\/0/]],
  ['mlt', [1, 3e9], [/BigInt.*"v" of layer "shapes"/]],
  ['mlt', [null, -3e9], [/BigInt/]],
  ['mlt', [2 ** 31 - 1, -(2 ** 31)], []],
  ['mlt', [0.5, 3e9], []],
  ['mvt', [3e9, 'one'], []],
])('%s with the values %j warns for MapLibre 5 of %s', async (tileFormat, values, patterns) => {
  const inputs = inputsOf(values.map((v, n) => ({ ...point([n, 50]), properties: { v, text: 'a' } })));
  const { warnings } = await writeArchive(inputs, { maxZoom: 1, tileFormat });
  expect(warnings).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});
