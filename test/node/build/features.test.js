import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../../src/node/build/build.ts';
import { LEAST_BYTES } from '../../../src/node/build/threads/read-in-threads.ts';
import { inspectTile } from '../../../src/node/tools/inspect.ts';
import { verify } from '../../../src/node/tools/verify.ts';
import { scratch } from '../../support/scratch.js';
import { box, HOME, line, path as pixels, point, polygon } from '../../support/shapes.js';

const input = (layer, ...features) => ({ layer, geojson: { type: 'FeatureCollection', features } });
const having = (feature, properties, tippecanoe) => ({ ...feature, properties, tippecanoe });

async function built(options) {
  const { path } = scratch();
  const summary = await build({ output: path('out'), minZoom: 3, maxZoom: 6, ...options });
  return { summary, tileset: path('out'), layers: JSON.parse(readFileSync(path('out/tiles.json'))).vector_layers };
}

const inputs = [
  input(
    'land',
    having(polygon(box(10, 10, 100, 100)), { name: 'west', pop: 50 }),
    having(polygon(box(100, 10, 200, 100)), { name: 'east', pop: 20 }, { minzoom: 5 }),
    having(polygon(box(10, 100, 200, 200)), { name: 'south', pop: 1 }),
    having(point([150, 50]), { name: 'town', pop: 30 }, { layer: 'towns', maxzoom: 4 }),
  ),
  input('roads', having(line(pixels('0 50, 300 60')), { name: 'high', pop: 99 })),
];
const options = {
  filter: ['>', ['get', 'pop'], 10],
  include: ['name'],
  generateIds: true,
  layers: { roads: { minZoom: 6 } },
};

test('a build with a filter and zoom ranges verifies with its options', async () => {
  const { summary, tileset } = await built({ inputs, ...options });
  expect(summary).toMatchObject({ features: 4, notices: { filteredOut: 1 }, warnings: [] });
  expect((await verify({ tileset, inputs, ...options })).ok).toBe(true);
});

test.each([
  ['a feature is absent from a zoom that it has', { layers: {} }, 'missing'],
  ['a feature is drawn at a zoom that it lacks', { layers: { roads: { minZoom: 6 }, land: { maxZoom: 5 } } }, 'stray'],
  ['a point is drawn at a zoom that it lacks', { layers: { roads: { minZoom: 6 }, towns: { minZoom: 4 } } }, 'stray'],
  ['a feature is drawn that the filter leaves out', { filter: ['>', ['get', 'pop'], 25] }, 'unknown'],
])('verify finds that %s', async (_, other, kind) => {
  const { tileset } = await built({ inputs, ...options });
  const { zooms } = await verify({ tileset, inputs, ...options, ...other, key: 'name' });
  expect(zooms.flatMap(({ faults }) => faults.map((fault) => fault.kind))).toContain(kind);
});

test('each layer is listed with its own zooms and the properties that it keeps', async () => {
  const { layers } = await built({ inputs, ...options });
  const fields = { name: 'String' };
  expect(layers).toEqual([
    { id: 'land', fields, minzoom: 3, maxzoom: 6 },
    { id: 'towns', fields, minzoom: 3, maxzoom: 4 },
    { id: 'roads', fields, minzoom: 6, maxzoom: 6 },
  ]);
});

test('a layer with no feature at any zoom of the tileset is not listed, and its features are counted', async () => {
  const { layers, summary } = await built({ inputs, layers: { roads: { minZoom: 9 } } });
  expect(layers.map(({ id }) => id)).toEqual(['land', 'towns']);
  expect(summary.notices.outsideZooms).toBe(1);
});

test.each(['mvt', 'mlt'])('in %s, a property that is mixed, or null at first, is listed truly', async (tileFormat) => {
  const rows = [
    { late: null, mixed: 1, never: null, flag: null },
    { late: 2, mixed: 'one', flag: true },
    { late: 2.5, mixed: 1, list: [1] },
  ];
  const features = rows.map((row, i) => having(point([10 + i, 10]), row));
  const { layers, tileset } = await built({ inputs: [input('a', ...features)], tileFormat });
  expect(layers[0].fields).toEqual({ late: 'Number', mixed: 'String', flag: 'Boolean', list: 'String' });
  const drawn = await inspectTile(tileset, HOME.z, HOME.x, HOME.y);
  expect(drawn.map(({ properties }) => properties.mixed)).toEqual([1, 'one', 1]);
});

test('a layer or a kept property that the data lacks gets a warning', async () => {
  const { summary } = await built({ inputs, include: ['nmae'], layers: { raods: {} } });
  expect(summary.warnings).toEqual([expect.stringContaining('"nmae"'), expect.stringContaining('"raods"')]);
});

test('a filter that leaves nothing is named as the cause', async () => {
  await expect(built({ inputs, filter: ['has', 'colour'] })).rejects.toMatchObject({
    code: 'NOTHING_TO_DRAW',
    message: expect.stringMatching(/5 features left out by the filter.*check the filter/),
  });
});

test('threads that each read some features give the archive that one thread gives', async () => {
  const { build: buildOnThreads } = await import('../../../dist/node.js');
  const { path } = scratch();
  const padding = 'x'.repeat(1000);
  const features = Array.from({ length: 5000 }, (_, n) =>
    having(point([n % 500, n / 10]), { n, padding }, { layer: `part ${Math.floor(n / 700)}`, minzoom: n % 3 }),
  );
  writeFileSync(
    path('a.geojsonl'),
    features
      .map((feature) => JSON.stringify(feature))
      .join('\n')
      .padEnd(LEAST_BYTES),
  );
  const given = { inputs: [path('a.geojsonl')], maxZoom: 2, include: ['n'], generateIds: true, filter: ['>=', 'n', 9] };
  for (const threads of [1, 2]) {
    const { notices } = await buildOnThreads({ ...given, threads, output: path(`${threads}.mbtiles`) });
    expect(notices.filteredOut).toBe(9);
  }
  expect(readFileSync(path('2.mbtiles')).equals(readFileSync(path('1.mbtiles')))).toBe(true);
});
