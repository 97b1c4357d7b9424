import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { createTileHandler } from '../../dist/node.js';
import { launchBrowser } from '../support/browser.js';
import { cells } from '../support/coverage.js';
import { box, degrees, path, point, polygon } from '../support/shapes.js';
import { openMapPage, serveMapPage } from './map-page.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Runs in the page, whose background is black. */
async function draw({ url, center, layers, places }) {
  const map = await newMap({ center, zoom: 6, size: 400 });
  map.addSource('s', { type: 'vector', url });
  for (const [type, sourceLayer, paint] of layers)
    map.addLayer({ id: type, type, source: 's', 'source-layer': sourceLayer, paint });
  return { colours: await coloursOn(map, places), errors: map.errors };
}

/** The colours that MapLibre draws at these pixels of the home tile. */
async function coloursAt(pixels, features, options, layers) {
  const inputs = [{ layer: 'data', geojson: { type: 'FeatureCollection', features } }];
  const tiles = await createTileHandler({ inputs, maxZoom: 10, basePath: '/tiles', ...options });
  const site = await serveMapPage({ '/tiles/': tiles.listener });
  onTestFinished(() => Promise.all([site.close(), tiles.close()]));
  const page = await openMapPage(browser, site.url);
  const view = { center: degrees(pixels[0]), places: pixels.map(degrees) };
  const { colours, errors } = await page.evaluate(draw, { ...view, layers, url: `${site.url}/tiles/data.json` });
  expect([...errors, ...page.errors]).toEqual([]);
  return colours;
}

const FILL = ['fill', 'data', { 'fill-color': '#f00', 'fill-antialias': false }];
const neighbours = [polygon(box(440, 100, 490, 160)), polygon(box(490, 100, 560, 160))];

test('a translucent stroke is as strong on an inner border as on an outer one, and shows no tile edge', async () => {
  const stroke = (layer) => [['line', layer, { 'line-color': '#fff', 'line-opacity': 0.4, 'line-width': 24 }]];
  const places = path('490 130, 440 130, 510 130');
  const [inner, outer, tileEdge] = await coloursAt(places, neighbours, { borders: true }, stroke('data-borders'));
  expect([inner, tileEdge]).toEqual([outer, '#000']);
  expect(outer).not.toBe('#000');
  // The polygons' own outlines have both faults.
  const [twice, once, cut] = await coloursAt(places, neighbours, {}, stroke('data'));
  expect([twice === once, cut === '#000']).toEqual([false, false]);
});

test('a label is drawn in the middle of its polygon, across a tile edge too', async () => {
  const squares = [polygon(box(420, 100, 480, 160)), polygon(box(480, 100, 540, 160))];
  const dots = ['circle', 'data-labels', { 'circle-color': '#ff0', 'circle-radius': 8 }];
  const colours = await coloursAt(path('510 130, 514 130, 450 130, 480 130, 530 130'), squares, { labels: true }, [
    FILL,
    dots,
  ]);
  expect(colours).toEqual(['#ff0', '#ff0', '#ff0', '#f00', '#f00']);
});

test('all of 2,000 holes are drawn once the polygon is cut, and no cut shows', async () => {
  const corners = Array.from({ length: 2000 }, (_, n) => [105 + (n % 50) * 6, 105 + Math.floor(n / 50) * 6]);
  const sieve = [polygon(box(100, 100, 410, 350), ...corners.map(([x, y]) => box(x, y, x + 3, y + 3)))];
  const places = [
    [250, 220],
    ...corners.flatMap(([x, y]) => [
      [x + 1.5, y + 1.5],
      [x + 4.5, y + 4.5],
    ]),
  ];
  const count = async (options) =>
    (await coloursAt(places, sieve, options, [FILL])).slice(1).filter((colour) => colour === '#000').length;
  expect(await count({})).toBe(499);
  expect(await count({ cutHoles: true })).toBe(2000);
});

test('a coverage that is merged to fit shows no hole', async () => {
  const places = Array.from({ length: 4000 }, (_, n) => [
    512 + ((n % 80) - 40) * 2.5 * (n === 0 ? 0 : 1),
    110 + Math.floor(n / 80) * 2,
  ]);
  expect(new Set(await coloursAt(places, cells(30, 12), { maxTileBytes: 1000 }, [FILL]))).toEqual(new Set(['#f00']));
});

test('regions, then districts, are filled by their sums, and one layer draws their borders by level', async () => {
  const districts = [100, 140, 180, 220].map((left, n) => ({
    ...polygon(box(left, 100, left + 40, 160)),
    properties: { region: n >> 1, votes: 10 * n },
  }));
  const layers = [
    ['fill', 'data', { 'fill-color': ['step', ['get', 'votes'], '#f00', 10, '#0f0', 50, '#00f'] }],
    ['line', 'data-borders', { 'line-color': '#fff', 'line-width': ['match', ['get', 'level'], 1, 16, 4] }],
  ];
  const places = path('120 130, 140 130, 160 130, 175 130, 200 130, 215 130, 220 130');
  const coloursUpTo = (zoom) =>
    coloursAt(places, districts, { dissolve: `region:-${zoom}`, aggregate: ['votes:sum'], borders: true }, layers);
  expect(await coloursUpTo(6)).toEqual(['#0f0', '#0f0', '#0f0', '#fff', '#00f', '#00f', '#00f']);
  expect(await coloursUpTo(5)).toEqual(['#f00', '#fff', '#0f0', '#fff', '#0f0', '#0f0', '#fff']);
});

test('a cluster is drawn between its points, as large as their count, and a lone point as itself', async () => {
  const towns = path('100 100, 130 100, 115 130, 220 110').map(point);
  const paint = {
    'circle-color': ['case', ['has', 'cluster'], '#ff0', '#0ff'],
    'circle-radius': ['*', 4, ['coalesce', ['get', 'point_count'], 1]],
  };
  const places = path('115 110, 124 110, 100 100, 220 110, 229 110');
  const colours = await coloursAt(places, towns, { cluster: 50 }, [['circle', 'data', paint]]);
  expect(colours).toEqual(['#ff0', '#ff0', '#000', '#0ff', '#000']);
});
