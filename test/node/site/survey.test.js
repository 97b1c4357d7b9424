import { describe, expect, onTestFinished, test } from 'vitest';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { survey } from '../../../src/node/site/survey/survey.ts';
import { build } from '../../../src/node.ts';
import { scratch } from '../../support/scratch.js';
import { box, degrees, feature, point, polygon } from '../../support/shapes.js';

/** Ten by ten squares, in two farms. */
const FIELDS = Array.from({ length: 100 }, (_, n) => {
  const [left, top] = [50 + 40 * (n % 10), 50 + 40 * Math.floor(n / 10)];
  const properties = { people: n + 1, crop: n % 4 === 0 ? 'rye' : 'oats', farm: n < 50 ? 'North' : 'South' };
  return { ...polygon(box(left, top, left + 40, top + 40)), properties };
});

async function tilesetOf(features, options) {
  const [inputs, path] = [
    [{ geojson: { type: 'FeatureCollection', features }, layer: 'a' }],
    scratch().path('a.pmtiles'),
  ];
  await build({ inputs, output: path, threads: 1, ...options });
  const tileset = await openTileset(path);
  onTestFinished(() => tileset.close());
  return tileset;
}

const withMetadata = (tileset, more) => ({ ...tileset, metadata: { ...tileset.metadata, ...more } });
const propertyOf = (layer, name) => layer.properties.find((property) => property.name === name);
const LEVELS = { maxZoom: 7, dissolve: ['farm:-5'], aggregate: { people: 'sum' }, borders: true, labels: true };

test("a build's own statistics are enough, so no tile is read", async () => {
  const tileset = await tilesetOf(FIELDS, LEVELS);
  let tilesRead = 0;
  const { layers } = await survey({ ...tileset, tile: async () => void tilesRead++ });
  expect([tilesRead, layers.map(({ role }) => role)]).toEqual([0, [undefined, 'borders', 'labels']]);
  expect(propertyOf(layers[0], 'people').byZoom[0]).toMatchObject({ maxZoom: 5 });
});

const ONLY_RANGES = {
  layers: [
    {
      layer: 'a',
      geometry: 'Polygon',
      attributes: [{ attribute: 'people', type: 'number', count: 100, values: [1, 2], min: 1, max: 100 }],
    },
  ],
};

describe.each([
  ['no statistics', { tilestats: undefined }],
  ['no list of layers', { tilestats: undefined, vector_layers: undefined }],
  ['statistics with no quantiles', { tilestats: ONLY_RANGES }],
  [
    'broken statistics',
    {
      tilestats: {
        layers: [null, { layer: 'a', attributes: [7, { attribute: 'people', quantiles: [3, 1], values: {} }] }],
      },
    },
  ],
])('with %s', (_, metadata) => {
  test('a sample of tiles gives quantiles, categories, levels and roles', async () => {
    const { layers } = await survey(withMetadata(await tilesetOf(FIELDS, LEVELS), metadata));
    const [fields, borders, labels] = ['a', 'a-borders', 'a-labels'].map((id) =>
      layers.find(({ name }) => name === id),
    );
    expect([fields.geometry, borders.role, labels.role, labels.of]).toEqual(['Polygon', 'borders', 'labels', 'a']);
    expect(propertyOf(fields, 'crop').values).toEqual(['oats', 'rye']);
    const { quantiles, byZoom } = propertyOf(fields, 'people');
    for (const [n, value] of quantiles.entries()) expect(Math.abs(value - 5 * n)).toBeLessThanOrEqual(1);
    expect(byZoom.map((band) => [band.maxZoom, band.quantiles[0], band.quantiles[20]])).toEqual([[5, 1275, 3775]]);
  });
});

test('clusters are known by their counts', async () => {
  const tileset = await tilesetOf([point([10, 10]), point([12, 10])], { maxZoom: 7, cluster: 30 });
  expect((await survey(withMetadata(tileset, { tilestats: undefined }))).layers[0].isClustered).toBe(true);
});

test('a tileset with no metadata at all gets its extent from its tiles, however deep they start', async () => {
  const tileset = await tilesetOf([point([10, 400]), point([400, 10])], { minZoom: 12, maxZoom: 12 });
  const { extent, layers } = await survey({ ...tileset, metadata: {} });
  const [southWest, northEast] = [degrees([10, 400]), degrees([400, 10])];
  expect(extent).toEqual([...southWest, ...northEast].map((side) => expect.closeTo(side, 3)));
  expect([southWest, northEast].map((place) => place.map((side) => expect.closeTo(side, 3)))).toContainEqual(
    layers[0].onData,
  );
});

test('data across the antimeridian has a narrow extent, and data round the world a wide one', async () => {
  const extentOf = async (longitudes) => {
    const points = longitudes.map((longitude, n) => feature('Point', [longitude, n]));
    const { extent } = await survey(await tilesetOf(points, { maxZoom: 2 }));
    return [extent[0], extent[2]].map(Math.round);
  };
  expect(await extentOf([170, -175, 178])).toEqual([170, 185]);
  expect(await extentOf([-170, -100, -30, 40, 110, 170])).toEqual([-170, 170]);
});

test.each([
  ['<a href="x">&copy; Us</a>', '&copy; Us'],
  ['<im<b>g src=x>', '&lt;img src=x&gt;'],
  ['1 < 2', '1 &lt; 2'],
])('the attribution %s is left with no tag', async (attribution, expected) => {
  expect((await survey(withMetadata(await tilesetOf(FIELDS, { maxZoom: 3 }), { attribution }))).attribution).toBe(
    expected,
  );
});
