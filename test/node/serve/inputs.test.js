import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { build } from '../../../dist/node.js';
import { scratch } from '../../support/scratch.js';
import { bytesOf, handlerOf, labelOf, layersOf, square, squareText, TILE } from './serving.js';

test.each([
  ['my parcels.v2.geojson', 'my parcels.v2'],
  ['100% é#?{z}.geojsonl', '100% é#?{z}'],
  ['a%20b.json', 'a%20b'],
  ['health.json', 'health'],
  ['viewer.json', 'viewer'],
])('the file "%s" is served as "%s", at the URL that its TileJSON gives', async (file, name) => {
  const { names, get, fetch } = await handlerOf([scratch({ [file]: squareText() }).path(file)]);
  const { tiles } = await (await get(`/${encodeURIComponent(name)}.json`)).json();
  expect(names).toEqual([name]);
  expect(await labelOf(fetch(new Request(tiles[0].replace('{z}/{x}/{y}.mvt', TILE))))).toBe('first');
});

test('two files of one name are refused, until one is given another', async () => {
  const { path } = scratch({ 'old/a.json': squareText('old'), 'new/a.json': squareText('new') });
  await expect(handlerOf([path('old/a.json'), path('new/a.json')])).rejects.toMatchObject({
    code: 'BAD_OPTION',
    message: expect.stringContaining(`${path('old/a.json')} and ${path('new/a.json')} would share the name "a"`),
  });
  const { get } = await handlerOf([path('old/a.json'), { path: path('new/a.json'), name: 'b' }]);
  expect([await labelOf(get(`/a/${TILE}`)), await labelOf(get(`/b/${TILE}`))]).toEqual(['old', 'new']);
});

test('sources that are given one name are the layers of one tileset', async () => {
  const { get } = await handlerOf(['a', 'b'].map((layer) => ({ geojson: square(), layer, name: 'both' })));
  expect(Object.keys(await layersOf(get(`/both/${TILE}`)))).toEqual(['a', 'b']);
});

test('both archives, a gzipped folder and a plain folder give the tile that was built', async () => {
  const { path } = scratch({ 'a.json': squareText() });
  const outputs = { 'archive.pmtiles': true, 'sqlite.mbtiles': true, zipped: true, plain: false };
  for (const [name, gzip] of Object.entries(outputs)) {
    await build({ inputs: [path('a.json')], output: path(name), maxZoom: 7, gzip });
  }
  const { get, names } = await handlerOf(Object.keys(outputs).map(path));
  expect(names).toEqual(['archive', 'sqlite', 'zipped', 'plain']);
  for (const name of names) {
    expect(await bytesOf(get(`/${name}/${TILE}`))).toEqual(readFileSync(path('plain/6/33/22.pbf')));
    expect((await get(`/${name}/6/0/0.mvt`)).status).toBe(204);
    expect(await (await get(`/${name}.json`)).json()).toMatchObject({
      tiles: [`http://localhost/${name}/{z}/{x}/{y}.mvt`],
      vector_layers: [{ id: 'a' }],
      maxzoom: 7,
    });
  }
});

test('MapLibre Tiles are served as .mlt, with the same bytes from a source as from its archive', async () => {
  const { path } = scratch({ 'a.json': squareText() });
  const options = { maxZoom: 7, tileFormat: 'mlt', include: [], attribution: 'Open data' };
  await build({ inputs: [path('a.json')], output: path('b.pmtiles'), ...options });
  const { get } = await handlerOf([path('a.json'), path('b.pmtiles')], options);
  for (const name of ['a', 'b']) {
    expect(await (await get(`/${name}.json`)).json()).toMatchObject({
      tiles: [`http://localhost/${name}/{z}/{x}/{y}.mlt`],
      encoding: 'mlt',
      attribution: 'Open data',
    });
    expect((await get(`/${name}/6/33/22.mvt`)).status).toBe(404);
    expect((await get(`/${name}/6/33/22.mlt`)).status).toBe(200);
  }
  expect(await bytesOf(get('/a/6/33/22.mlt'))).toEqual(await bytesOf(get('/b/6/33/22.mlt')));
});

test('a folder without metadata has its layers found in its tiles', async () => {
  const tile = await bytesOf((await handlerOf([{ geojson: square(), layer: 'roads' }])).get(`/roads/${TILE}`));
  const { get } = await handlerOf([scratch({ [`bare/${TILE}`]: tile }).path('bare')]);
  expect((await (await get('/bare.json')).json()).vector_layers).toEqual([{ id: 'roads', fields: {} }]);
});

test('a damaged tile is a 500 and a warning, and the server goes on', async () => {
  const { path } = scratch({ [`bad/${TILE}`]: gzipSync('some bytes').subarray(0, 12) });
  const { get, warnings } = await handlerOf([path('bad')]);
  const response = await get(`/bad/${TILE}`);
  expect([response.status, response.headers.get('Access-Control-Allow-Origin')]).toEqual([500, '*']);
  expect(warnings).toEqual([expect.stringContaining(`/bad/${TILE}`)]);
  expect((await get('/health')).status).toBe(200);
});

test('what a source loses is told', async () => {
  const features = [square(), { type: 'Feature', properties: {}, geometry: null }];
  const { warnings } = await handlerOf([{ geojson: { type: 'FeatureCollection', features }, layer: 'a' }]);
  expect(warnings).toEqual(['a: 1 feature left out for having no geometry']);
});

test.each([
  ['missing.json', 'INPUT_UNREADABLE'],
  ['broken.json', 'INPUT_MALFORMED'],
  ['empty.json', 'NOTHING_TO_DRAW'],
  ['short.pmtiles', 'BAD_TILESET'],
])('%s is refused with %s', async (file, code) => {
  const { path } = scratch({
    'broken.json': '{"type":',
    'empty.json': '{"type":"FeatureCollection","features":[]}',
    'short.pmtiles': 'PMTiles\x03',
  });
  const message = expect.stringContaining(file);
  await expect(handlerOf([path(file)])).rejects.toMatchObject({ name: 'DovetileError', code, message });
});

test.each([
  { inputs: [] },
  { inputs: [{ path: 'a.json', name: '..' }] },
  { inputs: [{ path: 'a.json', name: 'a/b' }] },
  { inputs: ['-'], watch: true },
  { extent: 1000 },
  { cacheSize: -1 },
  { maxAge: 1.5 },
  { threads: 0 },
  { basePath: 'tiles' },
  { publicUrl: 'example.com' },
  { publicUrl: 'https://example.com/?key=1' },
])('%j is a bad option', async (options) => {
  await expect(handlerOf(['a.json'], options)).rejects.toMatchObject({ code: 'BAD_OPTION' });
});
