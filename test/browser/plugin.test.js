import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { TileIndex } from '../../src/index.ts';
import { launchBrowser } from '../support/browser.js';
import { openMapPage, serveMapPage } from './map-page.js';

const [BLACK, RED, GREEN, BLUE] = ['#000', '#f00', '#0f0', '#00f'];

const ring = Array.from({ length: 721 }, (_, i) => [
  2 * Math.cos((i * Math.PI) / 360),
  2 * Math.sin((i * Math.PI) / 360),
]);
const disc = { type: 'Feature', properties: { colour: GREEN }, geometry: { type: 'Polygon', coordinates: [ring] } };
const discText = JSON.stringify(disc);
const html = readFileSync('test/browser/page/index.html');

let browser;
let site;
let page;
/** The responses to /stalled.json, which never end. */
const stalled = [];

beforeAll(async () => {
  const send = (body, headers) => (_, response) => response.writeHead(200, headers).end(body);
  const strict = { 'Content-Type': 'text/html', 'Content-Security-Policy': "worker-src 'self'" };
  site = await serveMapPage({
    '/app/': send(html, { 'Content-Type': 'text/html' }),
    '/app/strict.html': send(html, strict),
    '/app/disc.json': send(discText),
    '/app/disc.json.gz': send(gzipSync(discText)),
    '/app/cut.json.gz': send(gzipSync(discText).subarray(0, 500)),
    '/app/broken.json': send('{"type":"Feature",\n"geometry":nope}'),
    '/private.json': (request, response) =>
      response.writeHead(request.headers['x-key'] === 'k' ? 200 : 401).end(discText),
    '/stalled.json': (_, response) => stalled.push(response) && response.write('{"type":"Feature",'),
  });
  browser = await launchBrowser();
  page = await openMapPage(browser, `${site.url}/app/`);
  // Each test gets a new map in one page, which is much quicker than a new page.
  await page.evaluate(() => {
    const { newMap } = globalThis;
    globalThis.maps = [];
    globalThis.newMap = async (options) => maps[maps.push(await newMap(options)) - 1];
  });
});

afterEach(async () => {
  await page.evaluate(() => {
    for (const map of maps.splice(0)) if (map.getCanvas().isConnected) map.remove();
  });
  await expectWorkers(0);
  // The browser itself logs each failed request.
  expect(page.errors.splice(0).filter((error) => !error.startsWith('Failed to load resource'))).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

/** MapLibre's own workers have an http URL here. */
function expectWorkers(count) {
  const workers = () => page.workers().filter((worker) => worker.url().startsWith('blob:')).length;
  return expect.poll(workers, { timeout: 20_000 }).toBe(count);
}

describe('data', () => {
  test.each([
    ['an object', () => square('#0f0')],
    ['an object behind a proxy', () => new Proxy(square('#0f0'), {})],
    ['a URL relative to the page', () => 'disc.json'],
    ['a URL object', () => new URL('/app/disc.json', location.href)],
    ['a gzipped file at a URL', () => 'disc.json.gz'],
    [
      'a File with a feature on each line',
      () => new File([[5, 0].map((longitude) => JSON.stringify(square('#0f0', { longitude }))).join('\n')], 'a'),
    ],
  ])('%s is drawn', async (_, makeData) => {
    const seen = await page.evaluate(
      async (makeData) => {
        const map = await newMap();
        show(map, makeData.data);
        return [await colourAt(map), await colourAt(map, [0, 4]), map.errors];
      },
      await page.evaluateHandle(`({ data: (${makeData})() })`),
    );
    expect(seen).toEqual([GREEN, BLACK, []]);
  });

  test('layers given by name may each come from another kind of place', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const data = { a: 'disc.json', b: square('#f00', { longitude: 4 }) };
      const source = new DovetileSource(maplibregl, data).addTo(map, 's');
      for (const layer of ['a', 'b']) fill(map, 's', { layer });
      const { layers, bounds } = await source.getInfo();
      return [await colourAt(map), await colourAt(map, [4, 0]), layers.map(({ name }) => name), bounds];
    });
    expect(seen).toEqual([GREEN, RED, ['a', 'b'], [-2, -2, 5, 2]]);
  });

  test('fetchOptions sends its headers', async () => {
    const colour = await page.evaluate(async () => {
      const map = await newMap();
      show(map, '/private.json', { fetchOptions: { headers: new Headers({ 'X-Key': 'k' }) } });
      return colourAt(map);
    });
    expect(colour).toBe(GREEN);
  });

  test('a lone point on the corner of four tiles is drawn', async () => {
    const colour = await page.evaluate(async () => {
      const map = await newMap();
      new DovetileSource(maplibregl, { type: 'Point', coordinates: [0, 0] }).addTo(map, 's');
      map.addLayer({
        id: 'dot',
        type: 'circle',
        source: 's',
        'source-layer': 'data',
        paint: { 'circle-color': '#f00' },
      });
      return colourAt(map);
    });
    expect(colour).toBe(RED);
  });

  test('a feature that is left out is named in a warning', async () => {
    const warning = page.waitForEvent('console', (message) => message.text().startsWith('Dovetile'));
    await page.evaluate(async () => void show(await newMap(), { type: 'Feature', properties: {}, geometry: null }));
    expect((await warning).text()).toBe('Dovetile source "s": 1 feature left out for having no geometry');
  });
});

describe('tiles', () => {
  const bytesOf = (options) => [...new TileIndex(disc, { maxZoom: 24, ...options }).getTileBytes(3, 4, 3)];

  /** Runs in the page. Gives MapLibre with a protocol that keeps the last bytes of the tile 3/4/3. */
  const spyOnTile = () => {
    const spy = {
      addProtocol: (name, answer) =>
        maplibregl.addProtocol(name, async (request, controller) => {
          const response = await answer(request, controller);
          if (request.url.endsWith('/3/4/3')) spy.bytes = [...new Uint8Array(response.data)];
          return response;
        }),
    };
    return spy;
  };

  test("a tile has the library's bytes for the same options", async () => {
    const options = { method: 'douglas-peucker', extent: 4096, buffer: 10, pixelRatio: 3, minZoom: 1, maxZoom: 3 };
    const bytes = await page.evaluate(
      async ([spy, options]) => {
        const map = await newMap();
        new DovetileSource(spy, 'disc.json', options).addTo(map, 's');
        fill(map, 's');
        await pixels(map);
        return spy.bytes;
      },
      [await page.evaluateHandle(spyOnTile), options],
    );
    expect(bytes).toEqual(bytesOf(options));
  });

  test('tiles follow the pixel ratio when the window moves to another screen, and when the map sets its own', async () => {
    const spy = await page.evaluateHandle(spyOnTile);
    const drawn = () => page.evaluate((spy) => pixels(maps[0]).then(() => spy.bytes), spy);
    await page.evaluate(async (spy) => {
      new DovetileSource(spy, 'disc.json').addTo(await newMap(), 's');
      fill(maps[0], 's');
    }, spy);
    expect(await drawn()).toEqual(bytesOf({ pixelRatio: 1 }));

    const devTools = await page.context().newCDPSession(page);
    const moveTo = (deviceScaleFactor) =>
      devTools.send('Emulation.setDeviceMetricsOverride', { ...page.viewportSize(), deviceScaleFactor, mobile: false });
    await moveTo(2);
    expect(await drawn()).toEqual(bytesOf({ pixelRatio: 2 }));
    await moveTo(1);

    await page.evaluate(() => maps[0].setPixelRatio(3));
    expect(await drawn()).toEqual(bytesOf({ pixelRatio: 3 }));
    expect(new Set([1, 2, 3].map((pixelRatio) => bytesOf({ pixelRatio }).length)).size).toBe(3);
  });

  test('tiles of a view that the map has left are cancelled without an error', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const outcomes = [];
      const addProtocol = (name, answer) =>
        maplibregl.addProtocol(name, async (request, controller) => {
          if (request.url.split('/')[4] !== '3') return answer(request, controller);
          // The tile reaches the plugin only once MapLibre has given it up.
          map.jumpTo({ zoom: 5 });
          const { signal } = controller;
          if (!signal.aborted) await new Promise((resolve) => signal.addEventListener('abort', resolve));
          const response = answer(request, controller);
          outcomes.push(
            response.then(
              () => 'made',
              ({ name }) => name,
            ),
          );
          return response;
        });
      new DovetileSource({ addProtocol }, 'disc.json').addTo(map, 's');
      fill(map, 's');
      return [await colourAt(map), [...new Set(await Promise.all(outcomes))], map.errors];
    });
    expect(seen).toEqual([GREEN, ['AbortError'], []]);
  });
});

describe('setData', () => {
  test('new data replaces the old, outside its bounds and past the last zoom too', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const source = show(map, { type: 'FeatureCollection', features: [] }, { maxZoom: 1 });
      const colours = [await colourAt(map)];
      for (const colour of ['#f00', '#0f0']) {
        await source.setData(square(colour));
        colours.push(await colourAt(map));
      }
      return [colours, map.errors];
    });
    expect(seen).toEqual([[BLACK, RED, GREEN], []]);
  });

  test('a later call wins over a download that never ends, and closes it', async () => {
    await page.evaluate(async () => {
      globalThis.source = show(await newMap(), '/stalled.json');
    });
    await expect.poll(() => stalled.length, { timeout: 20_000 }).toBe(1);
    const seen = await page.evaluate(async () => {
      await source.setData(square('#00f'));
      return [await colourAt(maps[0]), maps[0].errors];
    });
    expect(seen).toEqual([BLUE, []]);
    await expect.poll(() => stalled[0].destroyed).toBe(true);
  });

  test('data that arrives while a tile of the old data is on its way still replaces that tile', async () => {
    const colour = await page.evaluate(async () => {
      const map = await newMap();
      let replaced;
      const addProtocol = (name, answer) =>
        maplibregl.addProtocol(name, async (request, controller) => {
          const response = await answer(request, controller);
          if (request.url.endsWith('/3/4/4')) {
            replaced ??= source.setData(square('#0f0')).then(() => new Promise((resolve) => setTimeout(resolve, 200)));
            await replaced;
          }
          return response;
        });
      const source = new DovetileSource({ addProtocol }, square('#f00')).addTo(map, 's');
      fill(map, 's');
      return colourAt(map, [0.5, -0.5]);
    });
    expect(colour).toBe(GREEN);
  });

  test('of many calls in quick succession the last one shows, and a broken one among them is no error', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const source = show(map, square('#f00'));
      for (let i = 0; i < 20; i++) {
        source.setData(square(i % 2 ? '#f00' : '#00f'));
        await new Promise((resolve) => setTimeout(resolve, i));
      }
      source.setData('broken.json');
      await source.setData(square('#0f0'));
      return [await colourAt(map), map.errors];
    });
    expect(seen).toEqual([GREEN, []]);
  });

  test('broken data is an error, and the old data stays', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const source = show(map, square('#f00'));
      await pixels(map);
      await source.setData('broken.json');
      map.jumpTo({ zoom: 5 });
      const error = await source.getInfo().catch((error) => error);
      return [await colourAt(map), map.errors.map(({ code }) => code), error instanceof DovetileError];
    });
    expect(seen).toEqual([RED, ['INPUT_MALFORMED'], true]);
  });
});

describe('errors', () => {
  test.each([
    ['a missing file', '/none.json', 'INPUT_UNREADABLE', /none\.json: the server answered 404/],
    ['broken JSON', 'broken.json', 'INPUT_MALFORMED', /broken\.json, line \d, feature 1: this is not valid JSON/],
    ['a web page in place of the data', 'typo.json', 'INPUT_MALFORMED', /typo\.json is XML or a web page/],
    ['gzip that is cut short', 'cut.json.gz', 'INPUT_MALFORMED', /cut\.json\.gz: the gzip data/],
    ['coordinates in metres', { type: 'Point', coordinates: [7e5, 66e5] }, 'BAD_COORDINATES', /layer "data"/],
    ['no data', undefined, 'INPUT_MALFORMED', /must be a GeoJSON object, a URL or a File/],
  ])("%s reaches the map's error event once, and setData mends it", async (_, data, code, message) => {
    const seen = await page.evaluate(async (data) => {
      const map = await newMap();
      const source = show(map, data);
      const before = await colourAt(map);
      await source.setData(square('#0f0'));
      return [before, await colourAt(map), map.errors];
    }, data);
    expect(seen).toEqual([BLACK, GREEN, [{ sourceId: 's', code, message: expect.stringMatching(message) }]]);
  });

  test('a bad option throws at once', async () => {
    const creation = page.evaluate(() => new DovetileSource(maplibregl, 'disc.json', { extent: 5 }));
    await expect(creation).rejects.toThrow('the extent is 5');
  });

  test('a policy against blob workers is an error that names workerUrl, which mends it', async () => {
    const strict = await openMapPage(browser, `${site.url}/app/strict.html`);
    const seen = await strict.evaluate(async () => {
      const map = await newMap();
      show(map, 'disc.json', {}, 'inline');
      const before = await colourAt(map);
      show(map, 'disc.json', { workerUrl: '/dist/maplibre/worker.js' }, 'hosted');
      return [before, await colourAt(map), map.errors];
    });
    await strict.close();
    expect(seen).toEqual([BLACK, GREEN, [{ sourceId: 'inline', message: expect.stringContaining('workerUrl') }]]);
  });
});

describe('feature state', () => {
  test.each([
    ['a whole number as id', { id: 7 }, {}, 7],
    ['a text id, promoted', { id: 'FR-01' }, { promoteId: 'id' }, 'FR-01'],
    ['a promoted property', { properties: { code: '007' } }, { promoteId: { data: 'code' } }, '007'],
    ['a generated id', {}, { generateId: true }, 1],
  ])('%s picks one feature in all its tiles, and keeps its state through setData', async (_, members, options, id) => {
    const seen = await page.evaluate(
      async ([members, options, id]) => {
        const map = await newMap();
        const data = { type: 'FeatureCollection', features: [square('', { longitude: 4 }), square('', members)] };
        const source = new DovetileSource(maplibregl, data, options).addTo(map, 's');
        fill(map, 's', { colour: ['to-color', ['coalesce', ['feature-state', 'colour'], '#00f']] });
        await pixels(map);
        const [found] = map.queryRenderedFeatures(map.project([0.5, 0.5]));
        map.setFeatureState({ source: 's', sourceLayer: 'data', id }, { colour: '#f00' });
        const before = await colourAt(map, [0.5, 0.5]);
        await source.setData(data);
        return [found.id, before, await colourAt(map, [-0.5, -0.5]), await colourAt(map, [4, 0])];
      },
      [members, options, id],
    );
    expect(seen).toEqual([id, RED, RED, BLUE]);
  });
});

describe('lifetime', () => {
  test.each([
    ['source.remove()', () => source.remove()],
    ['map.removeSource()', () => void maps[0].removeLayer('s-data').removeSource('s')],
    ['map.setStyle()', () => void maps[0].setStyle(blankStyle())],
    ['map.setStyle() without a diff', () => void maps[0].setStyle(blankStyle(), { diff: false })],
  ])('%s ends the worker, and addTo brings the source back', async (_, takeOff) => {
    await page.evaluate(async () => {
      globalThis.source = show(await newMap(), 'disc.json');
      await pixels(maps[0]);
    });
    await expectWorkers(1);
    await page.evaluate(takeOff);
    await expectWorkers(0);
    const seen = await page.evaluate(async ([map] = maps) => {
      const before = await colourAt(map);
      source.addTo(map, 's');
      fill(map, 's');
      return [before, await colourAt(map), map.errors];
    });
    expect(seen).toEqual([BLACK, GREEN, []]);
  });

  test.each([
    ['added again on style.load', { diff: true }, false],
    ['added again on style.load, without a diff', { diff: false }, false],
    ['carried over by transformStyle', { diff: false }, true],
  ])('a source that is %s is not read again, and still takes new data', async (_, options, isCarried) => {
    const seen = await page.evaluate(
      async ([options, isCarried]) => {
        const map = await newMap();
        const url = URL.createObjectURL(new Blob([JSON.stringify(square('#f00'))]));
        const source = show(map, url);
        await pixels(map);
        URL.revokeObjectURL(url);
        if (isCarried) options.transformStyle = (previous) => previous;
        else map.once('style.load', () => source.addTo(map, 's') && fill(map, 's'));
        await map.setStyle(blankStyle(), options).once('styledata');
        const before = await colourAt(map);
        await source.setData(square('#0f0'));
        return [before, await colourAt(map), map.errors];
      },
      [options, isCarried],
    );
    expect(seen).toEqual([RED, GREEN, []]);
  });

  test('removal in the middle of a download is no error, and getInfo rejects', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const source = show(map, '/stalled.json');
      const info = source.getInfo().catch(({ name }) => name);
      await new Promise((resolve) => setTimeout(resolve, 100));
      source.remove();
      await source.setData('disc.json');
      return [await info, await colourAt(map), map.errors];
    });
    expect(seen).toEqual(['AbortError', BLACK, []]);
  });

  test('two sources on one map keep their own data, and one outlives the other', async () => {
    const seen = await page.evaluate(async () => {
      const map = await newMap();
      const first = show(map, square('#f00'), {}, 'first');
      show(map, square('#00f', { longitude: 4 }), {}, 'second');
      const both = async () => [await colourAt(map), await colourAt(map, [4, 0])];
      const before = await both();
      first.remove();
      map.jumpTo({ zoom: 2 });
      return [before, await both(), map.errors];
    });
    expect(seen).toEqual([[RED, BLUE], [BLACK, BLUE], []]);
  });

  test('two maps share one worker and its new data, which outlives the first map', async () => {
    const colours = await page.evaluate(async () => {
      const [first, second] = [await newMap(), await newMap()];
      const source = show(first, square('#f00')).addTo(second, 'other');
      fill(second, 'other');
      await pixels(second);
      await source.setData(square('#0f0'));
      return [await colourAt(first), await colourAt(second)];
    });
    expect(colours).toEqual([GREEN, GREEN]);
    await expectWorkers(1);
    const colour = await page.evaluate(() => {
      maps[0].remove();
      return colourAt(maps[1].jumpTo({ zoom: 6 }));
    });
    expect(colour).toBe(GREEN);
  });
});
