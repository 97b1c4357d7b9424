// What a visitor sees and does, on the server's viewer or on a site. Places are pixels of the tile `HOME`.
import { PNG } from 'pngjs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { PATIENCE } from '../node/serve/serving.js';
import { launchBrowser, watchErrors } from '../support/browser.js';
import { degrees, HOME } from '../support/shapes.js';

export const BACKGROUND = 'f6f5f1';
export const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';
export const DESKTOP = { width: 900, height: 520 };
export const PHONE = { width: 390, height: 700 };

/** On the desktop, the tile lies to the right of the panel at its own size. */
const LEFT = 350;
export const AT_HOME = `#${HOME.z}/${degrees([DESKTOP.width / 2 - LEFT, DESKTOP.height / 2])
  .reverse()
  .join('/')}`;
export const onScreen = ([x, y]) => [LEFT + x, y];

export const eventually = (read) => expect.poll(read, PATIENCE);

/** Starts a browser for the tests of a file. When a test ends, its pages' consoles must hold no error. */
export function startBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  return async function visit(url, { viewport = DESKTOP, allowedErrors = /$^/, ...options } = {}) {
    const page = await browser.newPage({ viewport, reducedMotion: 'reduce', ...options });
    const [errors, requests] = [watchErrors(page), []];
    page.context().on('request', (request) => requests.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(errors.filter((error) => !allowedErrors.test(error))).toEqual([]);
    });
    await page.goto(url);
    await page.waitForSelector('#panel');
    return visitorOf(page, requests);
  };
}

function visitorOf(page, requests) {
  /** As hex, row by row. */
  const coloursIn = async ([x, y], width, height = width) => {
    const { data } = PNG.sync.read(await page.screenshot({ clip: { x, y, width, height } }));
    return Array.from({ length: data.length / 4 }, (_, n) => data.toString('hex', 4 * n, 4 * n + 3));
  };
  const colourAt = async (pixel) => (await coloursIn(pixel, 1))[0];
  const textOf = async (selector) => (await page.locator(selector).allInnerTexts()).join().replace(/\s+/g, ' ').trim();
  return {
    page,
    requests,
    coloursIn,
    colourAt,
    textOf,
    drawn: (pixel) => eventually(() => colourAt(pixel)).not.toBe(BACKGROUND),
    zoom: async () => Number((await page.textContent('#zoom')).replace('zoom ', '')),
    async clickedText(pixel) {
      await page.mouse.click(...pixel);
      return textOf('.features');
    },
    /** The colour of each entry, by its text. */
    async legend() {
      const entries = await page.$$eval('#legend li', (items) =>
        items.map((item) => [item.textContent, item.firstChild.style.backgroundColor.match(/\d+/g).map(Number)]),
      );
      return new Map(entries.map(([text, channels]) => [text, Buffer.from(channels).toString('hex')]));
    },
    /** The box of the outline round the feature under the pointer, in pixels of the tile. */
    async highlighted() {
      const box = await page.$eval('#highlight .core', (path) => {
        const { x, y, width, height } = path.getBBox();
        return path.getAttribute('d') ? [x, y, x + width, y + height] : undefined;
      });
      return box?.map((side, i) => Math.round(side - (i % 2 === 0 ? LEFT : 0)) + 0);
    },
  };
}
