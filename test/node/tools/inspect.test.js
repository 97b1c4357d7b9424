import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../../src/node/build/build.ts';
import { inspect, inspectTile } from '../../../src/node/tools/inspect.ts';
import { scratch } from '../../support/scratch.js';
import { box, degrees, point, polygon, seeded } from '../../support/shapes.js';

const field = { ...polygon(box(10, 10, 100, 100)), id: 300, properties: { n: 1, note: 'x'.repeat(100) } };
const inputs = [
  { layer: 'wells', geojson: point([50, 50]) },
  { layer: 'fields', geojson: field },
];

async function built(name, options) {
  const { path } = scratch();
  return { path, summary: await build({ inputs, output: path(name), minZoom: 6, maxZoom: 6, ...options }) };
}

test.each(['a.pmtiles', 'a.mbtiles', 'a'])("the zooms of %s are those of the build's summary", async (name) => {
  const { path, summary } = await built(name, { minZoom: 4 });
  expect((await inspect(path(name))).zooms).toEqual(summary.zooms.map(({ vertices: _, ...zoom }) => zoom));
  expect((await inspect(path(name), { minZoom: 5, maxZoom: 5 })).zooms.map(({ zoom }) => zoom)).toEqual([5]);
});

test("the layers' bytes add up to the tile's, and the heaviest layer and property come first", async () => {
  const { path } = await built('a');
  const [fields, wells] = (await inspect(path('a'))).layers;
  expect(fields.bytes + wells.bytes).toBe(readFileSync(path('a/6/33/22.pbf')).length);
  // A key, a value and a tag: 6 + 104 + 2, and 3 + 4 + 2.
  const properties = [
    { name: 'note', bytes: 112 },
    { name: 'n', bytes: 9 },
  ];
  expect(fields).toMatchObject({ name: 'fields', features: 1, idBytes: 3, properties });
  expect(wells).toMatchObject({ name: 'wells', geometryBytes: 7, idBytes: 0, properties: [] });
});

test.each(['mvt', 'mlt'])('a tile of %s comes out in degrees, with its shell anticlockwise', async (tileFormat) => {
  const { path } = await built('a.mbtiles', { tileFormat });
  const [well, drawn] = await inspectTile(path('a.mbtiles'), 6, 33, 22);
  expect(well.geometry.coordinates).toEqual(degrees([50, 50]).map((value) => expect.closeTo(value, 5)));
  expect(drawn).toMatchObject({ id: 300, properties: field.properties, tippecanoe: { layer: 'fields' } });
  const [[ax, ay], [bx, by], [cx, cy]] = drawn.geometry.coordinates[0];
  expect((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)).toBeGreaterThan(0);
});

test('an empty tile has no features, and a tile that cannot exist is refused', async () => {
  const { path } = await built('a.pmtiles');
  expect(await inspectTile(path('a.pmtiles'), 6, 0, 0)).toEqual([]);
  await expect(inspectTile(path('a.pmtiles'), 7, 0, 0)).rejects.toThrow('has no zoom 7');
  await expect(inspectTile(path('a.pmtiles'), 6, 64, 0)).rejects.toThrow('below 2^Z');
});

test.each([
  ['a', 'a/6/33/22.pbf', 'mvt'],
  ['a', 'a/6/33/22.mlt', 'mlt'],
  ['a.mbtiles', 'a.mbtiles', 'mvt'],
])('%s with %s cut or corrupted is read, or refused with its cause', async (name, file, tileFormat) => {
  const { path } = await built(name, { tileFormat });
  const whole = readFileSync(path(file));
  // Most of a small database is padding.
  const places = [...whole.keys()].filter((i) => whole[i] !== 0);
  const random = seeded(1);
  const failures = [];
  for (let round = 0; round < 200; round++) {
    const at = places[Math.floor(random() * places.length)];
    writeFileSync(path(file), round % 4 === 0 ? whole.subarray(0, at) : whole.with(at, Math.floor(256 * random())));
    for (const read of [inspect, (tileset) => inspectTile(tileset, 6, 33, 22)]) {
      await read(path(name)).catch((error) => failures.push(error));
    }
  }
  expect(failures.length).toBeGreaterThan(50);
  expect(failures.filter((error) => error.name !== 'DovetileError')).toEqual([]);
});
