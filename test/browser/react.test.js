import { build } from 'esbuild';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { openMapPage, serveMapPage } from './map-page.js';
import { BLACK, BLUE, GREEN, RED } from './plugin-page.js';

const PATIENCE = { timeout: 30_000 };

let browser;
let site;
let page;

beforeAll(async () => {
  const leaveOutMapLibre = (bundler) =>
    bundler.onResolve({ filter: /^maplibre-gl$/ }, () => ({ path: '/maplibre/maplibre-gl.mjs', external: true }));
  const { outputFiles } = await build({
    entryPoints: ['test/browser/page/react-app.js'],
    bundle: true,
    format: 'esm',
    write: false,
    // Only React's development build runs effects twice.
    define: { 'process.env.NODE_ENV': '"development"' },
    plugins: [{ name: 'served-maplibre', setup: leaveOutMapLibre }],
  });
  site = await serveMapPage({
    // esbuild does not copy them.
    '/parts/': 'dist/maplibre/parts',
    '/app.js': (_, response) => response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(outputFiles[0].text),
  });
  browser = await launchBrowser();
});

beforeEach(async () => {
  page = await openMapPage(browser, site.url);
  await page.addScriptTag({ url: '/app.js', type: 'module' });
  await page.evaluate(async () => {
    globalThis.props = { mapStyle: blankStyle(), source: { id: 's', data: square('#f00', { id: 1 }) } };
    globalThis.map = await render(props);
  });
  await expectColour(RED);
});

afterEach(async () => {
  expect([...page.errors, ...(await page.evaluate(() => errors))]).toEqual([]);
  await page.close();
});

afterAll(async () => {
  await browser?.close();
  await site?.close();
});

const expectColour = (colour) => expect.poll(() => page.evaluate(() => colourAt(map)), PATIENCE).toBe(colour);
const expectWorkers = (count) =>
  expect.poll(() => page.workers().filter((worker) => worker.url().startsWith('blob:')).length, PATIENCE).toBe(count);
const edit = () => page.evaluate(() => sourceRef.current.updateData({ add: [square('#00f', { id: 1 })] }));

test('the source follows its data with one worker, and equal props leave its edits alone', async () => {
  await edit();
  await page.evaluate(() => void render({ ...props, source: structuredClone(props.source) }));
  await expectColour(BLUE);
  await page.evaluate(() => void render({ ...props, source: { id: 's', data: square('#0f0') } }));
  await expectColour(GREEN);
  await expectWorkers(1);
});

test.each([true, false])(
  'the source, its edits and its layer survive a new style, with diffing %s',
  async (styleDiffing) => {
    await edit();
    await page.evaluate((styleDiffing) => {
      const layers = [{ id: 'other', type: 'background', paint: { 'background-color': '#0f0' } }];
      render({ ...props, styleDiffing, mapStyle: { ...blankStyle(), layers } });
    }, styleDiffing);
    await expect
      .poll(
        () =>
          page.evaluate(() =>
            coloursOn(map, [
              [0, 0],
              [4, 0],
            ]),
          ),
        PATIENCE,
      )
      .toEqual([BLUE, GREEN]);
    await expectWorkers(1);
  },
);

test('other options make a new source, and the layer comes back', async () => {
  await page.evaluate(() => void render({ ...props, source: { ...props.source, set: { colour: '#0f0' } } }));
  await expectColour(GREEN);
  await expectWorkers(1);
});

test('the worker ends when the source is unmounted, or the whole map', async () => {
  await page.evaluate(() => void render({ ...props, source: undefined }));
  await expectColour(BLACK);
  await expectWorkers(0);
  await page.evaluate(() => void render({ ...props, source: { data: square('#0f0') } }));
  await expectColour(GREEN);
  await page.evaluate(() => unmount());
  await expectWorkers(0);
});
