// The promise, on the screen. A map pixel is a CSS pixel, 1/512 of a tile; a device pixel is one of the canvas.
// Every distance here is in device pixels.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import GeoJSONVT from 'geojson-vt';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { build, createTileHandler } from '../../dist/node.js';
import { launchBrowser } from '../support/browser.js';
import { colouredCoverages, PLACES } from './coverages.js';
import { openMapPage, serveMapPage } from './map-page.js';
import { barePixels, edgesOf, sourcePicture, worstError } from './source-picture.js';

const LAST_ZOOM = 5;
/** Whole zooms, zooms that stretch a tile almost twice, and three zooms past the last. */
const ZOOMS = [3, 3.99, 4, 4.5, 4.99, 5, 6.5, 8, 8.99];
const VIEW_MAP_PIXELS = 256;
/** Any more bare pixels in one view are cracks, whatever their cause. */
const MOST_PINHOLES = 8;
/** Half the diagonal of a cell of MapLibre's grid of 8192 steps, in map pixels. */
const ROUNDING = (Math.SQRT1_2 * 512) / 8192;

const coverages = colouredCoverages();
const edges = edgesOf(coverages);
const folder = mkdtempSync(join(tmpdir(), 'dovetile-'));
const sourceFile = join(folder, 'data.geojson');
let browser;
let site;
let handler;

beforeAll(async () => {
  writeFileSync(sourceFile, JSON.stringify(coverages));
  const peer = new GeoJSONVT(coverages);
  site = await serveMapPage({
    '/files/': folder,
    '/server/': (request, response) => handler.listener(request, response),
    '/geojson-vt/': (request, response) => {
      const tile = peer.getTile(...request.url.split('/').slice(2).map(Number));
      response.end(tile ? fromGeojsonVt({ data: tile }, { version: 2, extent: 4096 }) : '');
    },
  });
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Each puts the coverages on the page's map as the source `s`. */
const ROUTES = {
  async server(page, options, onFinished) {
    handler = await createTileHandler({ inputs: [sourceFile], basePath: '/server', ...options });
    onFinished(handler.close);
    await page.evaluate(() => void map.addSource('s', { type: 'vector', url: '/server/data.json' }));
  },

  /** It has to find the screen's pixel ratio by itself. */
  async plugin(page, { maxZoom, compact }) {
    const add = (options) => void new DovetileSource(maplibregl, '/files/data.geojson', options).addTo(map, 's');
    await page.evaluate(add, { maxZoom, compact });
  },

  async PMTiles(page, options) {
    const name = `ratio-${options.pixelRatio}-${options.compact}.pmtiles`;
    await build({ inputs: [sourceFile], output: join(folder, name), force: true, ...options });
    await page.addScriptTag({ path: 'node_modules/pmtiles/dist/pmtiles.js' });
    await page.evaluate((url) => {
      maplibregl.addProtocol('pmtiles', new pmtiles.Protocol().tile);
      map.addSource('s', { type: 'vector', url });
    }, `pmtiles://${site.url}/files/${name}`);
  },

  async 'geojson-vt'(page) {
    const tiles = [`${site.url}/geojson-vt/{z}/{x}/{y}`];
    await page.evaluate((tiles) => void map.addSource('s', { type: 'vector', tiles }), tiles);
  },
};

/**
 * Half a pixel of the screen that the tiles were made for, at whole zooms. Between them MapLibre stretches the tile,
 * so the bound grows towards one pixel. Three zooms past the last, the grid is stretched eight times, and rounding to it
 * takes up to 0.35 map pixels whatever a tiler does: at pixel ratio 2 that is 0.71 device pixels, and the bound.
 */
function boundAt(zoom, screenRatio, { pixelRatio, maxZoom = Infinity }) {
  const promised = (0.5 / pixelRatio) * 2 ** (zoom % 1);
  const rounding = ROUNDING * 2 ** (zoom - Math.min(maxZoom, Math.floor(zoom)));
  return screenRatio * Math.max(promised, rounding);
}

const pictures = new Map();

function pictureOf(view) {
  const key = JSON.stringify(view);
  if (!pictures.has(key)) pictures.set(key, sourcePicture(edges, view));
  return pictures.get(key);
}

/** The colour of each device pixel, as a number. */
async function draw(page, camera) {
  const rgba = Buffer.from(await page.evaluate((camera) => pixelsInBase64(map.jumpTo(camera)), camera), 'base64');
  return new Int32Array(rgba.length / 4).map((_, at) => rgba.readUIntBE(4 * at, 3));
}

/**
 * The renderer misses the odd pixel inside polygons that fit exactly. Its triangulation skips a vertex
 * in a straight run, the rasteriser moves the others to 1/16 of a pixel, and a gap opens at the T; clipping a sliver at
 * the canvas's edge does the same. So a bare pixel takes the colour of the polygon that MapLibre's hit test finds at
 * its centre. In a crack there is none, and the pixel stays bare.
 */
async function fillPinholes(page, canvas, bare) {
  if (bare.length === 0) return;
  const colours = await page.evaluate((bare) => {
    const { width } = map.getCanvas();
    const centre = (at) => [at % width, Math.floor(at / width)].map((pixel) => (pixel + 0.5) / map.getPixelRatio());
    return bare.map((at) => map.queryRenderedFeatures(centre(at))[0]?.properties.colour ?? '#0');
  }, bare);
  for (const [i, at] of bare.entries()) canvas[at] = Number.parseInt(colours[i].slice(1), 16);
}

/** Draws both places at every zoom, and measures each view against the source. */
async function measure({ onTestFinished }, route, screenRatio, options) {
  const page = await openMapPage(browser, site.url, { deviceScaleFactor: screenRatio });
  onTestFinished(() => page.close());
  await page.evaluate(async (size) => {
    globalThis.map = await newMap({ size, center: [0, 0] });
  }, VIEW_MAP_PIXELS);
  await ROUTES[route](page, options, onTestFinished);
  await page.evaluate(() => fill(map, 's'));

  const views = [];
  for (const zoom of ZOOMS) {
    for (const [place, center] of Object.entries(PLACES)) {
      const picture = pictureOf({ center, zoom, size: VIEW_MAP_PIXELS, pixelRatio: screenRatio });
      const bound = boundAt(zoom, screenRatio, options);
      const canvas = await draw(page, { center, zoom });
      const bare = barePixels(canvas, picture, bound);
      await fillPinholes(page, canvas, bare.slice(0, MOST_PINHOLES));
      const cracks = bare.filter((at) => canvas[at] === 0).length;
      views.push({ place, zoom, bound, error: worstError(canvas, picture), cracks, pinholes: bare.length - cracks });
    }
  }
  expect([...page.errors, ...(await page.evaluate(() => map.errors))]).toEqual([]);
  return views;
}

const faulty = (views) => views.filter(({ error, bound, cracks }) => error > bound || cracks > 0);

describe.each([1, 2])('at pixel ratio %i', (pixelRatio) => {
  test.for(['server', 'plugin', 'PMTiles'])(
    'the %s route shows no crack, and no wrong colour beyond the bound, to three zooms past the last',
    async (route, context) => {
      expect(faulty(await measure(context, route, pixelRatio, { pixelRatio, maxZoom: LAST_ZOOM }))).toEqual([]);
    },
  );

  test('geojson-vt shows cracks in both places', async (context) => {
    const views = await measure(context, 'geojson-vt', pixelRatio, { pixelRatio });
    // Fewer pinholes than the most shows that the hit test itself found a gap.
    const cracked = views
      .filter(({ cracks, pinholes }) => cracks > 0 && pinholes < MOST_PINHOLES)
      .map(({ place }) => place);
    expect(new Set(cracked)).toEqual(new Set(Object.keys(PLACES)));
  });
});

test.for([
  ['PMTiles', 1],
  ['server', 1],
  ['plugin', 2],
])('compact tiles by the %s route keep the same bound at pixel ratio %i', async ([route, pixelRatio], context) => {
  const options = { pixelRatio, maxZoom: LAST_ZOOM, compact: true };
  expect(faulty(await measure(context, route, pixelRatio, options))).toEqual([]);
});

test('with no last zoom, the plugin keeps half a device pixel at pixel ratio 2 at every whole zoom', async (context) => {
  expect(faulty(await measure(context, 'plugin', 2, { pixelRatio: 2 }))).toEqual([]);
});

test('tiles made for pixel ratio 1 keep half a map pixel on a screen of ratio 2, but not half a device pixel', async (context) => {
  const views = await measure(context, 'PMTiles', 2, { pixelRatio: 1, maxZoom: LAST_ZOOM });
  expect(faulty(views)).toEqual([]);
  expect(views.find(({ zoom }) => zoom === 4).error).toBeGreaterThan(0.5);
});
