import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { gunzipSync } from 'node:zlib';
import { TileIndex } from 'dovetile';
import { build } from 'dovetile/node';
import { expect, test, vi } from 'vitest';
import { collection, FARM } from './sources.js';
import { bytesOf, decode, dovetile, FARM_FILES, folderWith, handlerOf, launch, listen, serve } from './user.js';

const INPUTS = Object.entries(FARM).map(([layer, geojson]) => ({ geojson, layer, name: 'farm' }));
const TILE = Buffer.from(new TileIndex(FARM, { maxZoom: 2 }).getTileBytes(0, 0, 0));
const ONE_FIELD = collection(FARM.fields.features.slice(0, 1));

async function farm() {
  const output = folderWith().at('farm.pmtiles');
  await build({ inputs: INPUTS, output, maxZoom: 2 });
  return handlerOf({ inputs: [output] });
}

const headOf = (response) => ({ status: response.status, ...Object.fromEntries(response.headers) });
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });
const fieldsOf = async (get) => decode(await bytesOf(await get('/fields/0/0/0.mvt'))).fields;

/** A port that was free a moment ago. */
async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), 'close');
  return port;
}

test('a tile comes plain or gzipped, with a tag that spares sending it again', async () => {
  const { get } = await farm();
  const plain = await get('/farm/0/0/0.mvt');
  const head = {
    status: 200,
    'content-type': 'application/vnd.mapbox-vector-tile',
    'content-length': `${TILE.length}`,
    'cache-control': 'no-cache',
    'access-control-allow-origin': '*',
    'access-control-expose-headers': expect.stringContaining('ETag'),
    'x-content-type-options': 'nosniff',
    vary: expect.stringContaining('Accept-Encoding'),
    etag: expect.stringMatching(/^".+"$/),
  };
  expect(headOf(plain)).toMatchObject(head);
  expect(await bytesOf(plain)).toEqual(TILE);

  const gzipped = await get('/farm/0/0/0.mvt', { headers: { 'Accept-Encoding': 'gzip' } });
  expect(gzipped.headers.get('Content-Encoding')).toBe('gzip');
  expect(gunzipSync(await bytesOf(gzipped))).toEqual(TILE);

  const bare = await get('/farm/0/0/0.mvt', { method: 'HEAD' });
  expect([headOf(bare), await bare.text()]).toMatchObject([head, '']);
  const restarted = await farm();
  const again = await restarted.get('/farm/0/0/0.mvt', { headers: { 'If-None-Match': plain.headers.get('ETag') } });
  expect(again.status).toBe(304);
});

test('what is empty, absent or not allowed has its status, and any origin may see it', async () => {
  const { get } = await farm();
  const allow = 'GET, HEAD, OPTIONS';
  for (const [method, route, head] of [
    ['GET', '/farm/2/0/0.mvt', { status: 204 }],
    ['GET', '/farm/3/0/0.mvt', { status: 404 }],
    ['GET', '/farm/1/2/0.mvt', { status: 404 }],
    ['GET', '/farm/0/0/0.mlt', { status: 404 }],
    ['GET', '/other/0/0/0.mvt', { status: 404 }],
    ['GET', '/other.json', { status: 404 }],
    ['GET', '/viewer/absent.js', { status: 404 }],
    ['POST', '/farm.json', { status: 405, allow }],
    ['OPTIONS', '/farm.json', { status: 204, 'access-control-allow-methods': allow }],
  ]) {
    expect(headOf(await get(route, { method })), route).toMatchObject({ ...head, 'access-control-allow-origin': '*' });
  }
});

test("TileJSON describes the tileset, at the address that a proxy's headers give", async () => {
  const { get } = await farm();
  const response = await get('/farm.json');
  expect(headOf(response)).toMatchObject({
    status: 200,
    'content-type': 'application/json',
    'cache-control': 'no-cache',
  });
  expect(await response.json()).toMatchObject({
    tilejson: '3.0.0',
    tiles: ['http://localhost/farm/{z}/{x}/{y}.mvt'],
    minzoom: 0,
    maxzoom: 2,
    bounds: [-45, -30, 45, 30],
    center: [0, 0, 2],
    vector_layers: [
      { id: 'fields', fields: { name: 'String', area: 'Number' }, minzoom: 0, maxzoom: 2 },
      { id: 'roads' },
      { id: 'towns' },
    ],
  });
  const headers = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'example.com', 'X-Forwarded-Prefix': '/a' };
  expect((await (await get('/farm.json', { headers })).json()).tiles).toEqual([
    'https://example.com/a/farm/{z}/{x}/{y}.mvt',
  ]);
});

test("the root is the viewer, and the page's own files are served", async () => {
  const { get } = await farm();
  const page = await get('/');
  expect(headOf(page)).toMatchObject({
    status: 200,
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': expect.stringContaining("default-src 'self'"),
  });
  const files = (await page.text()).match(/viewer\/[\w.-]+/g);
  expect(files.length).toBeGreaterThan(1);
  for (const file of files) {
    expect(headOf(await get(`/${file}`)), file).toMatchObject({
      status: 200,
      'content-type': expect.stringMatching(/^text\/(css|javascript)/),
    });
  }
});

test('the listener answers under basePath, with publicUrl and maxAge', async () => {
  const { handler } = await handlerOf({
    inputs: INPUTS,
    maxZoom: 2,
    basePath: '/tiles',
    publicUrl: 'https://example.com/a',
    maxAge: 60,
    cacheSize: 1,
  });
  const url = `http://127.0.0.1:${await listen(createServer(handler.listener))}`;
  expect(handler.names).toEqual(['farm']);
  const tile = await fetch(`${url}/tiles/farm/0/0/0.mvt`);
  expect([tile.headers.get('Cache-Control'), await bytesOf(tile)]).toEqual(['max-age=60', TILE]);
  expect((await (await fetch(`${url}/tiles/farm.json`)).json()).tiles).toEqual([
    'https://example.com/a/farm/{z}/{x}/{y}.mvt',
  ]);
  expect(headOf(await fetch(`${url}/tiles`, { redirect: 'manual' }))).toMatchObject({
    status: 302,
    location: './tiles/',
  });
  expect((await fetch(`${url}/farm.json`)).status).toBe(404);
});

test('a watched source is served anew when it changes, and stays when it breaks', async () => {
  const { at, write } = folderWith(FARM_FILES);
  const [onReload, onWarning] = [vi.fn(), vi.fn()];
  const { get } = await handlerOf({ inputs: [at('fields.geojson')], maxZoom: 0, watch: true, onReload, onWarning });
  const health = await get('/health');
  expect(headOf(health)).toMatchObject({ status: 200, 'cache-control': 'no-store' });
  const before = await health.json();
  expect(before).toMatchObject({ status: 'ok', tilesets: [{ name: 'fields', version: expect.any(String) }] });

  write('fields.geojson', ONE_FIELD);
  await eventually(() => expect(onReload).toHaveBeenCalledWith('fields'));
  expect((await (await get('/health')).json()).tilesets[0].version).not.toBe(before.tilesets[0].version);
  write('fields.geojson', '{');
  await eventually(() => expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('fields')));
  expect(await fieldsOf(get)).toHaveLength(1);
});

test('a tile that cannot be read is a 500, and one of a half-written archive a 503', async () => {
  const { at, write } = folderWith();
  for (const name of ['folder', 'archive.pmtiles'])
    await build({ inputs: INPUTS, output: at(name), maxZoom: 2, gzip: true });
  write('folder/0/0/0.pbf', readFileSync(at('folder/0/0/0.pbf')).subarray(0, 30));
  const onWarning = vi.fn();
  const { get } = await handlerOf({ inputs: [at('folder'), at('archive.pmtiles')], onWarning });
  expect(headOf(await get('/folder/0/0/0.mvt'))).toMatchObject({ status: 500, 'cache-control': 'no-store' });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('0/0/0'));
  write('archive.pmtiles', readFileSync(at('archive.pmtiles')).subarray(0, 200));
  expect(headOf(await get('/archive/0/0/0.mvt'))).toMatchObject({ status: 503, 'retry-after': '1' });
});

test.each([
  '--port PORT --host 127.0.0.1 --public-url /a --max-age 60 --cache-size 1 --threads 1 --watch --quiet',
  '-p PORT --public-url /a --max-age 60 -w -q',
  '-c config.json',
])('serve %s listens there in silence, watches its source, and ends with 0', async (flags) => {
  const port = await freePort();
  const config = {
    port,
    host: '127.0.0.1',
    publicUrl: '/a',
    maxAge: 60,
    cacheSize: 1,
    threads: 1,
    watch: true,
    quiet: true,
  };
  const { root, write } = folderWith({ ...FARM_FILES, 'config.json': config });
  const { child, ended } = launch(`serve fields.geojson -z 0 ${flags.replace('PORT', port)}`, root);
  const get = (route) => fetch(`http://127.0.0.1:${port}${route}`);
  const { tiles } = await (await eventually(() => get('/fields.json'))).json();
  expect(tiles).toEqual([`http://127.0.0.1:${port}/a/fields/{z}/{x}/{y}.mvt`]);
  write('fields.geojson', ONE_FIELD);
  await eventually(async () => expect((await (await get('/fields.json')).json()).bounds[2]).toBe(22.5));
  expect((await get('/fields/0/0/0.mvt')).headers.get('Cache-Control')).toBe('max-age=60');
  child.kill('SIGTERM');
  expect(await ended).toEqual({ status: 0, stdout: '', stderr: '' });
});

test("serve names an input after its file or as it is told, prints the TileJSON's address, and ends with 0 on Ctrl-C", async () => {
  const { root } = folderWith(FARM_FILES);
  const { url, get, stop } = await serve('roads.geojson land=fields.geojson -p 0 -z 0 --threads 1', root);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await (await get('/health')).json()).toMatchObject({ tilesets: [{ name: 'roads' }, { name: 'land' }] });
  expect(await stop('SIGINT')).toMatchObject({ status: 0, stdout: expect.stringContaining(`${url}/land.json`) });
});

test('serve exits with 1 if it cannot listen', async () => {
  const port = await listen(createServer());
  const result = await dovetile(`serve fields.geojson -p ${port}`, folderWith(FARM_FILES).root);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(new RegExp(`^error: .*${port}`)) });
});
