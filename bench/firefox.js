// Compares the plugin's tiles in Firefox with those of Node, byte for byte. It needs no WebGL.
//     npm run build && node bench/firefox.js FILE...
// A file may be in any format that the plugin reads. FIREFOX names the browser, which is firefox-esr by default.

import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { pointToTile } from '@mapbox/tilebelt';
import { xToLongitude, yToLatitude } from '../dist/core/source/mercator.js';
import { OnDemandTiler } from '../dist/core/tiler/on-demand.js';
import { openTiler } from '../dist/node/input/open-tiler.js';
import { readSource } from '../dist/node/input/read-source.js';
import { PROJECT_ROOT, serveFiles } from '../test/support/browser.js';

const ZOOMS = [0, 3, 5, 7, 9, 11, 14, 18, 22];
const PLACES = 12;
const MOST_MILLISECONDS = 300_000;

/** A fresh profile would otherwise call home. A proxy is never used for the page, which is on loopback. */
const preferencesFor = (port) => ({
  'network.proxy.type': 1,
  ...{ 'network.proxy.http': '127.0.0.1', 'network.proxy.http_port': port },
  ...{ 'network.proxy.ssl': '127.0.0.1', 'network.proxy.ssl_port': port },
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
});

const PAGE = `<!doctype html><script type="module">
  import * as plugin from '/dist/maplibre/index.js';
  import { tilesOf } from '/page/without-map.js';
  const addresses = await (await fetch('/addresses')).json();
  const result = await tilesOf(plugin, { data: '/file' }, {}, addresses);
  fetch('/result', { method: 'POST', body: JSON.stringify({ ...result, agent: navigator.userAgent }) });
</script>`;

for (const file of process.argv.slice(2)) {
  const expected = await digestsInNode(file);
  const addresses = Object.keys(expected);
  const { digests = {}, message, agent } = await digestsInFirefox(file, addresses);
  const others = addresses.filter((address) => digests[address] !== expected[address]);
  const verdict = message ?? `${addresses.length - others.length} of ${addresses.length} tiles are the same`;
  console.log(`${basename(file)}, ${agent.split(' ').at(-1)}: ${verdict}`, ...(message ? [] : others));
  if (others.length > 0) process.exitCode = 1;
}

/** Of the tiles that hold some vertices, taken evenly from the whole source. Empty tiles prove nothing, and are left out. */
async function digestsInNode(path) {
  const tiler = await openTiler([{ path, layer: 'data' }], { maxZoom: 24 }, {});
  const tiles = new OnDemandTiler(tiler);
  const { xy } = await readSource([path], tiler.settings);
  const digests = {};
  for (const zoom of ZOOMS) {
    for (let n = 0; n < PLACES; n++) {
      const at = 2 * Math.floor((n / PLACES) * (xy.length / 2));
      const [x, y] = pointToTile(xToLongitude(xy[at]), yToLatitude(xy[at + 1]), zoom);
      const bytes = tiles.bytes(zoom, x, y);
      if (bytes) digests[`${zoom}/${x}/${y}`] = createHash('sha256').update(bytes).digest('hex');
    }
  }
  return digests;
}

async function digestsInFirefox(file, addresses) {
  const events = new EventTarget();
  const server = await serveFiles({
    '/start': (_, response) => response.writeHead(200, { 'Content-Type': 'text/html' }).end(PAGE),
    '/addresses': (_, response) => response.end(JSON.stringify(addresses)),
    '/result': async (request, response) => {
      events.dispatchEvent(new CustomEvent('result', { detail: await json(request) }));
      response.end();
    },
    '/file': resolve(file),
    '/dist/': join(PROJECT_ROOT, 'dist'),
    '/page/': join(PROJECT_ROOT, 'test/browser/page'),
  });
  const profile = mkdtempSync(join(tmpdir(), 'dovetile-firefox-'));
  const preferences = Object.entries(preferencesFor(Number(new URL(server.url).port)));
  writeFileSync(
    join(profile, 'user.js'),
    preferences.map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`).join(''),
  );
  const flags = ['--headless', '--no-remote', '--profile', profile, `${server.url}/start`];
  const firefox = spawn(process.env.FIREFOX ?? 'firefox-esr', flags, { stdio: 'ignore' });
  try {
    const [{ detail }] = await once(events, 'result', { signal: AbortSignal.timeout(MOST_MILLISECONDS) });
    return detail;
  } finally {
    firefox.kill();
    await Promise.all([once(firefox, 'exit'), server.close()]);
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
