import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { build } from '../../../src/node/build/build.ts';
import { flights } from '../../support/crossing.js';
import { expectSameInPieces, inputsOf } from '../../support/in-pieces.js';
import { scratch } from '../../support/scratch.js';
import { dovetile } from '../cli/run.js';

const independentIn = ({ vector_layers }) => vector_layers.filter((layer) => layer.independent).map(({ id }) => id);

test.each(['out.pmtiles', 'out.mbtiles', 'out'])('the metadata of %s names what was given up', async (name) => {
  const output = scratch().path(name);
  const { concessions } = await build({
    inputs: inputsOf({ many: flights(1000), few: flights(5) }),
    output,
    maxZoom: 3,
  });
  const tileset = await openTileset(output);
  await tileset.close();
  expect(independentIn(tileset.metadata)).toEqual(['many']);
  expect(tileset.metadata.concessions).toEqual([expect.stringContaining('"many"')]);
  expect(tileset.metadata.concessions).toEqual(concessions);
});

test('a build in pieces chooses as one in memory does', async () => {
  const layers = { many: flights(800), few: flights(5) };
  expect(await expectSameInPieces(layers, { minZoom: 4, maxZoom: 5, memory: 100_000 })).toBeGreaterThan(1);
});

test('joining what cannot fit in memory is refused before it is tried', async () => {
  const { path, list } = scratch();
  const options = { inputs: inputsOf({ many: flights(8000) }), output: path('out.pmtiles'), independent: false };
  await expect(build({ ...options, memory: 300 * 2 ** 20 })).rejects.toThrow(/"many" cross so often.*raise --memory/);
  expect(list()).toEqual([]);
});

test.each([
  ['--independent', ['a', 'b']],
  ['--independent --shared-layer a', ['b']],
  ['--no-independent --independent-layer a --layer-zooms a:0-1', ['a']],
  ['--config config.json', ['b']],
  ['--config config.json --independent-layer a --shared-layer b', ['a']],
])('%s makes %j independent', async (flags, expected) => {
  const geojson = JSON.stringify({ type: 'FeatureCollection', features: flights(3) });
  const config = JSON.stringify({ independent: true, layers: { a: { independent: false } } });
  const { path } = scratch({ 'a.geojson': geojson, 'b.geojson': geojson, 'config.json': config });
  expect(await dovetile(`build a.geojson b.geojson -o out -z 2 ${flags}`, path('.'))).toMatchObject({ status: 0 });
  expect(independentIn(JSON.parse(readFileSync(path('out/tiles.json'))))).toEqual(expected);
});
