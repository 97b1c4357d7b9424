import { afterEach, expect, test, vi } from 'vitest';
import { openTileset } from '../../../dist/node/archive/read/open-tileset.js';
import { Thread } from '../../../dist/node/system/thread.js';
import { build } from '../../../dist/node.js';
import { cells } from '../../support/coverage.js';
import { scratch } from '../../support/scratch.js';
import { line, path, point, polygon, seeded } from '../../support/shapes.js';
import { bytesOf, handlerOf, labelOf, PATIENCE, square, TILE } from './serving.js';

const INPUTS = [{ geojson: square({ label: 'first' }), layer: 'a' }];
const { run } = Thread.prototype;

/** Passes every task for a worker thread through `around(name, start, thread)`, and lists the tasks' names. */
function interceptTasks(around = (_, start) => start()) {
  const names = [];
  vi.spyOn(Thread.prototype, 'run').mockImplementation(function (name, argument) {
    names.push(name);
    return around(name, () => run.call(this, name, argument), this);
  });
  return names;
}

afterEach(() => vi.restoreAllMocks());

test.each([{}, { extent: 4096, buffer: 200, pixelRatio: 2 }])(
  'tiles have the bytes of a build, with %j',
  async (given) => {
    const random = seeded(1);
    const border = Array.from({ length: 200 }, (_, i) => [400 + i, 500 + 20 * random()]);
    const features = [
      polygon([...border, [500, 300]]),
      polygon([...border, [500, 700]]),
      line(path('300 300, 700 650')),
      point([511, 490]),
    ];
    const inputs = [{ geojson: { type: 'FeatureCollection', features }, layer: 'a' }];
    const options = { ...given, maxZoom: 8, threads: 2 };
    const output = scratch().path('a.pmtiles');
    const { zooms } = await build({ inputs, output, ...options });
    const [built, { get }] = [await openTileset(output), await handlerOf(inputs, options)];

    let count = 0;
    for (const { zoom } of zooms) {
      for await (const { x, y, bytes } of built.tiles(zoom)) {
        const served = get(`/a/${zoom}/${x}/${y}.mvt`, { headers: { 'Accept-Encoding': 'gzip' } });
        expect(await bytesOf(served)).toEqual(Buffer.from(bytes));
        count++;
      }
    }
    await built.close();
    expect(count).toBeGreaterThan(zooms.length);
  },
);

test('simultaneous requests prepare a zoom once and draw a tile once, and later ones draw nothing', async () => {
  const { get } = await handlerOf(INPUTS, { threads: 2 });
  const tasks = interceptTasks();
  const ask = () => [get(`/a/${TILE}`), get(`/a/${TILE}`), get('/a/6/0/0.mvt'), get('/a/6/0/0.mvt')];
  await Promise.all(ask());
  await Promise.all(ask());
  // The tile is all of its source, so the first try finds that it needs its whole zoom.
  expect(tasks).toEqual(['draw', 'draw', 'prepare', 'draw']);
});

test('a tile that depends on little of the source waits for no zoom', async () => {
  const geojson = { type: 'FeatureCollection', features: cells(40, 40) };
  const { get } = await handlerOf([{ geojson, layer: 'a' }], { maxZoom: 22 });
  const tasks = interceptTasks();
  const { status } = await get(`/a/22/${34 * 2 ** 16}/${22.5 * 2 ** 16}.mvt`);
  expect([status, tasks]).toEqual([200, ['draw']]);
});

test('while a zoom is being prepared, /health and the tiles of a ready zoom are answered', async () => {
  const { get } = await handlerOf(INPUTS, { cacheSize: 0 });
  await get(`/a/${TILE}`);
  let release;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  const threads = {};
  const tasks = interceptTasks((name, start, thread) => {
    threads[name] = thread;
    return name === 'prepare' ? held.then(start) : start();
  });
  const slow = get('/a/0/0/0.mvt');
  await expect.poll(() => tasks, PATIENCE).toEqual(['draw', 'prepare']);

  expect((await get('/health')).status).toBe(200);
  expect(await labelOf(get(`/a/${TILE}`))).toBe('first');
  expect(threads.draw).not.toBe(threads.prepare);
  release();
  expect(await labelOf(slow)).toBe('first');
});

test.each(['prepare', 'draw'])('a thread that dies in a %s task costs no request', async (doomed) => {
  const { get, warnings } = await handlerOf(INPUTS);
  let tries = 0;
  interceptTasks((name, start, thread) => {
    if (name === doomed && tries++ === 0) thread.worker.terminate();
    return start();
  });
  const labels = await Promise.all([TILE, '5/16/11.mvt', '4/8/5.mvt'].map((tile) => labelOf(get(`/a/${tile}`))));
  expect([labels, warnings]).toEqual([['first', 'first', 'first'], []]);
  expect(tries).toBeGreaterThan(3);
});

test('a zoom that fails is a 500, and is tried again for the next request', async () => {
  const { get, warnings } = await handlerOf(INPUTS);
  interceptTasks(() => Promise.reject(new Error('out of memory')));
  const response = await get(`/a/${TILE}`);
  expect([response.status, warnings]).toEqual([500, [`could not answer /a/${TILE}: out of memory`]]);
  expect(await response.text()).not.toContain('out of memory');
  vi.restoreAllMocks();
  expect(await labelOf(get(`/a/${TILE}`))).toBe('first');
});

test('closing lets a tile under way finish, and refuses later requests', async () => {
  const { get, close } = await handlerOf(INPUTS);
  const tasks = interceptTasks();
  const underWay = get(`/a/${TILE}`);
  await expect.poll(() => tasks, { ...PATIENCE, interval: 1 }).toContain('prepare');
  await close();
  expect([await labelOf(underWay), (await get('/health')).status]).toEqual(['first', 503]);
});

test("a source's TileJSON has its centre across the antimeridian, or the one that is given", async () => {
  const inputs = [
    {
      layer: 'a',
      geojson: {
        type: 'MultiPoint',
        coordinates: [
          [176, 0],
          [-178, 0],
        ],
      },
    },
  ];
  const centerWith = async (options) => (await (await (await handlerOf(inputs, options)).get('/a.json')).json()).center;
  expect(await centerWith({ maxZoom: 4 })).toEqual([179, 0, 4]);
  expect(await centerWith({ center: [176, 0, 2] })).toEqual([176, 0, 2]);
});

test('a MapLibre Tile that MapLibre 5 cannot read is warned of once', async () => {
  const geojson = { type: 'FeatureCollection', features: [square({ v: 1 }), square({ v: 'one' })] };
  const { get, warnings } = await handlerOf([{ layer: 'a', geojson }], { tileFormat: 'mlt', cacheSize: 0 });
  for (const _ of [1, 2]) await get(`/a/${TILE.replace('mvt', 'mlt')}`);
  expect(warnings).toEqual([expect.stringMatching(/^a: MapLibre GL JS 5 cannot read .*"v" of layer "a"/)]);
});
