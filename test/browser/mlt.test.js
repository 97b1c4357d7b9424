import { encodeTile } from '@maplibre/mlt';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { build, createTileHandler } from '../../dist/node.js';
import { repack } from '../../src/core/tile/mlt/repack.ts';
import { launchBrowser } from '../support/browser.js';
import { LAYOUTS, layoutOf, mosaics } from '../support/mosaics.js';
import { scratch } from '../support/scratch.js';
import { box, degrees, line, multiPolygon, path, point, polygon, seeded } from '../support/shapes.js';
import { mountOf, openMapPage, serveMapPage } from './map-page.js';

const having = (feature, id, properties) => ({ ...feature, id, properties });
// Around the corner of four tiles.
const features = [
  having(polygon(box(460, 460, 520, 560), box(470, 470, 490, 490)), 1, { colour: '#f00', mixed: 1 }),
  having(multiPolygon([box(520, 460, 560, 500)], [box(520, 520, 560, 560)]), 2 ** 53 - 1, {
    colour: '#0f0',
    mixed: 'a',
  }),
  having(line(path('450 568, 570 568')), 3, {}),
  having(point([540, 510]), 4, {}),
];
const inputs = [{ layer: 'data', geojson: { type: 'FeatureCollection', features } }];
const PLACES = path('480 540, 480 480, 540 480, 540 540, 500 568, 540 510').map(degrees);

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Runs in the page. Only the TileJSON tells MapLibre the format. */
async function draw({ url, center, places }) {
  const map = await newMap({ center, zoom: 6 });
  map.addSource('s', { type: 'vector', url });
  const add = (type, geometry, paint) =>
    map.addLayer({ id: type, type, source: 's', 'source-layer': 'data', filter: ['==', '$type', geometry], paint });
  add('fill', 'Polygon', { 'fill-color': ['get', 'colour'] });
  add('line', 'LineString', { 'line-color': '#00f', 'line-width': 6 });
  add('circle', 'Point', { 'circle-color': '#ff0' });
  const colours = [];
  for (const place of places) colours.push(await colourAt(map, place));
  const found = [0, 2].map((i) => map.queryRenderedFeatures(map.project(places[i]))[0]);
  const facts = found.map(({ id, properties }) => [id, properties.mixed]);
  return { colours, facts, errors: map.errors, picture: await pixelsInBase64(map) };
}

test('MapLibre draws an MLT tileset, pixel for pixel as it draws the MVT one', async () => {
  const folder = scratch();
  const outputs = ['mlt', 'mvt'].map((format) => folder.path(`${format}.mbtiles`));
  await build({ inputs, output: outputs[0], minZoom: 6, maxZoom: 6, tileFormat: 'mlt' });
  await build({ inputs, output: outputs[1], minZoom: 6, maxZoom: 6 });
  const tiles = await createTileHandler({ inputs: outputs, basePath: '/tiles' });
  const site = await serveMapPage({ '/tiles/': tiles.listener });
  onTestFinished(() => Promise.all([site.close(), tiles.close()]));
  const page = await openMapPage(browser, site.url);
  const asked = [];
  page.context().on('request', (request) => asked.push(request.url()));

  const view = { center: degrees([512, 512]), places: PLACES };
  const mlt = await page.evaluate(draw, { ...view, url: `${site.url}/tiles/mlt.json` });
  expect(mlt.colours).toEqual(['#f00', '#000', '#0f0', '#0f0', '#00f', '#ff0']);
  expect(mlt.facts).toEqual([
    [1, 1],
    [2 ** 53 - 1, 'a'],
  ]);
  expect([...mlt.errors, ...page.errors]).toEqual([]);
  expect(asked).toContain(`${site.url}/tiles/mlt/6/33/22.mlt`);
  const mvt = await page.evaluate(draw, { ...view, url: `${site.url}/tiles/mvt.json` });
  expect(mlt.picture === mvt.picture).toBe(true);
});

/** Runs in the page. Gives the one tile's picture, and the features that MapLibre finds in it. */
async function drawMosaic(url) {
  const map = await newMap({ size: 512, center: [0, 0], zoom: 0 });
  map.addSource('s', { type: 'vector', tiles: [url], maxzoom: 0, encoding: 'mlt' });
  fill(map, 's', { colour: ['rgb', 255, ['%', ['*', 40, ['get', 'serial']], 256], 0] });
  const picture = await pixelsInBase64(map);
  const found = map.querySourceFeatures('s', { sourceLayer: 'data' });
  const facts = found.map(({ id, properties, geometry }) => JSON.stringify([id, properties, geometry]));
  map.remove();
  return { picture, facts, errors: map.errors };
}

test.each(['maplibre-gl-5', 'maplibre-gl'])('%s reads each vertex dictionary, and numbers as steps', async (name) => {
  const tiles = {};
  for (const [n, layout] of LAYOUTS.entries()) {
    const features = mosaics(seeded(1))[layout].map((ring, i) => ({
      id: 1000 + i,
      properties: { serial: 5000 - i },
      geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]].map(([x, y]) => [x - 100, y])] },
    }));
    tiles[`${n}-plain`] = encodeTile([{ name: 'data', extent: 8192, features }]);
    tiles[`${n}-repacked`] = repack(tiles[`${n}-plain`]);
    expect(layoutOf(tiles[`${n}-repacked`])).toBe(layout);
  }
  const answer = (request, response) => response.end(tiles[request.url.split('/').at(-1)]);
  const site = await serveMapPage({ ...mountOf(name), '/tiles/': answer });
  onTestFinished(site.close);
  const page = await openMapPage(browser, site.url);
  for (const n of LAYOUTS.keys()) {
    const plain = await page.evaluate(drawMosaic, `${site.url}/tiles/${n}-plain`);
    const repacked = await page.evaluate(drawMosaic, `${site.url}/tiles/${n}-repacked`);
    expect(plain.facts).not.toEqual([]);
    expect(repacked.facts).toEqual(plain.facts);
    expect(repacked.picture === plain.picture).toBe(true);
    expect([...repacked.errors, ...page.errors]).toEqual([]);
  }
});
