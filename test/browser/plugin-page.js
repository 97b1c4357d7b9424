import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { mountOf, openMapPage, serveMapPage } from './map-page.js';

export const [BLACK, RED, GREEN, BLUE] = ['#000', '#f00', '#0f0', '#00f'];

/** One page with a version of MapLibre, for the tests of a suite. Each gets a new `map`, and must log no error. */
export function sharedPage(maplibrePackage, mounts) {
  let browser;
  let site;
  let page;

  beforeAll(async () => {
    site = await serveMapPage({ ...mountOf(maplibrePackage), ...mounts });
    browser = await launchBrowser();
    page = await openMapPage(browser, site.url);
  });

  afterEach(async () => {
    await page.evaluate(() => void globalThis.map?.remove());
    expect(page.errors.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });

  /** Runs a function in the page. */
  return async (action, argument) => {
    await page.evaluate(async () => {
      globalThis.map = await newMap();
    });
    return page.evaluate(action, argument);
  };
}
