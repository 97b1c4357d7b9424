import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { build } from '../../dist/node.js';
import { handlerOf, listen, PATIENCE, square, squareText } from '../node/serve/serving.js';
import { launchBrowser, watchErrors } from '../support/browser.js';
import { scratch } from '../support/scratch.js';
import { feature, line, path, point } from '../support/shapes.js';

/** So narrow that the panel starts closed, and the data is fitted around the middle. */
const SIDE = 500;
const MIDDLE = [SIDE / 2, SIDE / 2];
const BACKGROUND = 'f6f5f1';
const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** Opens the viewer, mounted under a prefix. When the test ends, the console must hold no error. */
async function view(inputs, options, hash = '') {
  const handler = await handlerOf(inputs, { basePath: '/tiles', ...options });
  const url = await listen(handler.listener);
  const page = await browser.newPage({ viewport: { width: SIDE, height: SIDE } });
  const errors = watchErrors(page);
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`${url}/tiles${hash}`);
  return { page, warnings: handler.warnings };
}

async function colourAt(page, [x, y]) {
  const { data } = PNG.sync.read(await page.screenshot({ clip: { x, y, width: 1, height: 1 } }));
  return data.toString('hex', 0, 3);
}

const expectDrawn = (page, pixel) => expect.poll(() => colourAt(page, pixel), PATIENCE).not.toBe(BACKGROUND);
const zoomOf = async (page) => Number((await page.textContent('#zoom')).replace('zoom ', ''));

async function clickedText(page, pixel) {
  await page.mouse.click(...pixel);
  return (await page.locator('.features').allInnerTexts()).join().replace(/\s+/g, ' ').trim();
}

test('the map is fitted to the data', async () => {
  const { page } = await view([{ geojson: square(), layer: 'a' }]);
  await expectDrawn(page, MIDDLE);
  const [inside, outside] = [await colourAt(page, MIDDLE), BACKGROUND];
  const colours = [];
  for (const x of [25, 35, SIDE - 35, SIDE - 25]) colours.push(await colourAt(page, [x, SIDE / 2]));
  expect(colours).toEqual([outside, inside, inside, outside]);
});

test('polygons, lines and points each get a colour, and can be switched off', async () => {
  const layers = { points: point([250, 250]), lines: line(path('100 250, 400 250')), areas: square() };
  const { page } = await view(Object.entries(layers).map(([layer, geojson]) => ({ geojson, layer, name: 'all' })));
  await expectDrawn(page, MIDDLE);
  await page.click('summary');
  const [nearMiddle, colours] = [[SIDE / 2 + 1, SIDE / 2], new Set()];
  for (const name of Object.keys(layers)) {
    const colour = await colourAt(page, nearMiddle);
    colours.add(colour);
    await page.getByLabel(name).uncheck();
    await expect.poll(() => colourAt(page, nearMiddle), PATIENCE).not.toBe(colour);
  }
  expect(colours.size).toBe(3);
  expect(await colourAt(page, nearMiddle)).toBe(BACKGROUND);
});

test('a click shows the properties of a feature, and markup in them or in a name stays text', async () => {
  const geojson = { ...square({ [MARKUP]: MARKUP, count: 3 }), id: 7 };
  const { page } = await view([{ geojson, layer: MARKUP, name: '<b>a & "b"' }]);
  await expectDrawn(page, MIDDLE);
  expect(await clickedText(page, MIDDLE)).toBe(`<b>a & "b" / ${MARKUP} Polygon, id 7 ${MARKUP} ${MARKUP} count 3`);
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await clickedText(page, [10, SIDE / 2])).toBe('');
});

test('zooming goes on past the last zoom, and the view survives a reload of the page', async () => {
  const { page } = await view([{ geojson: square(), layer: 'a' }], { maxZoom: 6 });
  await expectDrawn(page, MIDDLE);
  const fitted = await zoomOf(page);
  await page.getByRole('button', { name: 'Zoom in' }).click();
  await expect.poll(() => page.url(), PATIENCE).toContain(`#${Number((fitted + 1).toFixed(2))}/`);
  await page.reload();
  await expectDrawn(page, [10, SIDE / 2]);
  expect(await zoomOf(page)).toBeCloseTo(fitted + 1);
});

test('an archive of MapLibre Tiles that starts at a deep zoom opens at that zoom', async () => {
  const output = scratch().path('deep.pmtiles');
  await build({ inputs: [{ geojson: square(), layer: 'a' }], output, minZoom: 9, maxZoom: 9, tileFormat: 'mlt' });
  const { page } = await view([output]);
  await expectDrawn(page, MIDDLE);
  expect(await zoomOf(page)).toBe(9);
});

test('a lone point on the corner of four tiles is shown', async () => {
  const { page } = await view([{ geojson: feature('Point', [0, 0], { label: 'here' }), layer: 'a' }]);
  await expectDrawn(page, MIDDLE);
  expect(await clickedText(page, MIDDLE)).toBe('a Point label here');
});

test('the map follows a watched file, and outlasts a broken one', async () => {
  const file = scratch({ 'a.json': squareText() }).path('a.json');
  const { page, warnings } = await view([file], { watch: true });
  await expectDrawn(page, MIDDLE);
  writeFileSync(file, '{"type":');
  await expect.poll(() => warnings, PATIENCE).toHaveLength(1);
  expect(await clickedText(page, MIDDLE)).toContain('first');
  writeFileSync(file, squareText('second'));
  // Below the popup, and seldom enough to be no double click.
  await expect.poll(() => clickedText(page, [100, 400]), { ...PATIENCE, interval: 700 }).toContain('second');
});

test('a tile that cannot be drawn is reported on the page', async () => {
  const folder = scratch({
    'bad/0/0/0.pbf': 'not a tile',
    'bad/tiles.json': JSON.stringify({ maxzoom: 0, vector_layers: [{ id: 'a' }] }),
  }).path('bad');
  const { page } = await view([folder], {}, '#1/0/0');
  expect(await page.getByRole('alert').textContent()).toContain('bad/0/0/0.mvt');
});
