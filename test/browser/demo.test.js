import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { zipSync } from 'fflate';
import GeoJSONVT from 'geojson-vt';
import { PNG } from 'pngjs';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { checkOptions, METHOD_NAMES, TOPOLOGY_NAMES } from '../../src/core/base/options.ts';
import { sourceOf } from '../../src/core/source/source-of-geojson.ts';
import { TileIndex } from '../../src/core/tiler/live/tile-index.ts';
import { Verifier } from '../../src/core/tools/verify/verifier.ts';
import { launchBrowser, PROJECT_ROOT, serveFiles, watchErrors } from '../support/browser.js';

const PATIENCE = { timeout: 90_000, interval: 100 };
const SUB_PATH = '/some/sub-path/';

let site;
let server;
let browser;
let page;
let errors;

beforeAll(async () => {
  site = mkdtempSync(join(tmpdir(), 'dovetile-demo-'));
  await build({ root: join(PROJECT_ROOT, 'demo'), logLevel: 'error', build: { outDir: site } });
  server = await serveFiles({ [SUB_PATH]: site });
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(site, { recursive: true, force: true });
});

afterEach(() => expect(errors.splice(0)).toEqual([]));

async function visit(fragment, options = { viewport: { width: 900, height: 560 } }) {
  await page?.close();
  page = await browser.newPage(options);
  page.setDefaultTimeout(PATIENCE.timeout);
  errors = watchErrors(page);
  await page.goto(`${server.url}${SUB_PATH}${fragment}`);
  await measured();
}

const eventually = (read) => expect.poll(read, PATIENCE);
const measured = () => page.waitForSelector('body:has(#progress:empty) #figures[aria-busy=false]');
const inUrl = (key) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(key);
const viewInUrl = () => inUrl('view')?.split('/').map(Number) ?? [];
const closeup = (side) => page.$eval(`#closeup-${side}`, (canvas) => canvas.toDataURL());

async function figures(side) {
  const read = async (name) => Number((await page.textContent(`#${name}-${side}`)).replace(/[^\d.]/g, ''));
  return { torn: await read('torn'), error: await read('error'), vertices: await read('vertices') };
}

/** The red, green and blue of each pixel of a PNG, with its share of the way across. */
function pixelsOf(png) {
  const { data, width } = PNG.sync.read(png);
  return Array.from({ length: data.length / 4 }, (_, i) => [...data.subarray(4 * i, 4 * i + 3), (i % width) / width]);
}

/** As little red as makes a glow. */
const isPink = ([red, green]) => red > 85 && green < red / 2;
const isLand = ([red, , blue]) => red < 60 && blue > 60;
const closeupPixels = async (side) => pixelsOf(Buffer.from((await closeup(side)).split(',')[1], 'base64'));
const pinkInCloseup = async (side) => (await closeupPixels(side)).filter(isPink);

/** What the maps show between two shares of their width, without the controls and the glow. */
async function shown(from = 0, to = 1) {
  const style = '#stage > :not(.map), .glow { visibility: hidden }';
  const png = await page.screenshot({ style, clip: await page.locator('#stage').boundingBox() });
  const pixels = pixelsOf(png).filter(([, , , share]) => share >= from && share < to);
  return { hasLand: pixels.some(isLand), hasCracks: pixels.some(isPink) };
}

const CRACKED = { hasLand: true, hasCracks: true };
const WHOLE = { hasLand: true, hasCracks: false };

async function drop(name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('#stage', 'dragover', { dataTransfer });
  expect(await page.isVisible('#drop-hint')).toBe(true);
  await page.dispatchEvent('#stage', 'drop', { dataTransfer });
}

async function dragBy(selector, right, down) {
  const [x, y] = await middleOf(selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down, { steps: 2 });
  await page.mouse.up();
}

/** Chooses files, given by name, and waits until they are shown or refused. */
async function choose(files) {
  const fileOf = ([name, content]) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
  await page.setInputFiles('#file', Object.entries(files).map(fileOf));
  await measured();
}

async function middleOf(selector) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + width / 2, y + height / 2];
}

/** A ragged line north from latitude 12 to 16. */
const ragged = (longitude) =>
  Array.from({ length: 401 }, (_, i) => [longitude + 0.012 * Math.sin(i * i + longitude), 12 + i / 100]);

const collectionOf = (...polygons) => ({
  type: 'FeatureCollection',
  features: polygons.map((rings, id) => ({
    type: 'Feature',
    id,
    properties: {},
    geometry: { type: 'Polygon', coordinates: rings.map((ring) => [...ring, ring[0]]) },
  })),
});

/** One tall field beside three short ones, whose corners it has no reason to keep. */
function fields() {
  const [west, middle, east] = [4, 6, 8].map(ragged);
  const between = (left, right, from, to) => [[...right.slice(from, to + 1), ...left.slice(from, to + 1).reverse()]];
  const short = [0, 133, 266].map((from) => between(middle, east, from, from + 133));
  return collectionOf(between(west, middle, 0, 400), ...short);
}

/** An island with a ragged coast, one straight border, and a ragged lake within a pixel or two of it. */
function islandWithLake() {
  const border = [
    [6, 12],
    [6, 16],
  ];
  const lake = [[5, 15], [5, 13], ...ragged(5.984).slice(100, 301)].reverse();
  return collectionOf([[...border, ...ragged(4).reverse()], lake], [[...ragged(8), ...border.toReversed()]]);
}

/** The figures of `dovetile verify` for the one tile of zoom 5 that holds the fields. */
function verified(bytesAt) {
  const [zoom, x, y] = [5, 16, 14];
  const verifier = new Verifier(sourceOf(fields(), checkOptions()));
  const report = verifier.verifyZoom(zoom, [{ x, y, bytes: bytesAt(zoom, x, y) }]);
  return { torn: report.counts.torn, error: Number(report.errorPixels.toFixed(2)), vertices: report.vertices };
}

describe('the opening view', () => {
  beforeAll(() => visit(''));

  test('has cracks left of the swipe and none right of it', async () => {
    await eventually(() => shown(0, 0.49)).toEqual(CRACKED);
    await eventually(() => shown(0.51, 1)).toEqual(WHOLE);
  });

  test('counts torn edges for geojson-vt only, and finds Dovetile within half a pixel', async () => {
    const [baseline, dovetile] = [await figures('baseline'), await figures('dovetile')];
    expect(baseline.torn).toBeGreaterThan(0);
    expect(dovetile.torn).toBe(0);
    expect(dovetile.error).toBeGreaterThan(0);
    expect(dovetile.error).toBeLessThanOrEqual(0.5);
  });

  test('magnifies a crack, and the same place without one', async () => {
    await eventually(async () => (await pinkInCloseup('baseline')).length).toBeGreaterThan(0);
    expect(await pinkInCloseup('dovetile')).toEqual([]);
  });

  test('dragging the swipe to the left uncovers Dovetile where the cracks were', async () => {
    await dragBy('.knob', -400, 0);
    await eventually(() => inUrl('swipe')).toBe('0');
    await eventually(() => shown(0.01, 0.49)).toEqual(WHOLE);
  });

  test('dragging the magnifier shows another place, and keeps it in the URL', async () => {
    const before = await closeup('dovetile');
    await dragBy('#lens', 40, -30);
    await eventually(() => inUrl('lens')).not.toBeNull();
    await eventually(() => closeup('dovetile')).not.toBe(before);
  });

  test('a click just beside the magnifier moves it there', async () => {
    const [x, y] = (await middleOf('#lens')).map(Math.round);
    await page.mouse.click(x + 10, y + 5);
    await eventually(async () => (await middleOf('#lens')).map(Math.round)).toEqual([x + 10, y + 5]);
  });

  test('the wheel zooms, over the magnifier too, and the figures follow', async () => {
    const before = await figures('dovetile');
    await page.mouse.move(...(await middleOf('#lens')));
    await page.mouse.wheel(0, -300);
    await eventually(() => page.textContent('#measured')).toMatch(/zoom 4/);
    expect((await figures('dovetile')).vertices).not.toBe(before.vertices);
    await eventually(() => viewInUrl()[0]).toBeGreaterThan(4);
    // In this view, SwiftShader leaves a pixel of the top row bare.
    await eventually(() => shown(0.01, 1)).toEqual(WHOLE);
  });

  test('the compact switch lowers the bytes, with no crack and within half a pixel', async () => {
    const kilobytes = async () => Number.parseInt(await page.textContent('#bytes-dovetile'), 10);
    await measured();
    const before = await kilobytes();
    await page.check('#compact');
    await measured();
    expect(await kilobytes()).toBeLessThan(0.9 * before);
    const { torn, error } = await figures('dovetile');
    expect(torn).toBe(0);
    expect(error).toBeLessThanOrEqual(0.5);
    await eventually(() => shown(0.01, 1)).toEqual(WHOLE);
    await eventually(() => inUrl('compact')).toBe('on');
  });
});

test('the counties of Puerto Rico, four pixels wide together, throw no spark into the sea', async () => {
  await visit('#data=counties&view=0/37.6/-90&swipe=0', { viewport: { width: 1100, height: 700 } });
  await eventually(() => shown()).toEqual(WHOLE);
});

describe('a dropped file', () => {
  beforeAll(async () => {
    await visit('#view=9/0/0');
    await drop('fields.geojson', JSON.stringify(fields()));
    await page.waitForSelector('#data-file[aria-pressed=true]');
    await measured();
  });

  test('is fitted to the view, and has the figures that verify gives', async () => {
    await eventually(() => viewInUrl()[2]).toBeCloseTo(6, 1);
    await page.click('#zoom-out');
    await eventually(() => page.textContent('#measured')).toMatch(/zoom 5/);
    await measured();
    const [baseline, dovetile] = [new GeoJSONVT(fields()), new TileIndex(fields())];
    const baselineBytes = (...address) => fromGeojsonVt({ data: baseline.getTile(...address) });
    const expected = verified(baselineBytes);
    expect(expected.torn).toBeGreaterThan(0);
    expect(await figures('baseline')).toEqual(expected);
    expect(await figures('dovetile')).toEqual(verified((...address) => dovetile.getTileBytes(...address)));
  });

  test('is tiled again by the method that is picked', async () => {
    expect(await page.locator('#method option').allTextContents()).toEqual(METHOD_NAMES);
    expect(await page.locator('#topology option').allTextContents()).toEqual(TOPOLOGY_NAMES);
    const before = await figures('dovetile');
    const index = new TileIndex(fields(), { method: 'douglas-peucker' });
    const expected = verified((...address) => index.getTileBytes(...address));
    expect(expected).not.toEqual(before);
    await page.selectOption('#method', 'douglas-peucker');
    await eventually(() => figures('dovetile')).toEqual(expected);
    await eventually(() => inUrl('method')).toBe('douglas-peucker');
  });

  test("has the picked method's own bound beside its error", async () => {
    await page.selectOption('#method', 'digital-strip');
    expect(await page.textContent('#bound-dovetile')).toBe('1.63 px');
    await page.selectOption('#method', 'douglas-peucker');
    expect(await page.textContent('#bound-dovetile')).toBe('0.50 px');
    await measured();
  });

  test.each([
    ['cut short', '{"type":"FeatureCollection","features":[\n{"type":"Fea', /broken\.json, line 2.*cut short/],
    [
      'in metres',
      '{"type":"Point","coordinates":[650000,6860000]}',
      /broken\.json.*in degrees; save the file as[^-]+$/m,
    ],
    ['empty', '{"type":"FeatureCollection","features":[]}', /broken\.json has no polygon, line or point/],
  ])('that is %s is explained, and the map stays', async (_, text, message) => {
    const before = await figures('dovetile');
    await drop('broken.json', text);
    await eventually(() => page.innerText('#problem')).toMatch(message);
    await page.click('#problem-close');
    expect(await page.isVisible('#problem')).toBe(false);
    expect(await figures('dovetile')).toEqual(before);
    expect((await shown()).hasLand).toBe(true);
  });

  test('shows no crack for a lake beside a border, or for a coast that moved', async () => {
    await page.press('#swipe', 'End');
    const before = await figures('baseline');
    await drop('island.geojson', JSON.stringify(islandWithLake()));
    await eventually(() => figures('baseline')).not.toEqual(before);
    await measured();
    expect((await figures('baseline')).error).toBeGreaterThan(0.25);
    await eventually(() => shown()).toEqual(WHOLE);
  });

  test('is not held against geojson-vt where it is cut at the antimeridian', async () => {
    const square = [
      [175, -5],
      [185, -5],
      [185, 5],
      [175, 5],
    ];
    await drop('dateline.geojson', JSON.stringify(collectionOf([square])));
    await eventually(() => viewInUrl()[1]).toBeCloseTo(0);
    await measured();
    const { error, vertices } = await figures('baseline');
    expect(vertices).toBeGreaterThan(0);
    expect(error).toBeLessThan(0.5);
  });

  test('can be chosen with a button instead, and what cannot be drawn is reported', async () => {
    const features = [{ type: 'Point', coordinates: [2, 48] }, null].map((geometry) => ({ type: 'Feature', geometry }));
    const buffer = Buffer.from(features.map((feature) => JSON.stringify(feature)).join('\n'));
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.press('#data-file', 'Enter')]);
    await chooser.setFiles({ name: 'towns.geojsonl', mimeType: 'text/plain', buffer });
    await eventually(() => page.innerText('#problem')).toMatch(/towns\.geojsonl: 1 feature left out/);
    await eventually(() => viewInUrl().slice(1)).toEqual([48, 2]);
  });
});

describe("the plugin's formats", () => {
  const fixture = (name) => readFileSync(join(PROJECT_ROOT, 'test/node/input/formats/fixtures', name));
  const LAMBERT = Object.fromEntries(
    ['shp', 'shx', 'dbf', 'prj'].map((ending) => [`lambert.${ending}`, fixture(`lambert.${ending}`)]),
  );
  const TOWNS = 'name;lon;lat\nSète;3,7;43,4\nLille;3,06;50,6\nBrest;-4,5;48,4\n';
  const problem = async () => ((await page.isVisible('#problem')) ? page.innerText('#problem-text') : '');

  beforeAll(() => visit('#view=9/0/0'));

  test.each([
    ['a zipped shapefile in Lambert 93', { 'lambert.zip': zipSync(LAMBERT) }],
    ["a shapefile's parts, chosen together", LAMBERT],
    ['gzipped FlatGeobuf', { 'lambert.fgb.gz': gzipSync(fixture('lambert.fgb')) }],
  ])('%s is shown', async (_, files) => {
    await choose(files);
    expect(await problem()).toBe('');
    expect((await figures('dovetile')).vertices).toBeGreaterThan(0);
    await eventually(() => viewInUrl()[1]).toBeGreaterThan(41);
    expect(await page.isVisible('#layer')).toBe(false);
  });

  test('TopoJSON opens on its largest layer, and another can be picked', async () => {
    const point = (longitude) => ({ type: 'Point', coordinates: [longitude, 0] });
    const objects = { one: point(0), two: { type: 'GeometryCollection', geometries: [point(1), point(2)] } };
    await choose({ 'a.json': JSON.stringify({ type: 'Topology', objects, arcs: [] }) });
    expect(await page.inputValue('#layer')).toBe('two');
    await page.selectOption('#layer', 'one');
    await eventually(() => viewInUrl().slice(1).map(Math.abs)).toEqual([0, 0]);
  });

  test('CSV is shown, with the magnifier on one of its points', async () => {
    await choose({ 'towns.csv': TOWNS });
    const isKeptVertex = ([red, green, blue]) => red > 240 && green > 190 && blue < 130;
    await eventually(async () => (await closeupPixels('dovetile')).some(isKeptVertex)).toBe(true);
  });

  test('a row that is left out is told of, with no flag', async () => {
    await choose({ 'towns.csv': `${TOWNS}Metz;6,2;49,1;extra\n` });
    expect(await problem()).toMatch(/^towns\.csv, line 5: .*save it as CSV with commas/);
    expect(await problem()).not.toContain('--');
  });

  test('a reload says that the file is gone, and keeps the glow off', async () => {
    await page.uncheck('#halo');
    await eventually(() => [inUrl('data'), inUrl('glow')]).toEqual(['file', 'off']);
    await page.reload();
    await eventually(problem).toMatch(/file of your own.*open it again/);
    expect(await page.isChecked('#halo')).toBe(false);
  });
});

describe('a link to a view', () => {
  beforeAll(() => visit('#data=countries&view=7.5/47/8&swipe=30&lens=47.1/7.9&method=douglas-peucker&topology=what'));

  test('opens that view, with the default for what makes no sense', async () => {
    expect(await page.getAttribute('#data-countries', 'aria-pressed')).toBe('true');
    expect(await page.textContent('#zoom')).toBe('z7.5');
    expect(await page.getAttribute('#swipe', 'aria-valuenow')).toBe('30');
    expect(await page.inputValue('#method')).toBe('douglas-peucker');
    await eventually(() => inUrl('topology')).toBeNull();
    expect(viewInUrl()).toEqual([7.5, 47, 8]);
    expect(inUrl('lens').split('/').map(Number)).toEqual([47.1, 7.9]);
  });

  test('Tab reaches every control', async () => {
    const reached = [];
    for (let presses = 0; presses < 15; presses++) {
      await page.keyboard.press('Tab');
      reached.push(await page.evaluate(() => document.activeElement.id || document.activeElement.localName));
    }
    const controls = 'data-counties data-countries data-file canvas edit swipe lens play zoom-out zoom-in';
    expect(reached.join(' ')).toBe(`${controls} method topology compact halo summary`);
  });

  test('keys move the swipe, the magnifier and the map', async () => {
    await page.press('#swipe', 'ArrowRight');
    await eventually(() => inUrl('swipe')).toBe('35');
    await page.press('#lens', 'ArrowUp');
    await eventually(() => Number.parseFloat(inUrl('lens'))).toBeGreaterThan(47.1);
    await page.press('#map-baseline .maplibregl-canvas', 'ArrowRight');
    await eventually(() => viewInUrl()[2]).toBeGreaterThan(8.1);
    await page.press('#map-baseline .maplibregl-canvas', '-');
    await eventually(() => viewInUrl()[0]).toBeLessThanOrEqual(7);
  });

  test('keys cannot move the magnifier off the map', async () => {
    const stage = await page.locator('#stage').boundingBox();
    await page.mouse.click(stage.x + 20, 200);
    for (let presses = 0; presses < 10; presses++) await page.press('#lens', 'ArrowLeft');
    expect((await middleOf('#lens'))[0]).toBeCloseTo(stage.x + 12, 0);
  });

  test('play zooms in and out again, until the visitor takes the map', async () => {
    const zoom = async () => Number((await page.textContent('#zoom')).slice(1));
    const start = await zoom();
    await page.press('#play', 'Space');
    await eventually(zoom).toBeGreaterThan(start + 2);
    await eventually(zoom).toBeLessThan(start + 1);
    await page.press('#map-baseline .maplibregl-canvas', 'ArrowUp');
    expect(await page.getAttribute('#play', 'aria-pressed')).toBe('false');
  });
});

describe('editing borders', () => {
  const side = (west) => ({
    type: 'Feature',
    properties: {},
    geometry: {
      type: 'Polygon',
      coordinates: [
        [
          [west, -1],
          [west + 1, -1],
          [west + 1, 1],
          [west, 1],
          [west, -1],
        ],
      ],
    },
  });
  const isBorder = ([, green, blue]) => green > 110 && blue > 110;
  const hasBorderAt = async (x, y) =>
    pixelsOf(await page.screenshot({ clip: { x: x - 2, y: y - 2, width: 4, height: 4 } })).some(isBorder);

  test('a dragged border moves in both neighbours, and stays moved when the editor opens again', async () => {
    await visit('#view=9/0/0');
    const buffer = Buffer.from(JSON.stringify({ type: 'FeatureCollection', features: [side(-1), side(0)] }));
    await page.setInputFiles('#file', { name: 'two.geojson', mimeType: 'application/geo+json', buffer });
    await page.waitForSelector('#data-file[aria-pressed=true]');
    await page.click('#edit');
    const box = await page.locator('#map-editor').boundingBox();
    const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
    await eventually(() => hasBorderAt(x, y)).toBe(true);

    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 100, y, { steps: 10 });
    await page.mouse.up();
    await eventually(() => page.textContent('#changed')).toBe('The last edit changed 2 shapes.');

    await page.click('#edit');
    await page.click('#edit');
    await eventually(() => hasBorderAt(x + 100, y)).toBe(true);
    expect([await hasBorderAt(x, y), await page.isVisible('#problem')]).toEqual([false, false]);
  });
});

describe('on a phone', () => {
  const [width, height] = [360, 740];
  beforeAll(() => visit('', { viewport: { width, height }, isMobile: true, hasTouch: true }));

  test('nothing is wider than the screen, and the map and its controls are on the first one', async () => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    for (const selector of ['#stage', '.choices', '.transport', '.knob', '.tag-baseline', '.tag-dovetile']) {
      const box = await page.locator(selector).boundingBox();
      expect(box.x, selector).toBeGreaterThanOrEqual(0);
      expect(box.x + box.width, selector).toBeLessThanOrEqual(width);
      expect(box.y + box.height, selector).toBeLessThanOrEqual(height);
    }
    await eventually(() => shown(0, 0.49)).toEqual(CRACKED);
  });

  test('the magnifier and its label start clear of the controls', async () => {
    const [frame, label] = await Promise.all(['#lens', '#lens span'].map((part) => page.locator(part).boundingBox()));
    for (const selector of ['.choices', '.transport', '.knob', '.tag-baseline', '.tag-dovetile', '#edit']) {
      const { x, y, width, height } = await page.locator(selector).boundingBox();
      const isBeside = label.x >= x + width || label.x + label.width <= x;
      const isAboveOrBelow = frame.y + 10 >= y + height || label.y + label.height <= y;
      expect(isBeside || isAboveOrBelow, selector).toBe(true);
    }
  });

  async function slide(selector, right) {
    const [x, y] = await middleOf(selector);
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x, y });
    await touch('touchMove', { x: x + right, y });
    await touch('touchEnd');
  }

  test('a finger drags the magnifier, and the map stays', async () => {
    await eventually(() => inUrl('view')).not.toBeNull();
    const [[x], view] = [await middleOf('#lens'), inUrl('view')];
    await slide('#lens', 30);
    await eventually(() => inUrl('lens')).not.toBeNull();
    expect((await middleOf('#lens'))[0]).toBeCloseTo(x + 30, 0);
    expect(inUrl('view')).toBe(view);
  });

  test('a finger drags the swipe', async () => {
    await slide('.knob', width / 4);
    await eventually(() => inUrl('swipe')).toBe('75');
  });
});
