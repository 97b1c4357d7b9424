// A headless Chromium that can run MapLibre, and a file server on loopback for it to visit.
import { execFileSync } from 'node:child_process';
import { createReadStream, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { stat, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from 'playwright-core';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  '--disable-background-networking',
  '--disable-component-update',
  // A page that needs the network fails here, as it would for a user who has none.
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
];

/**
 * Starts the first browser that has WebGL 2: those on PATH, then the one in @sparticuz/chromium. `DOVETILE_BROWSER`
 * names the only one to try, as a path or as `bundled`. Throws if none runs, so that no test is skipped.
 */
export async function launchBrowser() {
  const failures = [];
  for (const candidate of process.env.DOVETILE_BROWSER ? [process.env.DOVETILE_BROWSER] : candidates()) {
    try {
      return await launch(candidate === 'bundled' ? await bundledBrowser() : { executablePath: candidate });
    } catch (error) {
      failures.push(`${candidate}: ${error.message}`);
    }
  }
  throw new Error(`No browser runs here. Install Chromium, or set DOVETILE_BROWSER to one.\n${failures.join('\n')}`);
}

function candidates() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = BROWSER_NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  return [...[...onPath, onMac].filter((path) => existsSync(path)), 'bundled'];
}

async function launch(options) {
  const browser = await chromium.launch({ ...options, args: FLAGS });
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

/** The package's own unpacker leaves out the shared libraries except on AWS, and races with other test files. */
async function bundledBrowser() {
  if (process.platform !== 'linux' || process.arch !== 'x64') throw new Error('it is built for Linux on x64 only');
  const archives = join(PROJECT_ROOT, 'node_modules/@sparticuz/chromium/bin');
  const { version } = JSON.parse(readFileSync(join(archives, '../package.json'), 'utf8'));
  const folder = join(PROJECT_ROOT, 'node_modules/.cache', `chromium-${version}`);
  if (!existsSync(folder)) await unpack(archives, folder);
  const env = { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder };
  return { executablePath: join(folder, 'chromium'), env };
}

async function unpack(archives, folder) {
  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const inflate = (name) => brotliDecompressSync(readFileSync(join(archives, `${name}.br`)));
  try {
    await writeFile(join(draft, 'chromium'), inflate('chromium'), { mode: 0o755 });
    for (const name of ['al2023.tar', 'fonts.tar', 'swiftshader.tar']) {
      execFileSync('tar', ['-x', '-C', draft], { input: inflate(name) });
    }
    const fonts = `<dir>${join(folder, 'fonts')}</dir><cachedir>${join(folder, 'font-cache')}</cachedir>`;
    await writeFile(join(draft, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    // Another test file may have finished first.
    if (!existsSync(folder)) throw error;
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
