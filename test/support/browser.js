// A headless Chromium that can run MapLibre, and a file server on loopback for it to visit.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { findBrowsers } from './find-browsers.js';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  // A page that needs the network fails here, as it would for a user who has none.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/** Starts the first browser that has WebGL 2. Throws if none runs, so that no test is skipped. */
export async function launchBrowser() {
  const failures = [];
  for (const executablePath of findBrowsers()) {
    try {
      return await launch(executablePath);
    } catch (error) {
      failures.push(`${executablePath}: ${error.message}`);
    }
  }
  throw new Error(`No browser runs here. Install Chromium, or set DOVETILE_BROWSER to one.\n${failures.join('\n')}`);
}

async function launch(executablePath) {
  const browser = await chromium.launch({ executablePath, args: FLAGS });
  try {
    const page = await browser.newPage();
    const hasWebGl = await page.evaluate(() => document.createElement('canvas').getContext('webgl2') !== null);
    if (!hasWebGl) throw new Error('it has no WebGL 2');
    await page.close();
    return browser;
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/** The page's uncaught errors and `console.error` messages, in a list that grows as they happen. */
export function watchErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    if (message.type() === 'error') errors.push(message.text());
  });
  return errors;
}

const CONTENT_TYPES = {
  '.css': 'text/css',
  '.geojson': 'application/geo+json',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
};

/**
 * Serves files on a free loopback port, with CORS and byte ranges. `mounts` is a folder, or maps URL paths to what
 * they serve: a folder if the path ends in a slash, else a file, or a `(request, response)` function.
 * Resolves to `{ url, close }`; the URL has no slash at its end.
 */
export async function serveFiles(mounts) {
  const routes = Object.entries(typeof mounts === 'string' ? { '/': mounts } : mounts);
  routes.sort(([a], [b]) => b.length - a.length);
  const server = createServer((request, response) => {
    response.setHeader('Access-Control-Allow-Origin', '*');
    const path = decodeURIComponent(new URL(request.url, 'http://localhost').pathname);
    const [prefix, target] = routes.find(([at]) => (at.endsWith('/') ? path.startsWith(at) : path === at)) ?? [];
    if (typeof target === 'function') return target(request, response);
    if (!target) return response.writeHead(path === '/favicon.ico' ? 204 : 404).end();
    const rest = join('/', path.slice(prefix.length), path.endsWith('/') ? 'index.html' : '');
    sendFile(prefix.endsWith('/') ? join(target, rest) : target, request, response);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, close };
}

async function sendFile(file, request, response) {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) return response.writeHead(request.url === '/favicon.ico' ? 204 : 404).end();
  response.setHeader('Content-Type', CONTENT_TYPES[extname(file)] ?? 'application/octet-stream');
  const range = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '');
  if (!range) return createReadStream(file).pipe(response.writeHead(200, { 'Content-Length': found.size }));
  const [start, end] = [Number(range[1]), Math.min(Number(range[2]), found.size - 1)];
  response.writeHead(206, {
    'Content-Length': end - start + 1,
    'Content-Range': `bytes ${start}-${end}/${found.size}`,
  });
  createReadStream(file, { start, end }).pipe(response);
}
