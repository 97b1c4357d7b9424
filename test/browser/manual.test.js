// Runs the commands and the pages of the README, the tutorial and the recipes, as they are written there.
import { cpSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { build as bundle } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { codeBlocksOf, readPage, sectionsOf } from '../manual/pages.js';
import { commandsOf, Reader } from '../manual/reader.js';
import { CITIES, COMMUNES, DEPARTMENTS } from '../manual/samples.js';
import { propertiesAt } from '../manual/tiles.js';
import { launchBrowser, serveFiles, watchErrors } from '../support/browser.js';

const PATIENCE = { timeout: 60_000, interval: 500 };
const tutorial = readPage('docs/tutorial.md');
const recipes = readPage('docs/recipes.md');

let reader;
let browser;
let host;
let printedByTutorial;

beforeAll(async () => {
  reader = new Reader();
  // The recipes go on from the tutorial.
  printedByTutorial = await reader.follow(commandsOf(tutorial));
  await reader.follow(commandsOf(recipes));
  browser = await launchBrowser();
  host = await serveFiles(reader.root);
});

afterAll(async () => {
  await browser?.close();
  await host?.close();
  reader?.close();
});

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const codeOf = (anchor, wanted) =>
  codeBlocksOf(sectionsOf(recipes).get(anchor)).find(({ language }) => language === wanted).code;
const featuresIn = (archive, zoom, layer) => propertiesAt(reader.path(archive), zoom, layer);
const valuesOf = (features, name) => new Set(features.map((properties) => properties[name]));

/** The test fails if the page has an error, which a request to another host would be. */
async function open(folder) {
  const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
  const errors = watchErrors(page);
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(`${host.url}/${folder}/`);
  return page;
}

/** Builds a project with Vite, and opens it. The first of the modules is its entry. */
async function openBundled(folder, modules, publicFiles) {
  const html = `<!doctype html><div id="map" style="height: 600px"></div>
    <script type="module" src="./${Object.keys(modules)[0]}"></script>`;
  for (const name of publicFiles) cpSync(reader.path(name), reader.path(`${folder}/public/${name}`));
  for (const [name, code] of Object.entries({ ...modules, 'index.html': html })) {
    writeFileSync(reader.path(`${folder}/${name}`), code);
  }
  await bundle({ root: reader.path(folder), base: './', configFile: false, logLevel: 'silent' });
  return open(`${folder}/dist`);
}

/** Waits until several of the colours that the code gives its classes each cover some of the page. */
async function expectClassesOf(code, page) {
  const palette = code.match(/#[0-9a-f]{6}/g);
  const countShown = async () => {
    const { data } = PNG.sync.read(await page.screenshot());
    const pixels = new Uint32Array(Uint8Array.from(data).buffer);
    const packed = (colour) => Buffer.from(`${colour.slice(1)}ff`, 'hex').readUInt32LE();
    return palette.map(packed).filter((colour) => pixels.filter((pixel) => pixel === colour).length > 100).length;
  };
  await expect.poll(countShown, PATIENCE).toBeGreaterThan(1);
}

const expectText = (page, text) => expect.poll(() => page.innerText('body'), PATIENCE).toMatch(text);
const expectLegend = (page, property) => expectText(page, new RegExp(`^${property}$`, 'm'));

test("the README's two commands give a map with a legend", async () => {
  const newcomer = new Reader();
  onTestFinished(() => newcomer.close());
  await newcomer.follow(commandsOf(readPage('README.md')).filter((command) => command.startsWith('npx ')));
  cpSync(newcomer.path('site'), reader.path('readme-site'), { recursive: true });
  await expectLegend(await open('readme-site'), 'population');
});

describe('the tutorial', () => {
  test('serves the shapefile, and joins the table with the summary that it quotes', () => {
    const [tileJson, summary] = printedByTutorial;
    expect(JSON.parse(tileJson).vector_layers).toMatchObject([{ id: 'communes', fields: { code: 'String' } }]);
    const [quoted] = /^Joined .*/m.exec(tutorial);
    expect(summary).toContain(quoted.replace(/\d[\d,]+/, COMMUNES.length));
  });

  test("has each department's density at zoom 6, and the communes at zoom 7", async () => {
    const departments = await featuresIn('france.pmtiles', 6, 'communes');
    for (const name of Object.values(DEPARTMENTS)) {
      const members = COMMUNES.filter(({ properties }) => properties.department === name);
      const density = sum(members.map((it) => it.population)) / sum(members.map((it) => it.properties.area_km2));
      expect(departments.find(({ department }) => department === name).density).toBe(Number(density.toFixed(1)));
    }
    expect(valuesOf(await featuresIn('france.pmtiles', 7, 'communes'), 'code').size).toBe(COMMUNES.length);
  });

  test.each(['site', 'plain-site'])('writes a map of density in the folder %s', async (folder) => {
    await expectLegend(await open(folder), 'density');
  });
});

describe('the recipes', () => {
  test('the pmtiles:// page draws its classes, with the credit', async () => {
    const html = codeOf('pmtiles-in-your-own-maplibre-page', 'html');
    writeFileSync(reader.path('page/index.html'), html);
    const page = await open('page');
    await expectClassesOf(html, page);
    await expectText(page, 'IGN, INSEE');
  });

  test('the clusters keep the population, the largest city shows first, and zoom 10 has all', async () => {
    const populations = CITIES.map(({ population }) => population);
    const clusters = await featuresIn('cities.pmtiles', 0, 'cities');
    expect(clusters.length).toBeLessThan(CITIES.length);
    expect(sum(clusters.map(({ population }) => population))).toBe(sum(populations));
    expect(valuesOf(await featuresIn('places.pmtiles', 0, 'cities'), 'name')).toEqual(new Set(['Paris']));
    expect(valuesOf(await featuresIn('cities.pmtiles', 10, 'cities'), 'population')).toEqual(new Set(populations));
  });

  test('small polygons of land cover are merged, and none is lost', async () => {
    const polygons = await featuresIn('landcover.pmtiles', 4, 'landcover');
    expect(polygons.length).toBeLessThan(100);
    expect(sum(polygons.map(({ member_count = 1 }) => member_count))).toBe(400);
  });

  test.each([
    [8, 500],
    [10, 100],
    [12, 50],
  ])('zoom %i has a contour every %i m', async (zoom, interval) => {
    const expected = Array.from({ length: 1000 / interval }, (_, i) => interval * (i + 1));
    expect(valuesOf(await featuresIn('contours.pmtiles', zoom, 'contours'), 'ele')).toEqual(new Set(expected));
  });

  test.each([
    ['cities-site', 'population'],
    ['landcover-site', 'class'],
    ['contours-site', 'ele'],
  ])('%s opens with a legend of %s', async (folder, property) => {
    await expectLegend(await open(folder), property);
  });

  test('the React app draws its classes', async () => {
    const app = codeOf('react', 'jsx');
    const main = `import { createRoot } from 'react-dom/client';
      import App from './App.jsx';
      createRoot(document.getElementById('map')).render(<App />);`;
    const page = await openBundled('react', { 'main.jsx': main, 'App.jsx': app }, ['communes.zip', 'population.csv']);
    await expectClassesOf(app, page);
  });

  test.each(['openlayers', 'leaflet'])('the page for %s draws its classes', async (recipe) => {
    const code = codeOf(recipe, 'js');
    await expectClassesOf(code, await openBundled(recipe, { 'main.js': code }, ['france.pmtiles']));
  });
});
