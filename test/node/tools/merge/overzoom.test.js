import { expect, test } from 'vitest';
import { merge } from '../../../../src/node/tools/merge.ts';
import { path, seeded } from '../../../support/shapes.js';
import { area, dot, layer, merged, stroke, tileset } from './tiles.js';

const well = dot('1 1');
const deep = (zoom) => tileset({ [`${zoom}/0/0`]: layer('wells', [well]) });
const cut = async (features, zoom, options) =>
  merged([tileset({ '0/0/0': layer('a', features) }), deep(zoom)], options);
const atZoom = ({ tiles }, zoom) =>
  Object.fromEntries(
    Object.entries(tiles).flatMap(([address, { a }]) => (a && address.startsWith(`${zoom}/`) ? [[address, a]] : [])),
  );
const ringsOf = ({ geometry }) => geometry.split('|').map(path);
const areaOf = (ring) => ring.reduce((sum, [x, y], n) => sum + ring.at(n - 1)[0] * y - x * ring.at(n - 1)[1], 0) / 2;

test('a point goes to the tile that it is in, and to the buffers that reach it', async () => {
  const result = await cut([dot('100 100', { n: 1 }, 5), dot('2060 3000')], 1);
  expect(atZoom(result, 1)).toEqual({
    '1/0/0': [dot('200 200', { n: 1 }, 5)],
    '1/0/1': [dot('4120 1904')],
    '1/1/1': [dot('24 1904')],
  });
  expect(result.summary.overzoomed).toMatchObject([{ layers: ['a'], fromZoom: 0 }]);
  expect(result.metadata.concessions).toEqual([expect.stringContaining('Layer "a" is overzoomed from zoom 0')]);
});

test('a line that leaves a tile and comes back is two lines', async () => {
  expect(atZoom(await cut([stroke('1000 0, 3000 1000, 1000 1000')], 1), 1)).toEqual({
    '1/0/0': [stroke('2000 0, 4160 1080 | 4160 2000, 2000 2000')],
    '1/1/0': [stroke('-64 1016, 1904 2000, -64 2000')],
  });
});

test.each([
  ['as MVT 2 has it', '1000 100, 3000 100, 3000 400, 1000 400, 1000 300, 2500 300, 2500 200, 1000 200'],
  ['the other way', '1000 200, 2500 200, 2500 300, 1000 300, 1000 400, 3000 400, 3000 100, 1000 100'],
])('a horseshoe that turns %s is cut into two prongs with nothing between', async (_, ring) => {
  const [prongs] = atZoom(await cut([area(ring)], 1), 1)['1/0/0'];
  expect(ringsOf(prongs).map(areaOf)).toEqual([2160 * 200, 2160 * 200]);
});

test('tiles within a polygon are filled, and those within its hole are not there', async () => {
  const frame = area('0 0, 4096 0, 4096 4096, 0 4096 | 900 900, 900 3200, 3200 3200, 3200 900');
  const tiles = atZoom(await cut([frame], 4), 4);
  expect(Object.keys(tiles)).toHaveLength(256 - 64);
  expect(ringsOf(tiles['4/1/1'][0]).map(areaOf)).toEqual([4224 ** 2]);
});

test('the work grows with the outline of a polygon, and not with its area', async () => {
  const sea = tileset({ '0/0/0': layer('a', [area('-64 -64, 4160 -64, 4160 4160, -64 4160')]) });
  const { zooms, warnings } = await merge({ tilesets: [sea, deep(15)], output: `${sea}.pmtiles` });
  expect(zooms.at(-1).tiles).toBe(4 ** 15);
  expect(warnings).toEqual([expect.stringContaining('each of its tiles becomes up to 1,073,741,824 at zoom 15')]);
});

test('triangles that tile the map still fill each deeper tile exactly, and keep every vertex', async () => {
  const random = seeded(19);
  const side = (n) => 600 * n - 400 + Math.floor(250 * random());
  const corners = Array.from({ length: 9 }, (_, y) => Array.from({ length: 9 }, (_, x) => [side(x), side(y)]));
  const triangles = corners.slice(1).flatMap((row, y) =>
    row.slice(1).flatMap((corner, x) => [
      [corners[y][x], corners[y][x + 1], corner],
      [corners[y][x], corner, row[x]],
    ]),
  );
  const tiles = atZoom(
    await cut(
      triangles.map((ring) => area(ring.map((xy) => xy.join(' ')).join(', '))),
      3,
    ),
    3,
  );
  const totals = Object.values(tiles).map((features) =>
    features.flatMap(ringsOf).reduce((sum, ring) => sum + areaOf(ring), 0),
  );
  expect(totals).toEqual(Array(64).fill(4224 ** 2));
  for (const [x, y] of corners.flat().filter((xy) => xy.every((at) => at >= 0 && at < 4096))) {
    expect(tiles[`3/${x >> 9}/${y >> 9}`].flatMap(ringsOf).flat()).toContainEqual([(8 * x) % 4096, (8 * y) % 4096]);
  }
});

test('a box and a first zoom hold for overzoomed tiles too', async () => {
  const { tiles } = await cut([area('-64 -64, 4160 -64, 4160 4160, -64 4160')], 3, {
    bbox: '-180,80,-100,85',
    minZoom: 3,
  });
  expect(Object.keys(tiles).sort()).toEqual(['3/0/0', '3/1/0']);
});

const listing = (id, zooms, more) =>
  tileset(Object.fromEntries(zooms.map((zoom) => [`${zoom}/0/0`, layer(id, [dot('1 1', { from: zooms[0] })])])), {
    vector_layers: [{ id, fields: {} }],
    ...more,
  });

test('without overzooming, a warning names the layers that disappear', async () => {
  const { tiles, warnings, metadata } = await merged([listing('a', [0]), deep(1)], { overzoom: false });
  expect(tiles['1/0/0']).toEqual({ wells: [well] });
  expect(warnings).toEqual([expect.stringContaining('ends at zoom 0, so a map loses "a" on zooming in')]);
  expect(metadata.vector_layers[0]).toMatchObject({ id: 'a', maxzoom: 0 });
});

test('a layer that another input takes over at a later zoom is overzoomed only until then', async () => {
  const { tiles, warnings } = await merged([listing('a', [0]), listing('a', [2, 3])]);
  expect(Object.values(tiles).map(({ a }) => a.map(({ properties }) => properties.from))).toEqual([[0], [0], [2], [2]]);
  expect(warnings).toEqual([]);
});

test('a warning says so if the input that takes a layer over covers less', async () => {
  const { warnings } = await merged([listing('a', [0]), listing('a', [1], { bounds: '-180,80,-170,85' })]);
  expect(warnings).toEqual([expect.stringContaining('elsewhere the layer disappears')]);
});

test('a layer that two inputs have side by side is overzoomed', async () => {
  expect((await merged([listing('a', [1]), listing('a', [0, 1, 2])])).tiles['2/0/0'].a).toHaveLength(2);
});

test.each([
  ['none of its layers is chosen', { includeLayers: ['a'] }],
  ['it lies outside the box', { bbox: '-180,80,-170,85' }],
])('an input does not make the output deeper if %s', async (_, options) => {
  const { tiles, warnings } = await merged([listing('a', [0]), listing('b', [0, 1], { bounds: '0,0,9,9' })], options);
  expect(Object.keys(tiles)).toEqual(['0/0/0']);
  expect(warnings).toEqual([expect.stringMatching(/^nothing of .* is in the output$/)]);
});
