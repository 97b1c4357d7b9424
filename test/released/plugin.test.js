// The plugin without a browser: a stand-in for MapLibre, and the plugin's own worker script in a thread of Node.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Worker as Thread } from 'node:worker_threads';
import { DovetileError as CoreError, TileIndex } from 'dovetile';
import { DovetileError, DovetileSource } from 'dovetile/maplibre';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { FARM, jigsaw } from './sources.js';
import { decode, folderWith, listen, node, PACKAGE } from './user.js';

const WORKER_SCOPE = `{
  const { parentPort } = require('node:worker_threads');
  globalThis.self = globalThis;
  for (const name of ['addEventListener', 'removeEventListener', 'postMessage']) self[name] = parentPort[name].bind(parentPort);
}`;

class WebWorker extends EventTarget {
  constructor(url) {
    super();
    this.thread = fetch(url).then(async (response) => {
      const thread = new Thread(`${WORKER_SCOPE}\n${await response.text()}`, { eval: true });
      return thread.on('message', (data) => this.dispatchEvent(new MessageEvent('message', { data })));
    });
  }

  postMessage(...message) {
    this.thread.then((thread) => thread.postMessage(...message));
  }

  terminate() {
    this.thread.then((thread) => thread.terminate());
  }
}

beforeAll(() => void vi.stubGlobal('Worker', WebWorker).stubGlobal('document', { baseURI: 'http://localhost/' }));
afterAll(() => void vi.unstubAllGlobals());

/** Adds a source to a map, and asks for its TileJSON and tiles as MapLibre does. */
function show(data, options, pixelRatio = 1) {
  const [protocols, sources, layers, errors] = [new Map(), new Map(), new Map(), []];
  const map = {
    on: () => ({ unsubscribe() {} }),
    listens: () => true,
    fire: (_, event) => errors.push(event),
    getPixelRatio: () => pixelRatio,
    isSourceLoaded: () => true,
    addSource: (id, given) => sources.set(id, { ...given, setUrl: (url) => Object.assign(sources.get(id), { url }) }),
    getSource: (id) => sources.get(id),
    removeSource: (id) => sources.delete(id),
    getLayersOrder: () => [...layers.keys()],
    getLayer: (id) => layers.get(id),
    removeLayer: (id) => layers.delete(id),
  };
  const source = new DovetileSource({ addProtocol: (name, action) => protocols.set(name, action) }, data, options);
  expect(source.addTo(map, 'id')).toBe(source);
  onTestFinished(() => source.remove());
  const ask = async (url) => (await protocols.get(url.split(':')[0])({ url }, new AbortController())).data;
  const tileJson = () => ask(sources.get('id').url);
  const tile = async (address) => Buffer.from(await ask((await tileJson()).tiles[0].replace('{z}/{x}/{y}', address)));
  return { source, sources, layers, errors, tileJson, tile };
}

test('the two files that the manual says to copy load with no other', async () => {
  const files = ['dist/maplibre/index.js', 'dist/errors.js'].map((file) => [file, readFileSync(join(PACKAGE, file))]);
  // The manifest only tells Node what a browser is told by the script's type.
  const { root } = folderWith({ ...Object.fromEntries(files), 'package.json': { type: 'module' } });
  const program = `
    import { DovetileError, DovetileSource } from './dist/maplibre/index.js';
    globalThis.document = { baseURI: 'http://localhost/' };
    const maplibre = { addProtocol() {} };
    console.log(typeof new DovetileSource(maplibre, 'a.geojson').addTo);
    try {
      new DovetileSource(maplibre, 'a.geojson', { extent: 3 });
    } catch (error) {
      console.log(error instanceof DovetileError, error.code);
    }`;
  expect(await node(['--input-type=module', '-e', program], root)).toEqual({
    status: 0,
    stdout: 'function\ntrue BAD_OPTION\n',
    stderr: '',
  });
});

test("a source gives the tiles of an index, at the map's pixel ratio unless it is given one", async () => {
  const options = { minZoom: 1, maxZoom: 4, method: 'sleeve', extent: 4096, labels: true };
  const expected = (pixelRatio) =>
    Buffer.from(new TileIndex(jigsaw(), { ...options, pixelRatio }).getTileBytes(2, 2, 1));
  const { tile, tileJson } = show(jigsaw(), options, 2);
  expect(await tileJson()).toMatchObject({
    minzoom: 1,
    maxzoom: 4,
    vector_layers: [{ id: 'data' }, { id: 'data-labels' }],
  });
  expect(await tile('2/2/1')).toEqual(expected(2));
  expect(await tile('2/0/0')).toHaveLength(0);
  expect(await show(jigsaw(), { ...options, pixelRatio: 1 }, 2).tile('2/2/1')).toEqual(expected(1));
});

test('a source reads layers from objects, blobs and URLs, in the worker of workerUrl', async () => {
  const script = readFileSync(createRequire(import.meta.url).resolve('dovetile/maplibre/worker'));
  const asked = [];
  const server = createServer(({ url, headers }, response) => {
    asked.push([url, headers['x-key']]);
    response.end(url === '/worker.js' ? script : JSON.stringify(FARM.towns));
  });
  const url = `http://127.0.0.1:${await listen(server)}`;
  const { source, tile } = show(
    { fields: FARM.fields, roads: new Blob([JSON.stringify(FARM.roads)]), towns: `${url}/towns.geojson` },
    { workerUrl: `${url}/worker.js`, fetchOptions: { headers: { 'X-Key': 'given' } } },
  );
  expect(await source.getInfo()).toMatchObject({
    bounds: [-45, -30, 45, 30],
    maxZoom: 24,
    features: 4,
    layers: { length: 3 },
    notices: { withoutGeometry: 0 },
  });
  expect(await tile('0/0/0')).toEqual(Buffer.from(new TileIndex(FARM, { maxZoom: 24 }).getTileBytes(0, 0, 0)));
  expect(asked).toEqual([
    ['/worker.js', undefined],
    ['/towns.geojson', 'given'],
  ]);
});

test('promoteId and attribution reach the map, and generateId numbers the features', async () => {
  const { sources, tile } = show(FARM.fields, { promoteId: 'name', attribution: 'Us', generateId: true });
  expect(sources.get('id')).toMatchObject({ type: 'vector', promoteId: 'name', attribution: 'Us' });
  expect(decode(await tile('0/0/0')).data.map(({ id }) => id)).toEqual([0, 1]);
});

test('setData replaces the data, and broken data reaches the map as a DovetileError while the old stays', async () => {
  const { source, errors, tile } = show(FARM.fields);
  await source.setData(FARM.towns);
  await source.setData(new Blob(['{']));
  expect(errors).toMatchObject([{ sourceId: 'id', error: { code: 'INPUT_MALFORMED' } }]);
  expect(errors[0].error).toBeInstanceOf(DovetileError);
  await expect(source.getInfo()).rejects.toBeInstanceOf(CoreError);
  expect(decode(await tile('0/0/0')).data).toMatchObject([{ id: 4 }]);
});

test('remove takes the source and its layers off the map', async () => {
  const { source, sources, layers } = show(FARM.fields);
  layers.set('fill', { source: 'id' }).set('other', { source: 'other' });
  await source.getInfo();
  source.remove();
  expect([[...sources.keys()], [...layers.keys()]]).toEqual([[], ['other']]);
  await expect(source.getInfo()).rejects.toMatchObject({ name: 'AbortError' });
});
