import { brotliCompressSync, brotliDecompressSync, constants, gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createTileHandler } from '../../../dist/node.js';
import { scratch } from '../../support/scratch.js';
import { bytesOf, handlerOf, labelOf, listen, rawGet, square, squareText, TILE } from './serving.js';

const INPUTS = [{ geojson: square({ label: 'first' }), layer: 'a' }];
const DECODERS = { gzip: gunzipSync, br: brotliDecompressSync };

let handler;
beforeAll(async () => {
  handler = await createTileHandler({ inputs: INPUTS, minZoom: 2, maxZoom: 7 });
});
afterAll(() => handler.close());

const get = (path, headers, method) => handler.fetch(new Request(`http://localhost${path}`, { headers, method }));
const tileUrlOf = async (response) => (await (await response).json()).tiles[0];

describe('a tile', () => {
  test('comes with its type and length, and must be revalidated', async () => {
    const response = await get(`/a/${TILE}`);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      'content-type': 'application/vnd.mapbox-vector-tile',
      'content-length': `${(await bytesOf(response.clone())).length}`,
      'cache-control': 'no-cache',
      vary: 'Accept-Encoding',
    });
    expect(await labelOf(response)).toBe('first');
  });

  test.each([
    ['gzip', 'gzip'],
    ['GZIP;q=0.5', 'gzip'],
    ['*', 'gzip'],
    ['identity;q=0.1, gzip', 'gzip'],
    ['br;q=0.5, gzip', 'gzip'],
    ['br;q=0.5, *', 'gzip'],
    ['br;q=0, gzip;q=0.1', 'gzip'],
    ['br', 'br'],
    ['gzip, deflate, br, zstd', 'br'],
    ['BR, gzip;q=0.5', 'br'],
    ['br;q=0.1, *;q=0', 'br'],
    ['br;q=0', null],
    ['br;q=0.5, identity', null],
    ['gzip;q=0', null],
    ['gzip; q=0.000, *', null],
    ['*;q=0, identity', null],
    ['gzip;q=0.1, identity', null],
    ['', null],
  ])('with Accept-Encoding "%s" has the encoding %s', async (accepted, encoding) => {
    const response = await get(`/a/${TILE}`, { 'Accept-Encoding': accepted });
    expect(response.headers.get('Content-Encoding')).toBe(encoding);
    const bytes = await bytesOf(response);
    expect(encoding ? DECODERS[encoding](bytes) : bytes).toEqual(await bytesOf(get(`/a/${TILE}`)));
  });

  test('has an ETag for each encoding, which stands for no other', async () => {
    const encodings = ['identity', 'gzip', 'br'];
    for (const cached of encodings) {
      const etag = (await get(`/a/${TILE}`, { 'Accept-Encoding': cached })).headers.get('ETag');
      for (const asked of encodings) {
        const { status, headers } = await get(`/a/${TILE}`, { 'Accept-Encoding': asked, 'If-None-Match': etag });
        expect([status, headers.get('Vary')]).toEqual([asked === cached ? 304 : 200, 'Accept-Encoding']);
      }
    }
  });

  test('is sent as it is stored to a client that takes that encoding, whoever asked before', async () => {
    const plain = await bytesOf(get(`/a/${TILE}`));
    const file = TILE.replace('mvt', 'pbf');
    const fastest = { params: { [constants.BROTLI_PARAM_QUALITY]: 0 } };
    const stored = { gzip: gzipSync(plain, { level: 0 }), br: brotliCompressSync(plain, fastest) };
    const { path } = scratch({ [`gzip/${file}`]: stored.gzip, [`br/${file}.br`]: stored.br });
    const served = await handlerOf([path('gzip'), path('br')]);
    for (const [name, other] of [
      ['gzip', 'br'],
      ['br', 'gzip'],
    ]) {
      const ask = (encoding) => bytesOf(served.get(`/${name}/${TILE}`, { headers: { 'Accept-Encoding': encoding } }));
      expect(DECODERS[other](await ask(other))).toEqual(plain);
      expect(await ask(name)).toEqual(stored[name]);
    }
  });

  test('is not sent again to a client that has its ETag, in the same encoding', async () => {
    const etag = (await get(`/a/${TILE}`)).headers.get('ETag');
    for (const tags of [etag, `"other", W/${etag}`, '*']) {
      const response = await get(`/a/${TILE}`, { 'If-None-Match': tags });
      expect([response.status, response.headers.get('ETag'), await response.text()]).toEqual([304, etag, '']);
    }
    expect((await get(`/a/${TILE}`, { 'If-None-Match': '"other"' })).status).toBe(200);
    expect((await get(`/a/${TILE}`, { 'If-None-Match': etag, 'Accept-Encoding': 'gzip' })).status).toBe(200);
  });

  test('has an ETag that does not depend on the bytes of gzip', async () => {
    const plain = await bytesOf(get(`/a/${TILE}`));
    const file = TILE.replace('mvt', 'pbf');
    const { path } = scratch({ [`fast/${file}`]: gzipSync(plain, { level: 0 }), [`small/${file}`]: gzipSync(plain) });
    const stored = await handlerOf([path('fast'), path('small')]);
    const headers = { 'Accept-Encoding': 'gzip' };
    const etag = (await get(`/a/${TILE}`, headers)).headers.get('ETag');
    expect(etag).toMatch(/^W\/"/);
    for (const name of ['fast', 'small']) {
      const response = await stored.get(`/${name}/${TILE}`, { headers: { ...headers, 'If-None-Match': etag } });
      expect([response.status, response.headers.get('ETag')]).toEqual([304, etag]);
    }
  });

  test('keeps its ETag in another server, where maxAge lets clients keep it', async () => {
    const { headers } = await (await handlerOf(INPUTS, { maxAge: 60 })).get(`/a/${TILE}`);
    expect(headers.get('ETag')).toBe((await get(`/a/${TILE}`)).headers.get('ETag'));
    expect(headers.get('Cache-Control')).toBe('max-age=60');
  });

  test.each(['identity', 'gzip', 'br'])('has the same headers and no body for HEAD, as %s', async (encoding) => {
    const url = await listen(handler.listener);
    const ask = (method) => rawGet(url, `/a/${TILE}`, { method, headers: { 'Accept-Encoding': encoding } });
    const [got, head] = [await ask('GET'), await ask('HEAD')];
    expect({ ...head.headers, date: '' }).toEqual({ ...got.headers, date: '' });
    expect([head.body.length, head.headers['content-length']]).toEqual([0, `${got.body.length}`]);
  });
});

test.each(['/a.json', '/a/style.json', '/', '/viewer/maplibre-gl-worker.mjs'])(
  '%s comes in each encoding',
  async (path) => {
    const plain = await bytesOf(get(path));
    for (const [encoding, decode] of Object.entries(DECODERS)) {
      const response = await get(path, { 'Accept-Encoding': encoding });
      expect(response.headers.get('Content-Encoding')).toBe(encoding);
      expect(response.headers.get('Vary')).toContain('Accept-Encoding');
      expect(decode(await bytesOf(response)).equals(plain)).toBe(true);
    }
  },
);

test.each([
  ['GET', `/a/${TILE}?v=2`, 200],
  ['GET', '/a.json', 200],
  ['GET', '/health', 200],
  ['GET', '/viewer/maplibre-gl-worker.mjs', 200],
  ['GET', '/a/6/0/0.mvt', 204],
  ['GET', '/a/1/1/0.mvt', 404],
  ['GET', '/a/8/133/89.mvt', 404],
  ['GET', '/a/6/64/22.mvt', 404],
  ['GET', '/a/6/33/64.mvt', 404],
  ['GET', '/a/6/-1/22.mvt', 404],
  ['GET', '/a/6/033/22.mvt', 404],
  ['GET', '/a/6/3e1/22.mvt', 404],
  ['GET', '/a/6/33/22.png', 404],
  ['GET', `/b/${TILE}`, 404],
  ['GET', '/constructor.json', 404],
  ['GET', '/%E0%A4.json', 404],
  ['POST', '/a.json', 405],
  ['OPTIONS', `/a/${TILE}`, 204],
])('%s %s is answered with %i, for any origin', async (method, path, status) => {
  const response = await get(path, {}, method);
  expect([response.status, response.headers.get('Access-Control-Allow-Origin')]).toEqual([status, '*']);
});

test('a preflight allows an Authorization header', async () => {
  const { headers } = await get('/a.json', { 'Access-Control-Request-Headers': 'authorization' }, 'OPTIONS');
  expect(headers.get('Access-Control-Allow-Headers')).toContain('Authorization');
  expect(headers.get('Access-Control-Allow-Methods')).toContain('GET');
});

test('no other file is served, however the path is written', async () => {
  const { path } = scratch({ 'tiles/0/0/0.pbf': '', 'tiles/notes.txt': 'private', 'a.geojson': squareText() });
  const url = await listen((await handlerOf([path('tiles'), path('a.geojson')])).listener);
  for (const asked of [
    '/a.geojson',
    '/tiles/notes.txt',
    '/tiles/0/0/..%2f..%2fnotes.txt',
    '/tiles/0/../notes.txt',
    '/viewer/..%2fhandler.js',
    '/viewer/%2e%2e/handler.js',
    '/viewer/..\\handler.js',
    '/viewer/main.d.ts',
  ]) {
    const { status, headers } = await rawGet(url, asked);
    expect([400, 404], asked).toContain(status);
    expect(headers['access-control-allow-origin']).toBe('*');
  }
});

describe('TileJSON', () => {
  test('is version 3, with an absolute URL and the layers', async () => {
    expect(await (await get('/a.json')).json()).toMatchObject({
      tilejson: '3.0.0',
      tiles: ['http://localhost/a/{z}/{x}/{y}.mvt'],
      minzoom: 2,
      maxzoom: 7,
      bounds: { length: 4 },
      vector_layers: [{ id: 'a', fields: { label: 'String' } }],
    });
  });

  test.each([
    [{ 'X-Forwarded-Proto': 'https' }, 'https://localhost'],
    [{ 'X-Forwarded-Host': 'example.com:81, inner', 'X-Forwarded-Prefix': '/maps/' }, 'http://example.com:81/maps'],
    [{ 'X-Forwarded-Proto': 'file', 'X-Forwarded-Host': 'a/b', 'X-Forwarded-Prefix': '//c' }, 'http://localhost'],
  ])('behind a proxy that sends %j has tiles at %s', async (headers, base) => {
    expect(await tileUrlOf(get('/a.json', headers))).toBe(`${base}/a/{z}/{x}/{y}.mvt`);
  });

  test.each([
    ['https://example.com/my tiles/', 'https://example.com/my%20tiles'],
    ['/tiles', 'https://proxy.example/tiles'],
  ])('with the public URL %s has tiles at %s', async (publicUrl, base) => {
    const { get } = await handlerOf(INPUTS, { publicUrl });
    const headers = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'proxy.example' };
    expect(await tileUrlOf(get('/a.json', { headers }))).toBe(`${base}/a/{z}/{x}/{y}.mvt`);
  });
});

describe('mounted under a prefix', () => {
  async function expectMountedAt(base) {
    expect(await tileUrlOf(fetch(`${base}/a.json`))).toBe(`${base}/a/{z}/{x}/{y}.mvt`);
    expect(await labelOf(fetch(`${base}/a/${TILE}`))).toBe('first');
    expect((await fetch(base)).url).toBe(`${base}/`);
  }

  test('the handler answers below its basePath, and nowhere else', async () => {
    const url = await listen((await handlerOf(INPUTS, { basePath: '/my/a/' })).listener);
    await expectMountedAt(`${url}/my/a`);
    for (const path of ['/a.json', '/my/a.json', '/my/ahealth']) expect((await fetch(url + path)).status).toBe(404);
  });

  test('the handler needs no option where the prefix is cut off as Express does it', async () => {
    const url = await listen((request, response) => {
      const rest = request.url.slice('/tiles'.length) || '/';
      handler.listener(Object.assign(request, { baseUrl: '/tiles', originalUrl: request.url, url: rest }), response);
    });
    await expectMountedAt(`${url}/tiles`);
  });

  test("the handler leaves the host's Response alone", async () => {
    const url = await listen(handler.listener);
    expect((await fetch(`${url}/health`)).constructor).toBe(Response);
  });
});
