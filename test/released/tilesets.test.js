// Tilesets and a config file that the first release wrote and read. fixtures/make.js says how they were made.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, verify } from 'dovetile/node';
import { describe, expect, test } from 'vitest';
import { path } from './sources.js';
import { bytesOf, decode, dovetile, folderWith, handlerOf, serve, tilesIn } from './user.js';

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));
const at = (name) => join(FIXTURES, name);

const TILESETS = ['mvt', 'mlt'].flatMap((format) => [
  { name: `${format}.pmtiles`, container: 'pmtiles', format },
  { name: `${format}.mbtiles`, container: 'mbtiles', format },
  { name: format, container: 'folder', format },
]);
const MEDIA_TYPES = { mvt: 'application/vnd.mapbox-vector-tile', mlt: 'application/vnd.maplibre-tile' };
const ADDRESSES = ['0/0/0', '1/0/0', '1/0/1', '1/1/0', '2/1/1', '2/1/2', '2/2/1'];
const SOURCE = {
  inputs: [at('fields.geojson'), at('roads.geojson'), { path: at('towns.geojson'), layer: 'places' }],
  layers: { places: { minZoom: 1 } },
};
const FACTS = { name: 'Farm', description: 'Two fields, a road and a town', attribution: '<b>Nobody</b>' };
const METADATA = {
  ...FACTS,
  bounds: [-45, -30, 45, 30],
  vector_layers: [
    { id: 'fields', fields: { name: 'String', area: 'Number' }, minzoom: 0, maxzoom: 2 },
    { id: 'roads', fields: { isPaved: 'Boolean' }, minzoom: 0, maxzoom: 2 },
    { id: 'places', fields: { name: 'String', pop: 'Number' }, minzoom: 1, maxzoom: 2 },
  ],
};
/** What verify gave for each zoom. Users compare these between builds. */
const DIGESTS = {
  mvt: [
    'c7a50f13d6801768dc58f93f4f0b2f3202eee43830864e6a2fc1c67bcb3224f6',
    '0850b2f0acce33a6e565c5e3c51e40353b5551b6400f88b4fcc0bac913eed8e3',
    'a3ad6ee34842ead8892ac383de049b4f5723bce751a83f0de87242db561d2167',
  ],
  mlt: [
    'df6d23d348f242987f4fbbd15e24ea98feb3888767bde8bde868b1e59a0b82f2',
    '69a79b17b4ce41456aac3a1a7fae589e367158169d706c3fe4bd681b5948789c',
    'ab62e3359f175e9c2067c5c807619dc40d379344042e54c2a1cafe28ee11e8dc',
  ],
};

/** Every address of the three zooms must give the tile of the stored folder, or nothing. */
async function expectWhole(get, name, format) {
  const tileJson = await (await get(`/${name}.json`)).json();
  expect(tileJson).toMatchObject({ ...METADATA, minzoom: 0, maxzoom: 2 });
  expect(tileJson.encoding ?? 'mvt').toBe(format);
  const served = {};
  for (const z of [0, 1, 2]) {
    for (let i = 0; i < 4 ** z; i++) {
      const address = `${z}/${i >> z}/${i % 2 ** z}`;
      const response = await get(`/${name}/${address}.${format}`);
      if (response.status === 204) continue;
      expect(response.headers.get('Content-Type')).toBe(MEDIA_TYPES[format]);
      served[address] = await bytesOf(response);
    }
  }
  expect(Object.keys(served)).toEqual(ADDRESSES);
  expect(served).toEqual(tilesIn(at(format)));
  return served;
}

describe.each(TILESETS)('the released $container of $format', ({ name, container, format }) => {
  test('is summed up by inspect', async () => {
    const bytes = expect.any(Number);
    expect(JSON.parse((await dovetile(`inspect ${name} --json`, FIXTURES)).stdout)).toMatchObject({
      container,
      tileFormat: format,
      minZoom: 0,
      maxZoom: 2,
      metadata: METADATA,
      zooms: [1, 3, 3].map((tiles, zoom) => ({ zoom, tiles, bytes, largestTile: { x: zoom, bytes } })),
      layers: [
        {
          name: 'fields',
          features: 6,
          bytes: 375,
          geometryBytes: 108,
          idBytes: 12,
          properties: [
            { name: 'area', bytes: 96 },
            { name: 'name', bytes: 78 },
          ],
        },
        { name: 'roads', features: 5 },
        { name: 'places', features: 2 },
      ],
    });
  });

  test('has a tile printed as GeoJSON by inspect', async () => {
    const field = (id, properties, west, east) => ({
      id,
      properties,
      tippecanoe: { layer: 'fields' },
      geometry: {
        type: 'Polygon',
        coordinates: [path(west, 9.9905, east, 9.9905, east, 19.994, west, 19.994, west, 9.9905)],
      },
    });
    expect(JSON.parse((await dovetile(`inspect ${name} 1/1/0`, FIXTURES)).stdout)).toMatchObject({
      type: 'FeatureCollection',
      features: [
        field(1, { name: 'west', area: 1.5 }, 11.25, 22.5),
        field(2, { name: 'east', area: 2.5 }, 22.5, 33.75),
        {
          id: 3,
          properties: { isPaved: true },
          geometry: { type: 'LineString', coordinates: path(-2.8125, 29.993, 45, 29.993) },
        },
      ],
    });
  });

  test("passes verify, which knows it for Dovetile's and gives the same digests", async () => {
    const zooms = [0.5, 0.5, 0.0625].map((limitPixels, zoom) => ({ limitPixels, digest: DIGESTS[format][zoom] }));
    expect(await verify({ tileset: at(name), ...SOURCE })).toMatchObject({ ok: true, zooms });
  });

  test('is served whole by createTileHandler', async () => {
    const { get } = await handlerOf({ inputs: [at(name)] });
    await expectWhole(get, format, format);
  });

  test('has the tiles and metadata that build writes today', async () => {
    const output = folderWith().at(name);
    await build({ ...SOURCE, ...FACTS, output, maxZoom: 2, tileFormat: format });
    await expectWhole((await handlerOf({ inputs: [output] })).get, format, format);
  });
});

test('serve opens all released tilesets at once', async () => {
  const { get } = await serve(`${TILESETS.map(({ name }, i) => `t${i}=${name}`).join(' ')} -p 0`, FIXTURES);
  for (const [i, { format }] of TILESETS.entries()) await expectWhole(get, `t${i}`, format);
});

test('the released config file drives build, verify and serve', async () => {
  const config = '--config farm.config.json';
  const folder = folderWith();
  expect(await dovetile(`verify ${config}`, FIXTURES)).toMatchObject({ status: 0 });
  const served = await expectWhole((await serve(`${config} -p 0 --threads 1`, FIXTURES)).get, 'tiles', 'mvt');
  expect(decode(served['2/1/2'])).toEqual({
    places: [{ id: 4, extent: 8192, properties: { name: 'Évry', pop: 500 }, paths: [[6144, 2865]] }],
  });

  cpSync(FIXTURES, folder.root, { recursive: true });
  expect(await dovetile(`build ${config} -o anew`, folder.root)).toMatchObject({ status: 0 });
  expect(tilesIn(folder.at('anew'))).toEqual(served);
  expect(folder.json('anew/tiles.json')).toMatchObject(folder.json('mvt/tiles.json'));
  const [{ json, ...rows }, anew] = ['mvt', 'anew'].map((name) => folder.json(`${name}/metadata.json`));
  expect(anew).toMatchObject(rows);
  const { tilestats, ...others } = JSON.parse(anew.json);
  expect(JSON.stringify(others)).toBe(json);
});
