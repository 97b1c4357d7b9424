import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openTileset } from '../../../src/node/archive/read/open-tileset.ts';
import { build } from '../../../src/node/build/build.ts';
import { inspectTile } from '../../../src/node/tools/inspect.ts';
import { expectSameInPieces } from '../../support/in-pieces.js';
import { scratch } from '../../support/scratch.js';
import { box, HOME, line, point, polygon } from '../../support/shapes.js';
import { handlerOf } from '../serve/serving.js';

const having = (shape, properties) => ({ ...shape, properties });
const inputOf = (features) => ({ layer: 'a', geojson: { type: 'FeatureCollection', features } });

/** Six squares in a row, in two regions. */
const FIELDS = [10, 20, 30, 40, 50, 60].map((pop, n) =>
  having(polygon(box(100 + 40 * n, 100, 140 + 40 * n, 140)), { pop, region: n < 2 ? 'east' : 'west', code: `c${n}` }),
);
const TOWNS = [0, 4, 8, 300].map((x, n) => having(point([100 + x, 100]), { pop: n + 1, name: `town ${n}` }));
const DISSOLVED = { dissolve: ['region:-4'], aggregate: ['pop:sum'], borders: true, labels: true };
const CLUSTERED = { cluster: 10, aggregate: ['pop:sum'] };

async function built(features, options = {}, name = 'a.pmtiles') {
  const output = scratch().path(name);
  await build({ inputs: [inputOf(features)], output, minZoom: 3, maxZoom: 6, threads: 1, ...options });
  const tileset = await openTileset(output);
  await tileset.close();
  const { tilestats } = tileset.metadata;
  const attribute = (wanted, layer = 0) => tilestats.layers[layer].attributes.find((a) => a.attribute === wanted);
  return { output, tilestats, attribute };
}

const rangesOf = ({ byZoom }) => byZoom.map(({ minzoom, maxzoom, quantiles: q }) => [minzoom, maxzoom, q[0], q[20]]);

test.each(['a.pmtiles', 'a.mbtiles', 'a'])('%s has each property with its type, values and range', async (name) => {
  const rows = [
    { kind: 'oak', height: 4, isOld: true, tag: 1 },
    { kind: 'pine', height: -2.5, tag: 'x' },
    { kind: 'pine', height: 4, isOld: null },
  ];
  const features = rows.map((row, n) => having(n > 0 ? point([n, 9]) : line(box(0, 0, 50, 50)), row));
  const quantiles = [...Array(7).fill(-2.5), ...Array(14).fill(4)];
  const attributes = [
    { attribute: 'height', count: 2, type: 'number', values: [4, -2.5], min: -2.5, max: 4, quantiles },
    { attribute: 'isOld', count: 1, type: 'boolean', values: [true] },
    { attribute: 'kind', count: 2, type: 'string', values: ['pine', 'oak'] },
    { attribute: 'tag', count: 2, type: 'mixed', values: [1, 'x'], min: 1, max: 1, quantiles: Array(21).fill(1) },
  ];
  expect((await built(features, {}, name)).tilestats).toEqual({
    layerCount: 1,
    layers: [{ layer: 'a', count: 3, geometry: 'Point', attributeCount: 4, attributes }],
  });
});

test("a folder has them in its TileJSON, and in the row `json` as MBTiles' readers expect", async () => {
  const { output, tilestats } = await built(FIELDS, {}, 'a');
  const read = (name) => JSON.parse(readFileSync(`${output}/${name}`, 'utf8'));
  expect(read('tiles.json').tilestats).toEqual(tilestats);
  expect(JSON.parse(read('metadata.json').json).tilestats).toEqual(tilestats);
});

test('they are of the properties after joining, computing, renaming and filtering', async () => {
  const { tilestats, attribute } = await built(FIELDS, {
    join: FIELDS.map((_, n) => ({ code: `c${n}`, jobs: n })),
    on: 'code',
    rename: { pop: 'people' },
    set: { double: ['*', 2, ['get', 'jobs']] },
    filter: ['!=', ['get', 'code'], 'c5'],
    exclude: ['region', 'jobs'],
  });
  expect(tilestats.layers[0].attributes.map((a) => a.attribute)).toEqual(['code', 'double', 'people']);
  expect(attribute('double')).toMatchObject({ min: 0, max: 8 });
  expect(attribute('people')).toMatchObject({ count: 5, max: 50 });
});

test("a feature counts once whatever its zooms, and not at all outside the tileset's", async () => {
  const zooms = [{ maxzoom: 3 }, { minzoom: 4, maxzoom: 5 }, { minzoom: 6 }, {}, { minzoom: 7 }, { maxzoom: 2 }];
  const { tilestats, attribute } = await built(FIELDS.map((field, n) => ({ ...field, tippecanoe: zooms[n] })));
  expect(tilestats.layers[0].count).toBe(4);
  expect(attribute('pop').values).toEqual([10, 20, 30, 40]);
  expect(attribute('pop').byZoom).toBeUndefined();
});

test('dissolved groups have their sums by zoom, and borders and labels name their polygons', async () => {
  const { tilestats, attribute } = await built(FIELDS, DISSOLVED);
  expect(tilestats.layers).toMatchObject([
    { layer: 'a', count: 6, geometry: 'Polygon' },
    { layer: 'a-borders', count: 11, geometry: 'LineString', role: 'borders', of: 'a' },
    { layer: 'a-labels', count: 6, geometry: 'Point', role: 'labels', of: 'a' },
  ]);
  for (const layer of [0, 2]) {
    expect(attribute('pop', layer)).toMatchObject({ min: 10, max: 180, quantiles: { 10: 30, 20: 60 } });
    expect(rangesOf(attribute('pop', layer)).map(String)).toEqual(['3,4,30,180', '5,6,10,60']);
  }
  expect(attribute('member_count')).toMatchObject({ values: [2, 4] });
  expect(attribute('level', 1).values).toEqual([0, 2, 1]);
});

test('a clustered layer says so, and has its counts and sums by zoom', async () => {
  const { tilestats, attribute } = await built(TOWNS, CLUSTERED);
  expect(tilestats.layers).toMatchObject([{ count: 4, clustered: true }]);
  expect(attribute('point_count')).toMatchObject({ min: 3, max: 3 });
  expect(rangesOf(attribute('pop')).map(String)).toEqual(['3,5,4,6', '6,6,1,4']);
});

describe.each([
  ['dissolving', FIELDS, DISSOLVED],
  ['dissolving at the last zooms', FIELDS, { ...DISSOLVED, dissolve: ['region:5-'] }],
  ['merging small faces', FIELDS, { minArea: 50, aggregate: ['pop:sum'], labels: true }],
  ['clustering', TOWNS, { ...CLUSTERED, set: { half: ['/', ['get', 'pop'], 2] } }],
  ['thinning', FIELDS, { maxTileBytes: 200, aggregate: ['pop:sum'] }],
])('with %s', (name, features, options) => {
  test('they list every value in the tiles', async () => {
    const { output, tilestats } = await built(features, options);
    for (let zoom = 3; zoom <= 6; zoom++) {
      const [x, y] = [HOME.x >> (6 - zoom), HOME.y >> (6 - zoom)];
      const drawn = await inspectTile(output, zoom, x, y);
      expect(drawn.length).toBeGreaterThan(0);
      for (const { tippecanoe, properties } of drawn) {
        const { attributes } = tilestats.layers.find((some) => some.layer === tippecanoe.layer);
        const listed = Object.fromEntries(attributes.map(({ attribute, values }) => [attribute, values]));
        for (const [key, value] of Object.entries(properties)) expect(listed[key], key).toContain(value);
      }
    }
  });

  test('pieces give the same bytes', async () => {
    expect(await expectSameInPieces(features, options)).toBeGreaterThan(1);
  });

  test("the server passes on a tileset's, and gives a source the same", async () => {
    const { output, tilestats } = await built(features, options);
    const served = async (input, given) =>
      (await (await (await handlerOf([input], given)).get('/a.json')).json()).tilestats;
    expect(await served(output, { maxZoom: undefined })).toEqual(tilestats);
    const source = scratch({ 'a.geojson': JSON.stringify(inputOf(features).geojson) }).path('a.geojson');
    const expected = name === 'thinning' ? (await built(features)).tilestats : tilestats;
    expect(await served(source, { ...options, minZoom: 3, maxZoom: 6 })).toEqual(expected);
  });
});

test.each([300, 3000])(
  'a lone fraction among %i whole numbers is listed, lest they pass for integers',
  async (count) => {
    const features = Array.from({ length: count }, (_, n) =>
      having(point([n % 500, n / 500]), { n: n === 200 ? 200.5 : n }),
    );
    const { values } = (await built(features, { minZoom: 6 })).attribute('n');
    expect(values).toHaveLength(100);
    expect(values).toContain(200.5);
  },
);

test('many columns of long text stay under 100 kB, and categories keep their values longest', async () => {
  const rowOf = (n, columns) =>
    Object.fromEntries(Array.from({ length: columns }, (_, c) => [`text${c}`, `${n} é`.repeat(c % 2 ? 20 : 100)]));
  for (const columns of [40, 1200]) {
    const features = Array.from({ length: 110 }, (_, n) =>
      having(point([n, n]), { class: `${n % 20}`, ...rowOf(n, columns) }),
    );
    const { tilestats, attribute } = await built(features, { minZoom: 6 });
    expect(Buffer.byteLength(JSON.stringify(tilestats))).toBeLessThanOrEqual(100_000);
    expect(tilestats.layers[0].attributeCount).toBe(Math.min(1000, columns + 1));
    expect(attribute('class').values).toHaveLength(20);
    expect(attribute('text0')).toMatchObject({ count: 110, values: [] });
  }
});

test('a stored tileset whose statistics are text is served with them, and one with nonsense without', async () => {
  const { output, tilestats } = await built(FIELDS, {}, 'a');
  const tile = `6/${HOME.x}/${HOME.y}.pbf`;
  const serve = async (stored) => {
    const files = {
      [`a/${tile}`]: readFileSync(`${output}/${tile}`),
      'a/metadata.json': JSON.stringify({ tilestats: stored }),
    };
    const { get, warnings } = await handlerOf([scratch(files).path('a')], { maxZoom: undefined });
    return [(await (await get('/a.json')).json()).tilestats, warnings];
  };
  expect(await serve(JSON.stringify(tilestats))).toEqual([tilestats, []]);
  expect(await serve({ layers: 3 })).toEqual([undefined, []]);
});
