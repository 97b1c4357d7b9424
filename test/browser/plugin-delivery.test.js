// The ways in which the built plugin reaches a page.
import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { build, createServer } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, PROJECT_ROOT, serveFiles, watchErrors } from '../support/browser.js';
import { scratch } from '../support/scratch.js';

const ring = [
  [-9, -9],
  [9, -9],
  [0, 9],
  [-9, -9],
];
const triangle = {
  type: 'Feature',
  properties: { name: 'triangle' },
  geometry: { type: 'Polygon', coordinates: [ring] },
};

/** It needs several parts: the reader, proj4 and the evaluator. */
const TABLE = 'n,wkt\n1,"POLYGON((-9e5 -9e5,9e5 -9e5,0 9e5,-9e5 -9e5))"';
const TABLE_OPTIONS = `crs: '+proj=merc +R=6378137', set: { name: ['concat', 'tri', 'angle'] }`;
const DATA = { 'triangle.json': JSON.stringify(triangle), 'triangle.csv': TABLE };

/** Names the page after the feature in the middle of the map. It is valid as JavaScript and as TypeScript. */
const showTriangle = (file = 'triangle.csv', options = TABLE_OPTIONS) => `
  const map = new maplibregl.Map({ container: 'map', style: { version: 8, sources: {}, layers: [] } });
  map.on('load', () => {
    new DovetileSource(maplibregl, '${file}', { pixelRatio: 2, promoteId: 'name', ${options} }).addTo(map, 's');
    map.addLayer({ id: 'fill', type: 'fill', source: 's', 'source-layer': 'data' });
    map.once('idle', () => { document.title = String(map.queryRenderedFeatures([64, 64])[0].id); });
  });`;

const pageWith = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><div id="map" style="width: 128px; height: 128px"></div>${script}`;

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

async function expectTriangleAt(url) {
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  const errors = watchErrors(page);
  await page.goto(url);
  await expect.poll(async () => errors[0] ?? (await page.title()), { timeout: 60_000 }).toBeTruthy();
  expect([await page.title(), ...errors]).toEqual(['triangle']);
}

async function serve(mounts) {
  const { url, close } = await serveFiles(mounts);
  onTestFinished(close);
  return url;
}

test.each(['the same origin', 'another origin'])('a plain module script loads the plugin from %s', async (where) => {
  const packages = {
    '/dovetile/dist/': join(PROJECT_ROOT, 'dist'),
    '/maplibre-gl/': join(PROJECT_ROOT, 'node_modules/maplibre-gl'),
  };
  const origin = where === 'another origin' ? await serve(packages) : '';
  const { root } = scratch({
    ...DATA,
    'index.html': pageWith(`<script type="module">
      import * as maplibregl from '${origin}/maplibre-gl/dist/maplibre-gl.mjs';
      import { DovetileSource } from '${origin}/dovetile/dist/maplibre/index.js';
      ${showTriangle()}</script>`),
  });
  await expectTriangleAt(await serve({ '/': root, ...packages }));
});

const MAPLIBRE = { '/maplibre-gl/': join(PROJECT_ROOT, 'node_modules/maplibre-gl') };
const IMPORT_MAPLIBRE = "import * as maplibregl from '/maplibre-gl/dist/maplibre-gl.mjs';";
const MAIN_PAGE = pageWith('<script type="module" src="/main.js"></script>');

/** Mounts that serve a folder's page and scripts with a policy that allows no blob:, no data: and no eval. */
function strictly(root, otherOrigin = '') {
  const policy = `default-src 'self'; script-src 'self' ${otherOrigin}; style-src 'unsafe-inline'; img-src data:`;
  const send = ({ url }, response) => {
    const [path] = url.split('?');
    const headers = {
      'Content-Type': path === '/' ? 'text/html' : 'text/javascript',
      'Content-Security-Policy': policy,
    };
    response.writeHead(200, headers).end(readFileSync(join(root, path === '/' ? 'index.html' : path)));
  };
  return { '/': send };
}

test('the plugin is under 110 kB gzipped', () => {
  expect(gzipSync(readFileSync('dist/maplibre/index.js')).length).toBeLessThan(110_000);
});

test('GeoJSON needs only two files', async () => {
  const { root } = scratch({
    ...DATA,
    ...Object.fromEntries(['dist/maplibre/index.js', 'dist/errors.js'].map((file) => [file, readFileSync(file)])),
    'index.html': MAIN_PAGE,
    'main.js': `${IMPORT_MAPLIBRE} import { DovetileSource } from '/dist/maplibre/index.js'; ${showTriangle('triangle.json', '')}`,
  });
  await expectTriangleAt(await serve({ '/': root, ...MAPLIBRE }));
});

test('under a strict policy, a worker of the page loads the parts from the origin of the plugin', async () => {
  const origin = await serve({ '/dist/': join(PROJECT_ROOT, 'dist') });
  const { root } = scratch({
    ...DATA,
    'worker.js': readFileSync('dist/maplibre/worker.js'),
    'index.html': MAIN_PAGE,
    'main.js': `${IMPORT_MAPLIBRE} import { DovetileSource } from '${origin}/dist/maplibre/index.js';
      ${showTriangle('triangle.csv', `${TABLE_OPTIONS}, workerUrl: 'worker.js'`)}`,
  });
  await expectTriangleAt(await serve({ ...strictly(root, origin), ...MAPLIBRE }));
});

test('where a bundler has left the parts behind, they are found beside the worker', async () => {
  const contents = `import { DovetileSource } from './dist/maplibre/index.js';
    ${showTriangle('triangle.csv', `${TABLE_OPTIONS}, workerUrl: '/copied/worker.js'`)}`;
  const stdin = { contents, resolveDir: PROJECT_ROOT };
  const [{ text }] = buildSync({ stdin, bundle: true, format: 'iife', write: false, logLevel: 'error' }).outputFiles;
  const { root } = scratch({ ...DATA, 'index.html': MAIN_PAGE, 'main.js': `${IMPORT_MAPLIBRE} ${text}` });
  await expectTriangleAt(await serve({ '/': root, '/copied/': join(PROJECT_ROOT, 'dist/maplibre'), ...MAPLIBRE }));
});

test.for(['', "workerUrl: 'worker.js',"])(
  'the rarer tile options need no parts under any bundler: %j',
  async (more) => {
    const options = `${more} snap: 1, cutHoles: true, maxTileBytes: 1000, method: 'sum-area', topology: 'detours'`;
    const contents = `import { DovetileSource } from './dist/maplibre/index.js'; ${showTriangle('triangle.json', options)}`;
    const stdin = { contents, resolveDir: PROJECT_ROOT };
    const [{ text }] = buildSync({ stdin, bundle: true, format: 'iife', write: false, logLevel: 'error' }).outputFiles;
    const { root } = scratch({
      ...DATA,
      'worker.js': readFileSync('dist/maplibre/worker.js'),
      'index.html': MAIN_PAGE,
      'main.js': `${IMPORT_MAPLIBRE} ${text}`,
    });
    await expectTriangleAt(await serve({ '/': root, ...MAPLIBRE }));
  },
);

/** Dovetile is copied, not linked, since Vite bundles a dependency ahead only if it lies in node_modules. */
function viteProject(show = showTriangle()) {
  const { root, path } = scratch({
    'public/triangle.csv': TABLE,
    'index.html': pageWith('<script type="module" src="/main.ts"></script>'),
    'main.ts': `
      import * as maplibregl from 'maplibre-gl';
      import maplibreWorker from 'maplibre-gl/dist/maplibre-gl-worker.mjs?url';
      import { DovetileSource } from 'dovetile/maplibre';
      maplibregl.setWorkerUrl(maplibreWorker);
      ${show}
      // @ts-expect-error The options have types.
      export const mistake = () => new DovetileSource(maplibregl, '', { method: 'none of them' });`,
  });
  mkdirSync(path('node_modules/dovetile'), { recursive: true });
  for (const name of ['package.json', 'dist']) cpSync(name, path(`node_modules/dovetile/${name}`), { recursive: true });
  for (const name of ['maplibre-gl', 'vite', '@types']) {
    symlinkSync(join(PROJECT_ROOT, 'node_modules', name), path(`node_modules/${name}`), 'junction');
  }
  return { root, configFile: false, logLevel: 'error' };
}

test("it runs under Vite's development server", async () => {
  const project = viteProject();
  const options = { host: '127.0.0.1', port: 0, fs: { allow: [project.root, PROJECT_ROOT] } };
  const server = await createServer({ ...project, server: options });
  onTestFinished(() => server.close());
  await server.listen();
  await expectTriangleAt(server.resolvedUrls.local[0]);
});

test('it runs when built by Vite', async () => {
  const project = viteProject();
  await build(project);
  await expectTriangleAt(await serve(join(project.root, 'dist')));
});

test('it runs when built by Vite, with workerUrl under a strict policy', async () => {
  const project = viteProject(`import workerUrl from 'dovetile/maplibre/worker?url';
    ${showTriangle('triangle.csv', `${TABLE_OPTIONS}, workerUrl`)}`);
  await build(project);
  await expectTriangleAt(await serve(strictly(join(project.root, 'dist'))));
});

test('its types accept MapLibre and refuse a wrong option', () => {
  const tsc = `"${join(PROJECT_ROOT, 'node_modules/.bin/tsc')}" --strict --noEmit --skipLibCheck --module preserve`;
  expect(execSync(`${tsc} --types vite/client main.ts`, { cwd: viteProject().root, encoding: 'utf8' })).toBe('');
});
