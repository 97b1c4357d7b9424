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

/** Opens a page that has the globals of page/page.js. Its errors gather in `page.errors`. */
export async function openMapPage(browser, url, options) {
  const page = await browser.newPage(options);
  page.errors = watchErrors(page);
  await page.goto(url);
  return page;
}
