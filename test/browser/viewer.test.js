import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { describe, expect, test } from 'vitest';
import { build } from '../../dist/node.js';
import { handlerOf, listen, square, squareText } from '../node/serve/serving.js';
import { scratch } from '../support/scratch.js';
import { box, feature, line, path, point, polygon } from '../support/shapes.js';
import { AT_HOME, BACKGROUND, DESKTOP, eventually, MARKUP, onScreen, PHONE, startBrowser } from './map-visitor.js';

const visit = startBrowser();
const MIDDLE = onScreen([250, 250]);
/** Of the part of the screen beside the panel, where a fitted map has its middle. */
const FITTED_MIDDLE = [598, 260];
const STATES = createRequire(import.meta.url).resolve('us-atlas/states-10m.json');

const having = (properties, shape) => ({ ...shape, properties });
const layerOf = (features, layer = 'a') => ({ geojson: { type: 'FeatureCollection', features }, layer });

/** Opens the viewer, mounted under a prefix. */
async function view(inputs, options, address = AT_HOME, pageOptions = {}) {
  const handler = await handlerOf(inputs, { basePath: '/tiles', ...options });
  const server = { isDown: false };
  const url = await listen((request, response) =>
    server.isDown ? request.socket.destroy() : handler.listener(request, response),
  );
  return { ...(await visit(`${url}/tiles${address}`, pageOptions)), server };
}

async function built(inputs, options) {
  const output = scratch().path('built.pmtiles');
  await build({ inputs, output, threads: 1, ...options });
  return output;
}

/** Whether anything is drawn on the map, clear of the panel and the buttons. */
const showsData = async ({ coloursIn }) => (await coloursIn([310, 70], 520, 380)).some((each) => each !== BACKGROUND);

describe('opening', () => {
  test('the map is fitted to the data, beside the panel', async () => {
    const { colourAt, drawn } = await view([layerOf([square()])], {}, '');
    await drawn(FITTED_MIDDLE);
    const [inside, colours] = [await colourAt(FITTED_MIDDLE), []];
    for (const y of [25, 35, DESKTOP.height - 35, DESKTOP.height - 25]) colours.push(await colourAt([598, y]));
    expect(colours).toEqual([BACKGROUND, inside, inside, BACKGROUND]);
  });

  test('the map is fitted to what is coloured, and not to the ground under it', async () => {
    const inputs = [layerOf([polygon(box(-3000, -3000, 3000, 3000))], 'ground'), layerOf([square({ crop: 'oats' })])];
    const { zoom } = await view(inputs, {}, '?color-by=crop');
    expect(await zoom()).toBeCloseTo(6 + Math.log2((DESKTOP.height - 60) / 300), 1);
  });

  const apart = [layerOf([polygon(box(0, 0, 20, 20)), polygon(box(2000, 1500, 2020, 1520))])];
  test.each([
    ['a source', async () => [apart, { minZoom: 10, maxZoom: 10 }]],
    ['the US states', async () => [[{ path: STATES }], { minZoom: 10, maxZoom: 10 }]],
    ['an archive', async () => [[await built(apart, { minZoom: 10, maxZoom: 10, tileFormat: 'mlt' })]]],
    ['a layer', async () => [apart, { maxZoom: 10, layers: { a: { minZoom: 10 } } }]],
    ['two tilesets', async () => [[...apart, layerOf([point([-900, 900])], 'b')], { minZoom: 10, maxZoom: 10 }]],
  ])('with a deep first zoom and nothing in the middle, the map of %s opens on data', async (_, make) => {
    const [inputs, options] = await make();
    const visitor = await view(inputs, options, '');
    expect(await visitor.zoom()).toBe(10);
    await eventually(() => showsData(visitor)).toBe(true);
  });

  test('a zoom with no data says to zoom in, which leads to the data', async () => {
    const visitor = await view(apart, { minZoom: 10, maxZoom: 10 }, '#3/0/0');
    const hint = visitor.page.getByRole('button', { name: 'Zoom in to see the data' });
    await hint.click();
    await eventually(() => showsData(visitor)).toBe(true);
    expect([await visitor.zoom(), await hint.isVisible()]).toEqual([10, false]);
  });

  test('a layer that starts deeper than another says so in the legend, and leads to itself', async () => {
    const inputs = [layerOf([line(path('0 0, 500 0, 500 500'))]), layerOf([polygon(box(20, 460, 30, 470))], 'deep')];
    const visitor = await view([await built(inputs, { maxZoom: 11, layers: { deep: { minZoom: 11 } } })], {}, '');
    await visitor.page.getByRole('button', { name: 'Zoom in to see deep' }).click();
    await eventually(visitor.zoom).toBe(11);
    await eventually(() => showsData(visitor)).toBe(true);
  });

  const across = [layerOf([feature('Point', [178, -17]), feature('Point', [-179, -18]), feature('Point', [179, -16])])];
  test.each([
    ['a source', async () => across],
    ['an archive', async () => [await built(across, { maxZoom: 7 })]],
  ])('%s across the antimeridian opens on its own few degrees', async (_, make) => {
    const visitor = await view(await make(), {}, '');
    expect(await visitor.zoom()).toBeCloseTo(7, 0);
    await eventually(() => showsData(visitor)).toBe(true);
  });

  test('a lone point, even on the corner of four tiles, opens at the zoom of a town', async () => {
    const { drawn, zoom, clickedText } = await view([layerOf([feature('Point', [0, 0], { n: 1 })])], {}, '');
    await drawn(FITTED_MIDDLE);
    expect([await zoom(), await clickedText(FITTED_MIDDLE)]).toEqual([12, 'a Point n 1']);
  });

  test('zooming goes on past the last zoom, and the view survives a reload of the page', async () => {
    const { page, drawn, zoom } = await view([layerOf([square()])], { maxZoom: 6 });
    await drawn(MIDDLE);
    await page.getByRole('button', { name: 'Zoom in' }).click();
    await eventually(() => page.url()).toContain('#7/');
    await page.reload();
    await drawn(MIDDLE);
    expect(await zoom()).toBe(7);
  });
});

describe('drawing', () => {
  test('polygons, lines and points each get a colour, and can be switched off', async () => {
    const layers = { points: point([250, 250]), lines: line(path('100 250, 400 250')), areas: square() };
    const inputs = Object.entries(layers).map(([layer, geojson]) => ({ geojson, layer, name: 'all' }));
    const { page, drawn, colourAt } = await view(inputs);
    await drawn(MIDDLE);
    const colours = new Set();
    for (const name of Object.keys(layers)) {
      const colour = await colourAt(MIDDLE);
      colours.add(colour);
      await page.getByLabel(name).uncheck();
      await eventually(() => colourAt(MIDDLE)).not.toBe(colour);
    }
    expect([colours.size, await colourAt(MIDDLE)]).toEqual([3, BACKGROUND]);
  });

  test('a property that is chosen colours the map, and the choices survive a reload of the page', async () => {
    const fields = [having({ crop: 'oats' }, square()), having({ crop: 'rye' }, polygon(box(400, 100, 500, 400)))];
    const { page, legend, colourAt } = await view([layerOf(fields), layerOf([point([250, 250])], 'b')]);
    await page.getByLabel('Colour').selectOption('crop');
    await page.getByRole('checkbox', { name: 'b', exact: true }).uncheck();
    expect(new URL(page.url()).search).toBe('?color-by.a=crop&hide=b');
    await page.reload();
    await page.waitForSelector('#legend li');
    const colours = await legend();
    await eventually(() => colourAt(MIDDLE)).toBe(colours.get('oats'));
    expect(await colourAt(onScreen([450, 250]))).toBe(colours.get('rye'));
    expect(colours.get('oats')).not.toBe(colours.get('rye'));
  });

  test('an address with a property that is not there says so, and the map is still drawn', async () => {
    const { drawn, textOf } = await view([layerOf([square({ crop: 'oats' })])], {}, `?color-by=corp${AT_HOME}`);
    await drawn(MIDDLE);
    expect(await textOf('#problems')).toContain('no layer has the property "corp"; choose one of crop');
  });

  test('a cluster shows its count, and a click takes it apart', async () => {
    const points = [point([240, 250]), point([260, 250]), point([50, 50])];
    const { page, drawn, zoom, coloursIn, textOf } = await view([layerOf(points)], { cluster: 30, maxZoom: 9 });
    await drawn(onScreen([250, 258]));
    await eventually(async () => new Set(await coloursIn(onScreen([245, 245]), 10)).size).toBeGreaterThan(5);
    await page.mouse.move(...MIDDLE);
    await eventually(() => textOf('#tooltip')).toBe('2 points');
    await page.mouse.click(...MIDDLE);
    await eventually(zoom).toBe(7);
    await drawn([DESKTOP.width / 2 + 20, DESKTOP.height / 2]);
  });

  test('hovering outlines one whole feature across tiles, though its neighbours are like it and none has an id', async () => {
    const twins = [box(400, 50, 540, 100), box(400, 100, 530, 150), box(100, 50, 200, 100)].map((ring) =>
      polygon(ring),
    );
    const { page, drawn, highlighted } = await view([layerOf(twins)]);
    for (const x of [450, 535]) await drawn(onScreen([x, 97]));
    await page.mouse.move(...onScreen([450, 125]));
    await eventually(highlighted).toEqual([400, 100, 530, 150]);
    await page.mouse.move(...onScreen([150, 75]));
    await eventually(highlighted).toEqual([100, 50, 200, 100]);
    await page.mouse.move(...onScreen([300, 300]));
    await eventually(highlighted).toBeUndefined();
  });
});

describe('the popup', () => {
  test('shows the properties of a feature, and markup in them or in a name stays text', async () => {
    const geojson = { ...square({ [MARKUP]: MARKUP, count: 3 }), id: 7 };
    const inputs = [{ geojson, layer: MARKUP, name: '<b>a & "b"' }];
    const { page, drawn, clickedText, textOf } = await view(inputs, { attribution: `${MARKUP} &copy; us` });
    await drawn(MIDDLE);
    expect(await clickedText(MIDDLE)).toBe(`${MARKUP} ${MARKUP} · Polygon · id 7 ${MARKUP} ${MARKUP} count 3`);
    expect([await textOf('h1'), await textOf('#credit')]).toEqual(['<b>a & "b"', 'bold © us']);
    expect(await page.locator('img, b').count()).toBe(0);
    expect(await clickedText(onScreen([50, 450]))).toBe('');
  });

  test('names no id for a feature of a MapLibre Tile that has none', async () => {
    const { drawn, clickedText } = await view([layerOf([square({ n: 1 })])], { tileFormat: 'mlt' });
    await drawn(MIDDLE);
    expect(await clickedText(MIDDLE)).toBe('a Polygon n 1');
  });

  test('closes when its layer is switched off', async () => {
    const { page, drawn, clickedText } = await view([layerOf([square({ n: 1 })])]);
    await drawn(MIDDLE);
    expect(await clickedText(MIDDLE)).toContain('n 1');
    await page.getByRole('checkbox', { name: 'a', exact: true }).uncheck();
    expect(await page.getByRole('dialog').isVisible()).toBe(false);
  });

  test('shows the new values after a reload, and closes when its feature is gone', async () => {
    const file = scratch({ 'a.json': squareText() }).path('a.json');
    const { drawn, clickedText, textOf } = await view([file], { watch: true });
    await drawn(MIDDLE);
    expect(await clickedText(MIDDLE)).toContain('first');
    writeFileSync(file, squareText('second'));
    await eventually(() => textOf('.features')).toContain('second');
    writeFileSync(file, JSON.stringify(point([10, 10])));
    await eventually(() => textOf('.features')).toBe('');
  });

  test.each([
    ['a phone', PHONE, path('5 5, 385 200, 5 300, 195 560')],
    ['a desktop', DESKTOP, path('305 20, 305 150, 20 500, 895 300')],
  ])('stays on the screen of %s and clear of the panel, and keeps its keys whole', async (_, viewport, pixels) => {
    const properties = { population: 1, municipality: 'long words '.repeat(20), link: 'x'.repeat(200) };
    const inputs = [layerOf([having(properties, polygon(box(-600, -600, 1000, 1000)))])];
    const { page, drawn } = await view(inputs, { maxZoom: 2 }, AT_HOME, { viewport });
    await drawn([340, 300]);
    for (const pixel of pixels) {
      await page.mouse.click(...pixel);
      const [popup, panel] = [await page.getByRole('dialog').boundingBox(), await page.locator('#panel').boundingBox()];
      const [right, bottom] = [popup.x + popup.width, popup.y + popup.height];
      expect(Math.min(popup.x, popup.y, viewport.width - right, viewport.height - bottom)).toBeGreaterThan(0);
      expect(
        Math.max(popup.x - panel.x - panel.width, popup.y - panel.y - panel.height, panel.y - bottom),
      ).toBeGreaterThan(0);
      const lineCounts = await page.$$eval('.features th', (keys) =>
        keys.map((key) => {
          const range = document.createRange();
          range.selectNodeContents(key);
          return range.getClientRects().length;
        }),
      );
      expect(lineCounts).toEqual([1, 1, 1]);
      await page.keyboard.press('Escape');
    }
  });
});

describe('problems', () => {
  test('a broken save is told over the old data, until the file is mended', async () => {
    const file = scratch({ 'a.json': squareText() }).path('a.json');
    const { drawn, clickedText, textOf } = await view([file], { watch: true });
    await drawn(MIDDLE);
    writeFileSync(file, '{"type":');
    await eventually(() => textOf('#problems')).toMatch(/^a was not reloaded, so its old data is shown: a\.json/);
    expect(await clickedText(MIDDLE)).toContain('first');
    writeFileSync(file, squareText('second'));
    await eventually(() => textOf('#problems')).toBe('');
  });

  test('a server that does not answer is told of until it does, and the tiles that it missed then come', async () => {
    const inputs = [layerOf([square()])];
    const { page, server, drawn, textOf, colourAt } = await view(inputs, {}, '#7/0/0', { allowedErrors: /ERR_|fetch/ });
    server.isDown = true;
    await eventually(() => textOf('#problems')).toBe('The server does not answer.');
    await page.evaluate((hash) => Object.assign(location, { hash }) && undefined, AT_HOME);
    await eventually(() => textOf('#problems')).toContain('.mvt');
    expect(await colourAt(MIDDLE)).toBe(BACKGROUND);
    server.isDown = false;
    await eventually(() => textOf('#problems')).toBe('');
    await drawn(MIDDLE);
  });

  test('a tile that cannot be drawn is reported on the page', async () => {
    const folder = scratch({
      'bad/0/0/0.pbf': 'not a tile',
      'bad/tiles.json': JSON.stringify({ maxzoom: 0, vector_layers: [{ id: 'a' }] }),
    }).path('bad');
    const { page } = await view([folder], {}, '#1/0/0');
    expect(await page.getByRole('alert').textContent()).toContain('bad/0/0/0.mvt');
  });
});
