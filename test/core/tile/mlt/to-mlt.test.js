import { VectorTile } from '@mapbox/vector-tile';
import { decodeTile } from '@maplibre/mlt';
import { PbfReader } from 'pbf';
import { expect, test } from 'vitest';
import { checkOptions } from '../../../../src/core/base/options.ts';
import { fromMlt } from '../../../../src/core/tile/mlt/from-mlt.ts';
import { toMlt } from '../../../../src/core/tile/mlt/to-mlt.ts';
import { createTiler } from '../../../../src/core/tiler/tiler.ts';
import { keyed } from '../../../support/promise.js';
import { RANDOM_MAPS } from '../../../support/random-maps.js';
import { box, degrees, feature, line, multiPolygon, path, point, polygon, seeded } from '../../../support/shapes.js';
import { sourceOf } from '../../../support/verify.js';

function tilesOf(layers, zoom = 6) {
  const options = checkOptions({ maxZoom: zoom });
  return Array.from(createTiler(sourceOf(layers), options).runs(zoom), ({ bytes }) => bytes);
}

function contentOf(mvt) {
  return Object.values(new VectorTile(new PbfReader(mvt)).layers).flatMap((layer) =>
    Array.from({ length: layer.length }, (_, i) => {
      const drawn = layer.feature(i);
      const { id, type, extent, properties } = drawn;
      return { layer: layer.name, id, type, extent, properties, paths: JSON.stringify(drawn.loadGeometry()) };
    }),
  );
}

function expectRoundTrip(layers) {
  const tiles = tilesOf(layers);
  expect(tiles).not.toEqual([]);
  for (const mvt of tiles) expect(contentOf(fromMlt(toMlt(mvt)))).toEqual(contentOf(mvt));
}

const SHAPES = [
  point([20, 20]),
  feature('MultiPoint', path('30 30, 40 45').map(degrees)),
  line(path('50 20, 90 30, 60 60')),
  feature('MultiLineString', [path('20 70, 50 75').map(degrees), path('20 80, 30 99, 50 85').map(degrees)]),
  polygon(box(100, 100, 200, 200), box(120, 120, 150, 150)),
  multiPolygon([box(300, 100, 400, 200), box(320, 120, 350, 150)], [box(300, 300, 400, 400)]),
];

test('every mix of geometry types in one layer comes back as it was', () => {
  for (let mix = 1; mix < 2 ** SHAPES.length; mix++) {
    const shapes = SHAPES.filter((_, i) => (mix >> i) & 1);
    expectRoundTrip({ forward: shapes, backward: shapes.toReversed() });
  }
});

test('each outer ring starts a polygon, with its holes', () => {
  const [table] = decodeTile(toMlt(tilesOf({ a: [SHAPES[5]] })[0]));
  expect([...table.geometryVector.topologyVector.partOffsets]).toEqual([0, 2, 3]);
});

test.each(Object.keys(RANDOM_MAPS))('the tiles of a random map of %s come back as they were', (name) => {
  expectRoundTrip(keyed(RANDOM_MAPS[name](seeded(1))));
});

test('seeded random ids and properties come back as they were', () => {
  const pools = [
    [0, 1, -1, 2 ** 31 - 1, -(2 ** 31)],
    [3, 2 ** 31, 2 ** 53 - 1, -(2 ** 52), -(2 ** 53) + 1],
    [1, 0.1, -1e300, 2 ** 60],
    ['', 'a', 'é😀', 'a longer text that repeats'],
    [true, false],
    [1, '1', true, 0.5, 2 ** 40, -7, ''],
  ];
  const idPools = [[undefined], [0, 5, 2 ** 32 - 1], [1, 2 ** 32, 2 ** 53 - 1], [undefined, 0, 2 ** 53 - 1]];
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const names = ['id', 'geometry', 'constructor', 'nom:é', '7', ''];
    const columns = names.map((name) => [name, [...pick(pools), ...(random() < 0.5 ? [null] : [])]]);
    const ids = pick(idPools);
    const features = Array.from({ length: pick([1, 2, 9, 40, 300]) }, (_, i) => ({
      ...point([20 + i, 20]),
      id: pick(ids),
      properties: Object.fromEntries(columns.map(([name, pool]) => [name, pick(pool)])),
    }));
    expectRoundTrip({ a: features });
  }
});

test('text that repeats is stored once', () => {
  const features = Array.from({ length: 50 }, (_, i) => ({ ...point([20 + i, 20]), properties: { kind: 'village' } }));
  expect(
    Buffer.from(toMlt(tilesOf({ a: features })[0]))
      .toString('latin1')
      .match(/village/g),
  ).toHaveLength(1);
});

test('a vertex near the one before takes two bytes, wherever it is in the tile', () => {
  const zigzag = (vertices) => line(Array.from({ length: vertices }, (_, i) => [300 + i, 300 + 2 * (i % 2)]));
  const bytesOf = (vertices) => toMlt(tilesOf({ a: [zigzag(vertices)] })[0]).length;
  expect(bytesOf(40) - bytesOf(10)).toBe(2 * 30);
});
