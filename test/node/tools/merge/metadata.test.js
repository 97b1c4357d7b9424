import { expect, test } from 'vitest';
import { build } from '../../../../src/node/build/build.ts';
import { verify } from '../../../../src/node/tools/verify.ts';
import { scratch } from '../../../support/scratch.js';
import { box, degrees, point, polygon } from '../../../support/shapes.js';
import { dot, layer, merged, read, tileset } from './tiles.js';

const having = (feature, properties) => ({ ...feature, properties });
// The second field lies in two tiles of zoom 6, and in more of zoom 7.
const fields = [
  having(polygon(box(20, 20, 100, 100)), { code: 'a', crop: 'rye', tonnes: 1 }),
  having(polygon(box(200, 200, 600, 300)), { code: 'b', crop: 'oats', tonnes: 20 }),
  having(polygon(box(700, 400, 800, 450)), { code: 'c', crop: 'oats', tonnes: 300 }),
];
const wells = [having(point([900, 50]), { depth: 9 })];

async function built(name, features, options) {
  const { path } = scratch({ [`${name}.json`]: JSON.stringify({ type: 'FeatureCollection', features }) });
  const [inputs, file] = [[{ path: path(`${name}.json`) }], path('in.pmtiles')];
  await build({ inputs, output: file, minZoom: 4, maxZoom: 7, threads: 1, ...options });
  return { file, inputs, ...(await read(file)) };
}
const statsOf = ({ metadata }, name) =>
  metadata.tilestats.layers[0].attributes.find(({ attribute }) => attribute === name);
const boundsOf = (left, top, right, bottom) =>
  [...degrees([left, bottom]), ...degrees([right, top])].map((side) => expect.closeTo(side, 2));

test.each(['a.pmtiles', 'a.mbtiles', 'a'])('a build has the same metadata after going through %s', async (output) => {
  const options = { attribution: '© Farm', description: 'Crops', labels: true, topology: 'off' };
  const { file, metadata } = await built('fields', fields, options);
  expect((await merged((await merged(file, { output })).file)).metadata).toEqual(metadata);
});

test('a merge has the layers, bounds, credits and concessions of all its inputs', async () => {
  const a = await built('fields', fields, { attribution: '© Farm', independent: true });
  const b = await built('wells', wells, { attribution: '© Survey | © Farm', minZoom: 6 });
  const { metadata, tiles } = await merged([a.file, b.file]);
  expect(metadata).toMatchObject({
    name: 'fields, wells',
    generator: 'dovetile',
    attribution: '© Farm | © Survey',
    minzoom: 4,
    maxzoom: 7,
    bounds: boundsOf(20, 20, 900, 450),
    concessions: a.metadata.concessions,
    vector_layers: [...a.metadata.vector_layers, ...b.metadata.vector_layers],
    tilestats: { layerCount: 2, layers: [...a.metadata.tilestats.layers, ...b.metadata.tilestats.layers] },
  });
  expect(metadata.center[2]).toBe(5);
  expect(tiles['5/16/11']).toBeDefined();

  const alone = (await merged([a.file, b.file], { excludeLayers: ['fields'] })).metadata;
  expect(alone).toMatchObject({
    name: 'wells',
    minzoom: 6,
    attribution: '© Survey | © Farm',
    bounds: b.metadata.bounds,
  });
  expect(alone.concessions).toBeUndefined();
});

test('after a filter, bounds, centre, fields and statistics are those of what is left', async () => {
  const result = await merged((await built('fields', fields)).file, {
    filter: ['==', 'crop', 'oats'],
    exclude: ['code'],
  });
  const { bounds, center, vector_layers, tilestats } = result.metadata;
  expect(bounds).toEqual(boundsOf(200, 200, 800, 450));
  expect([0, 1].map((axis) => center[axis] >= bounds[axis] && center[axis] <= bounds[axis + 2])).toEqual([true, true]);
  expect(vector_layers[0].fields).toEqual({ crop: 'String', tonnes: 'Number' });
  expect(tilestats.layers).toMatchObject([{ count: 2, geometry: 'Polygon', attributeCount: 2 }]);
  expect(statsOf(result, 'tonnes')).toMatchObject({ count: 2, type: 'number', values: [20, 300], min: 20, max: 300 });
});

test('statistics that are taken from the tiles are those of the build', async () => {
  const { file, metadata } = await built('fields', fields, { borders: true, labels: true });
  const { layers } = (await merged(file, { filter: ['!has', 'nothing'] })).metadata.tilestats;
  expect(layers).toEqual(metadata.tilestats.layers);
});

test('the bounds and the quantiles of a box are those within it', async () => {
  const bbox = [...degrees([0, 250]), ...degrees([250, 0])];
  const result = await merged((await built('fields', fields)).file, { bbox });
  expect(result.metadata.bounds).toEqual(boundsOf(20, 20, 250, 250));
  expect(statsOf(result, 'tonnes').quantiles.at(-1)).toBe(20);
  // The tile of zoom 4 still has the third field.
  expect(statsOf(result, 'tonnes').max).toBe(300);
});

test('a join gives its columns new statistics and types, and leaves the others', async () => {
  const input = await built('fields', fields);
  const join = ['a', 'b', 'c'].map((code, n) => ({ code, tonnes: 7 + n, sold: n > 0 }));
  const result = await merged(input.file, { join, on: 'code' });
  expect(result.metadata.vector_layers[0].fields).toEqual({
    code: 'String',
    crop: 'String',
    tonnes: 'Number',
    sold: 'Boolean',
  });
  expect(statsOf(result, 'tonnes')).toMatchObject({ min: 7, max: 9, values: [7, 8, 9] });
  expect(statsOf(result, 'sold')).toMatchObject({ type: 'boolean', values: [true, false] });
  expect(statsOf(result, 'crop')).toEqual(statsOf(input, 'crop'));
});

test('ranges by zoom are cut to the zooms that are kept', async () => {
  const { file } = await built('fields', fields, { dissolve: 'crop:-5', aggregate: ['tonnes:sum'] });
  const { byZoom } = statsOf(await merged(file, { minZoom: 5 }), 'tonnes');
  expect(byZoom.map(({ minzoom, maxzoom, quantiles }) => [minzoom, maxzoom, quantiles.at(-1)])).toEqual([
    [5, 5, 320],
    [6, 7, 300],
  ]);
});

test('labels follow their polygons to a new name, and are of no layer without them', async () => {
  const { file } = await built('fields', fields, { labels: true });
  const labelsOf = async (options) => (await merged(file, options)).metadata.tilestats.layers.at(-1);
  expect(await labelsOf({ renameLayers: { fields: 'plots' } })).toMatchObject({ role: 'labels', of: 'plots' });
  expect(await labelsOf({ excludeLayers: ['fields'] })).not.toHaveProperty('of');
});

test('verify passes what is left of a build, and holds the last zoom to an eighth of a pixel only if it was built so', async () => {
  const circle = Array.from({ length: 200 }, (_, n) =>
    [Math.cos, Math.sin].map((f) => 256 + 200 * f((n * Math.PI) / 100)),
  );
  const { file, inputs } = await built('ring', [polygon(circle)]);
  const [late, early] = [await merged(file, { minZoom: 6 }), await merged(file, { maxZoom: 6 })];
  expect([late, early].map(({ metadata }) => metadata.generator)).toEqual(['dovetile', 'dovetile merge']);
  expect(early.warnings).toEqual([expect.stringContaining('was not built to be the last')]);
  for (const { file: tileset } of [late, early]) expect((await verify({ tileset, inputs })).ok).toBe(true);
  expect((await verify({ tileset: early.file, inputs, fineLastZoom: true })).ok).toBe(false);
});

test('a compact build keeps its concession beside a plain one, and its extracts pass verify', async () => {
  const [compact, plain] = [
    await built('fields', fields.slice(0, 2), { compact: true }),
    await built('fields', fields.slice(2)),
  ];
  const { extents, metadata } = await merged([compact.file, plain.file]);
  expect([compact.extents['5/16/11'], compact.extents['5/17/11']]).toEqual([[2048], [2048]]);
  // The western tile is the compact input's alone, and both draw in the eastern one.
  expect([extents['5/16/11'], extents['5/17/11']]).toEqual([[2048], [8192]]);
  expect(metadata.concessions).toEqual(compact.metadata.concessions);
  for (const options of [{ maxZoom: 6 }, { minZoom: 5 }]) {
    expect((await verify({ tileset: (await merged(compact.file, options)).file, inputs: compact.inputs })).ok).toBe(
      true,
    );
  }
});

test('zooms that were built and had no tile are recorded only while they are kept', async () => {
  const { file, metadata } = await built('fields', fields, { layers: { fields: { maxZoom: 5 } } });
  const builtLast = async (options) => (await merged(file, options)).metadata.built_maxzoom;
  expect([metadata.built_maxzoom, await builtLast(), await builtLast({ maxZoom: 5 })]).toEqual([7, 7, undefined]);
});

test("another tiler's descriptions and licence are kept, and what it says of its own making is not", async () => {
  const float = [(2 << 3) | 5, 0, 0, 0xc0, 0x3f];
  const input = tileset(
    { '1/0/0': layer('a', [dot('9 9', { n: float, m: 'x' }), dot('8 8', { n: -2, m: 1 })]) },
    {
      name: 'Wells',
      license: 'ODbL',
      generator: 'tippecanoe v2',
      generator_options: 'tippecanoe -o /home/me/wells',
      vector_layers: [
        { id: 'a', description: 'All wells', fields: { n: 'Depth in metres', m: 'Mixed', gone: 'String' } },
        { id: 'b' },
      ],
      tilestats: { layers: [null, { layer: 'a' }] },
    },
  );
  const result = await merged(input);
  expect(result.metadata).toMatchObject({ name: 'Wells', license: 'ODbL', generator: 'dovetile merge' });
  expect(result.metadata).not.toHaveProperty('generator_options');
  expect(result.metadata.vector_layers).toEqual([
    { id: 'a', description: 'All wells', fields: { n: 'Depth in metres', m: 'String' }, minzoom: 1, maxzoom: 1 },
  ]);
  expect([statsOf(result, 'n').values, statsOf(result, 'm').type]).toEqual([[-2, 1.5], 'mixed']);
});

test('a box across the antimeridian opens there, and not on the other side of the world', async () => {
  const input = tileset({
    '4/15/8': layer('a', [dot('4000 2000')]),
    '4/0/8': layer('a', [dot('100 2000')]),
    '4/8/8': layer('a', [dot('9 9')]),
  });
  const { center } = (await merged(input, { bbox: '170,-20,-170,-1' })).metadata;
  expect(Math.abs(center[0])).toBeGreaterThan(179);
});

test('a name, a credit and a centre that are given take the place of those of the inputs', async () => {
  const { file } = await built('fields', fields, { attribution: '© Farm', description: 'Crops' });
  const { metadata, warnings } = await merged(file, {
    name: 'Mine',
    attribution: '© Me',
    description: '',
    center: [-100, 0, 5],
  });
  expect(metadata).toMatchObject({ name: 'Mine', attribution: '© Me', center: [-100, 0, 5] });
  expect(metadata).not.toHaveProperty('description');
  expect(warnings).toEqual([expect.stringContaining('where zoom 5 has no tile')]);
});
