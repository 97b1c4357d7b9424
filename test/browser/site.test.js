import { createReadStream, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { build } from '../../dist/node.js';
import { listen } from '../node/serve/serving.js';
import { runSite } from '../node/site/run-site.js';
import { serveFiles } from '../support/browser.js';
import { scratch } from '../support/scratch.js';
import { box, polygon } from '../support/shapes.js';
import { AT_HOME, BACKGROUND, eventually, MARKUP, onScreen, PHONE, startBrowser } from './map-visitor.js';

const visit = startBrowser();
const SUBPATH = '/some/maps/our farm/';

/** Two rows of four squares of 100 pixels, of which the last has no figure. */
const FIELDS = [10, 20, 30, 40, 50, 60, 7000, undefined].map((people, n) => {
  const [left, top] = [50 + 100 * (n % 4), 150 + 100 * (n >> 2)];
  const properties = { name: `Field ${n}`, people, farm: n % 4 < 2 ? 'West' : 'East' };
  return { ...polygon(box(left, top, left + 100, top + 100)), properties };
});
const cornerOf = (n) => onScreen([65 + 100 * (n % 4), 165 + 100 * (n >> 2)]);

async function siteOf(options, ...flags) {
  const { path } = scratch();
  const inputs = [{ geojson: { type: 'FeatureCollection', features: FIELDS }, layer: 'fields' }];
  await build({
    inputs,
    output: path('farm.pmtiles'),
    maxZoom: 6,
    threads: 1,
    borders: true,
    labels: true,
    ...options,
  });
  expect(runSite(path('farm.pmtiles'), '-o', path('site'), ...flags)).toMatchObject({ status: 0, stderr: '' });
  return path('site');
}

async function hostWithRanges(folder) {
  const server = await serveFiles({ [SUBPATH]: folder });
  onTestFinished(server.close);
  return `${server.url}${encodeURI(SUBPATH)}`;
}

/** It ignores ranges, and knows only the oldest types of files. */
async function simplestHost(folder) {
  const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
  const url = await listen((request, response) => {
    const file = join(
      folder,
      decodeURI(new URL(request.url, 'http://host').pathname).slice(SUBPATH.length) || 'index.html',
    );
    if (!existsSync(file)) return response.writeHead(404).end();
    createReadStream(file).pipe(
      response.writeHead(200, { 'Content-Type': types[extname(file)] ?? 'application/octet-stream' }),
    );
  });
  return `${url}${encodeURI(SUBPATH)}`;
}

/** The text of the legend's class that holds a figure. */
function classOf(people, legend) {
  if (people === undefined) return 'No data';
  return [...legend.keys()].find((text) => {
    const [low, high = Infinity] = text.replace('under', '0').replaceAll(',', '').match(/\d+/g).map(Number);
    return low <= people && people < high;
  });
}

test.each([
  ['mvt', 'an archive', [], hostWithRanges],
  ['mlt', 'an archive', [], hostWithRanges],
  ['mvt', 'files', ['--no-range-requests'], simplestHost],
  ['mlt', 'files', ['--no-range-requests'], simplestHost],
  ['mvt', 'an archive on a host that ignores ranges', [], simplestHost],
])('a site of %s tiles in %s has colours, legend, labels, hover and popup', async (tileFormat, _, flags, host) => {
  const url = await host(await siteOf({ tileFormat }, '--color-by', 'people', ...flags));
  const { page, requests, legend, colourAt, coloursIn, highlighted, textOf, clickedText } = await visit(url + AT_HOME);

  const classes = await legend();
  const expected = FIELDS.map(({ properties }) => classes.get(classOf(properties.people, classes)));
  expect(new Set(expected).size).toBeGreaterThan(5);
  for (const [n, colour] of expected.entries()) await eventually(() => colourAt(cornerOf(n))).toBe(colour);

  const inkOfLabel = async () =>
    (await coloursIn(onScreen([70, 190]), 60, 20)).filter((colour) => colour < '60').length;
  await eventually(inkOfLabel).toBeGreaterThan(20);
  expect(
    await page.evaluate(() =>
      [...document.fonts].some(({ family, status }) => /^maplibre/.test(family) && status === 'loaded'),
    ),
  ).toBe(true);

  await page.mouse.move(...cornerOf(1));
  await eventually(highlighted).toEqual([150, 150, 250, 250]);
  expect(await textOf('#tooltip')).toBe('Field 1 people: 20');
  const popup = await clickedText(cornerOf(6));
  for (const part of [/^Field 6 fields /, /people 7000/, /farm East/]) expect(popup).toMatch(part);
  expect(popup).not.toMatch(/NaN|labels|borders/);

  await page.locator('summary').click();
  await page.getByLabel('fields-labels').uncheck();
  await eventually(inkOfLabel).toBe(0);
  expect(requests.filter((request) => request.includes('/tiles/'))).not.toEqual([]);
  expect(requests.filter((request) => !request.startsWith(url) && !/^(data|blob):/.test(request))).toEqual([]);
});

test('a site of files asks for no tile that it lacks', async () => {
  const far = { geojson: polygon(box(1100, 1100, 1110, 1110)), layer: 'far' };
  const inputs = [{ geojson: FIELDS[0], layer: 'near' }, far];
  const url = await simplestHost(await siteOf({ inputs }, '--no-range-requests'));
  const { drawn, requests } = await visit(url + AT_HOME);
  await drawn(cornerOf(0));
  expect(requests.filter((request) => request.endsWith('.pbf'))).toEqual([`${url}tiles/farm/6/33/22.pbf`]);
});

test('borders are thicker between levels, and the legend follows the level that is shown', async () => {
  const options = { dissolve: ['farm:-5'], aggregate: { people: 'sum' } };
  const url = await hostWithRanges(await siteOf(options, '--color-by', 'people'));
  const { page, drawn, legend, coloursIn, colourAt } = await visit(url + AT_HOME);
  await drawn(cornerOf(0));
  const darkPixelsAcross = async (x) => {
    const row = await coloursIn(onScreen([x - 5, 170]), 10, 1);
    return row.filter((colour) => Number.parseInt(colour.slice(2, 4), 16) < 110).length;
  };
  expect([await darkPixelsAcross(150), await darkPixelsAcross(250)]).toEqual([0, 2]);

  const ofFields = await legend();
  await page.getByRole('button', { name: 'Zoom out' }).click();
  await eventually(legend).not.toEqual(ofFields);
  const ofFarms = await legend();
  // The map has halved round its middle.
  await eventually(() => colourAt([432, 212])).toBe(ofFarms.get(classOf(10 + 20 + 50 + 60, ofFarms)));
  expect(await colourAt([532, 212])).toBe(ofFarms.get(classOf(30 + 40 + 7000, ofFarms)));
  expect(await colourAt([532, 212])).not.toBe(await colourAt([432, 212]));
});

test('markup in a title, a name, a value or a credit stays text', async () => {
  const title = `</title>${MARKUP} $& "&amp;"`;
  const inputs = [{ geojson: { ...FIELDS[0], properties: { [MARKUP]: MARKUP } }, layer: MARKUP }];
  const options = { inputs, attribution: `<a href="https://example.com">Us</a> ${MARKUP}`, description: MARKUP };
  const folder = await siteOf(options, '--title', title, '--color-by', MARKUP);
  const { page, drawn, textOf, legend, clickedText } = await visit((await hostWithRanges(folder)) + AT_HOME);
  await drawn(cornerOf(0));
  expect(await clickedText(cornerOf(0))).toContain(`${MARKUP} ${MARKUP}`);
  expect([await page.title(), await textOf('h1'), await textOf('#about')]).toEqual([title, title, MARKUP]);
  expect([await textOf('#credit'), [...(await legend()).keys()][0]]).toEqual(['Us bold', MARKUP]);
  expect(await page.locator('img, b, #credit a').count()).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'style.json'), 'utf8')).sources.farm.attribution).toBe('Us bold');
});

test('the page draws an edited style.json, and keeps the edits that a choice does not touch', async () => {
  const folder = await siteOf({});
  const file = join(folder, 'style.json');
  writeFileSync(file, readFileSync(file, 'utf8').replace(`#${BACKGROUND}`, '#123456'));
  const { colourAt, legend } = await visit(`${await hostWithRanges(folder)}?color-by=farm${AT_HOME}`);
  await eventually(() => colourAt(cornerOf(0))).toBe((await legend()).get('West'));
  expect(await colourAt(onScreen([250, 450]))).toBe('123456');
});

test('on a phone the data fits above the legend, and a tap opens the popup', async () => {
  const url = await hostWithRanges(await siteOf({}, '--color-by', 'people'));
  const { page, drawn, coloursIn, textOf } = await visit(url, { viewport: PHONE, hasTouch: true, isMobile: true });
  const panel = await page.locator('#panel').boundingBox();
  expect([panel.width, Math.round(panel.y + panel.height)]).toEqual([PHONE.width, PHONE.height]);
  expect(panel.height).toBeLessThan(PHONE.height / 3);
  const middle = Math.round(panel.y / 2);
  await drawn([20, middle - 20]);
  const row = await coloursIn([0, middle - 20], PHONE.width, 1);
  expect([5, 15, 375, 385].map((x) => row[x] === BACKGROUND)).toEqual([true, false, false, true]);
  await page.touchscreen.tap(20, middle - 20);
  await eventually(() => textOf('.features')).toContain('Field 0');
});
