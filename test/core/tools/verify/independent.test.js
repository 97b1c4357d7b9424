import { describe, expect, test } from 'vitest';
import { listedLayers, markIndependent } from '../../../../src/core/tools/verify/layers.ts';
import { build } from '../../../../src/node/build/build.ts';
import { verify } from '../../../../src/node/tools/verify.ts';
import { brokenPromises } from '../../../support/promise.js';
import { scratch } from '../../../support/scratch.js';
import { box, kindsIn, kindsOf, line, point, polygon, SIDE, seededRandom, tile, toGeoJson } from './sketch.js';

const INDEPENDENT = { independentLayers: ['shapes'] };
const GIVEN_UP = ['Shared', 'Untangled', 'Points stay'];
const field = (k, west, east) => polygon(k, box(west, 100, east, 500));
const straight = line('a', [100, 100, 900, 100]);

describe('what is given up', () => {
  const cases = [
    ['torn', (east) => [field('a', 100, east), field('b', 500, 900)], 500, 499],
    ['crossed', (endY) => [straight, line('b', [100, 103, 900, endY])], 103, 98],
    ['parted', (endY) => [straight, line('b', [500, 500, 500, endY])], 100, 101],
    ['moved', (east) => [field('a', 100, east), point('b', 497, 300)], 500, 496],
  ];

  test.each(cases)('%s is no fault within an independent layer', (kind, shapes, given, drawn) => {
    expect(kindsOf(shapes(given), shapes(drawn))).toEqual([kind]);
    expect(kindsOf(shapes(given), shapes(drawn), INDEPENDENT)).toEqual([]);
  });

  test.each(cases)('%s is a fault between two layers only if both are shared', (kind, shapes, given, drawn) => {
    const layers = ([a, b]) => ({ a: [a], b: [b], c: [line('c', [100, 900, 900, 900])] });
    const kindsWith = (name) => kindsOf(layers(shapes(given)), layers(shapes(drawn)), { independentLayers: [name] });
    expect(['a', 'b', 'c'].map(kindsWith)).toEqual([[], [], [kind]]);
  });

  test.each(cases)(
    '%s is no fault where an independent feature is pooled with a shared one',
    (_, shapes, given, drawn) => {
      const [a, b] = shapes(given).map((shape) => ({ ...shape, properties: {} }));
      const pooled = shapes(drawn).map((shape) => ({ ...shape, properties: {} }));
      expect(kindsOf({ a: [a], b: [b] }, { pooled }, { independentLayers: ['b'] })).toEqual([]);
    },
  );
});

describe('what is left', () => {
  const land = field('a', 100, 500);
  test.each([
    ['stray', [straight], [line('a', [100, 100, 900, 100, 900, 120])]],
    ['lost', [straight], [line('a', [100, 100, 800, 100])]],
    ['misfilled', [land], [land, land]],
    ['unknown', [land], [land, field('b', 600, 900)]],
    ['invalid', [land], [polygon('a', [100, 100, 500, 100, 500, 100, 500, 500, 100, 500])]],
    ['missing', [land, point('b', 700, 700)], [land]],
    ['missing', [land, line('b', [700, 700, 900, 900])], [land]],
  ])('%s is found in an independent layer', (kind, source, drawn) => {
    expect(kindsOf(source, source, INDEPENDENT)).toEqual([]);
    expect(kindsOf(source, drawn, INDEPENDENT)).toContain(kind);
  });

  test('seam is found in an independent layer', () => {
    const road = (y) => [line('a', [SIDE - 100, y, SIDE + 100, y])];
    const tiles = (eastY) => [tile(road(100)), tile(road(eastY), { east: 1 })];
    expect(kindsIn(road(100), tiles(100), INDEPENDENT)).toEqual([]);
    expect(kindsIn(road(100), tiles(105), INDEPENDENT)).toEqual(['seam']);
  });
});

test('an independent edge passes through the vertices of its own polygon alone', () => {
  // The long side is straight in degrees, so it bends by many pixels where it takes up the vertices along it.
  const feature = (...parts) => ({
    type: 'Feature',
    geometry: { type: 'MultiPolygon', coordinates: parts.map((ring) => [[...ring, ring[0]]]) },
  });
  const ringOf = (text) => text.split(',').map((position) => position.split(' ').map(Number));
  const [large, small] = ['0 0,60 60,0 60', '20 20,40 20,40 40'].map(ringOf);
  const options = { independent: true, zooms: [2, 3] };
  expect(brokenPromises([feature(large), feature(small)], options)).toEqual([]);
  expect(brokenPromises([feature(large, small)], options)).toEqual([]);
});

describe('a built tileset', () => {
  const random = seededRandom(1);
  const wander = (k) => Array.from({ length: 40 }, (_, i) => (i % 2 ? 100 + k + random(12) : 100 + 20 * i + random(9)));
  const tracks = Array.from({ length: 10 }, (_, k) => line(`${k}`, wander(k)));
  const layers = toGeoJson({ tracks, fields: [field('a', 2000, 2500), field('b', 2532, 3000)] });
  const inputs = Object.entries(layers).map(([layer, features]) => ({
    layer,
    geojson: { type: 'FeatureCollection', features },
  }));

  async function built(name, options) {
    const output = scratch().path(name);
    await build({ inputs, output, minZoom: 4, maxZoom: 5, ...options });
    return (more) => verify({ tileset: output, inputs, ...more });
  }

  test.each(['a.pmtiles', 'a.mbtiles', 'a'])('%s tells which layers are independent', async (name) => {
    const check = await built(name, { layers: { tracks: { independent: true } } });
    const { ok, unchecked, zooms } = await check();
    expect({ ok, unchecked }).toEqual({
      ok: true,
      unchecked: [{ layer: 'tracks', reason: 'independent', points: GIVEN_UP }],
    });
    expect(zooms[0].checked).toHaveLength(7);
  });

  test('fails when it is held to the whole promise', async () => {
    const check = await built('a.pmtiles', { independent: true });
    const { ok, unchecked, zooms } = await check({ independent: false });
    expect({ ok, unchecked }).toEqual({ ok: false, unchecked: [] });
    expect(zooms[0].counts.parted).toBeGreaterThan(0);
    expect((await check({ layers: { tracks: { independent: false } } })).ok).toBe(false);
    expect((await check({ independent: false, layers: { tracks: { independent: true } } })).ok).toBe(true);
    await expect(check({ independent: 'yes' })).rejects.toMatchObject({ code: 'BAD_OPTION' });
  });

  test('is not snapped where it is independent', async () => {
    const check = await built('a.pmtiles', { independent: true, snap: 20_000 });
    expect((await check({ snap: 20_000 })).ok).toBe(true);
    expect((await check({ snap: 20_000, layers: { fields: { independent: false } } })).ok).toBe(false);
  });

  test('has its derived layers named as not checked', async () => {
    const check = await built('a.pmtiles', { independent: true, borders: true, labels: true });
    const { ok, unchecked, zooms } = await check();
    expect(ok).toBe(true);
    expect(unchecked.map(({ layer, reason, points }) => `${layer} ${reason} ${points.length}`)).toEqual([
      'tracks independent 3',
      'fields independent 3',
      'fields-borders derived 7',
      'fields-labels derived 7',
    ]);
    expect(zooms[0].checked).toEqual(['Accurate', 'Valid', 'Nothing vanishes', 'Seamless']);
  });
});

test.each([
  [[{ id: 'renamed', independent: true }, { id: 'a-labels' }], true],
  [[{ id: 'renamed', independent: true }, { id: 'other' }], undefined],
  [[{ id: 'a-borders', independent: true }], undefined],
  [[null, 7, { id: 'a', independent: 'yes' }], undefined],
  ['none', undefined],
])('with the vector_layers %j, the independence of layer a is %s', (layers, expected) => {
  expect(markIndependent([{ name: 'a' }], listedLayers({ vector_layers: layers }), {})[0].independent).toBe(expected);
});
