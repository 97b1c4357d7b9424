import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, serveFiles, watchErrors } from '../support/browser.js';

/** Serves the test page with the built plugin and MapLibre, and any further mounts. */
export function serveMapPage(mounts) {
  return serveFiles({
    '/': join(PROJECT_ROOT, 'test/browser/page'),
    '/dist/': join(PROJECT_ROOT, 'dist'),
    '/maplibre/': join(PROJECT_ROOT, 'node_modules/maplibre-gl/dist'),
    ...mounts,
  });
}

/** The packages of the versions that the plugin supports. 5.0 stands for those before 5.21, which load another way. */
export const MAPLIBRE_PACKAGES = ['maplibre-gl-4', 'maplibre-gl-5.0', 'maplibre-gl-5', 'maplibre-gl'];

/** The mount that puts one of those in the test page. Before version 6, MapLibre is a script that sets a global. */
export function mountOf(name) {
  if (name === 'maplibre-gl') return {};
  const script = readFileSync(join(PROJECT_ROOT, 'node_modules', name, 'dist/maplibre-gl.js'));
  const module = `${script}
    const { Map: MapClass, LngLatBounds: Bounds, addProtocol: add } = globalThis.maplibregl;
    export { MapClass as Map, Bounds as LngLatBounds, add as addProtocol };`;
  return {
    '/maplibre/maplibre-gl.mjs': (_, response) =>
      response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(module),
  };
}

/** Opens a page that has the globals of page/page.js. Its errors gather in `page.errors`. */
export async function openMapPage(browser, url, options) {
  const page = await browser.newPage(options);
  page.errors = watchErrors(page);
  await page.goto(url);
  return page;
}
