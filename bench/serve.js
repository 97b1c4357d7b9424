// Measures `dovetile serve` on one source file, over loopback, and prints Markdown tables.
// Usage: npm run build && [ENCODING=br] node bench/serve.js FILE [flags of serve]
import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { availableParallelism, cpus } from 'node:os';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getChildren } from '@mapbox/tilebelt';

const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const ENCODING = process.env.ENCODING ?? 'gzip';
const CLIENTS = 64;
const FIRST_ZOOM = 8;
const MOST_TILES_PER_ZOOM = 2000;
const CACHED_REQUESTS = 10_000;
const MEMORY_ROUNDS = 5;
/** A cache this small keeps forgetting, so the rounds keep drawing. */
const SMALL_CACHE_MEGABYTES = 1;
const TIMEOUT_MILLISECONDS = 120_000;

const [file, ...flags] = process.argv.slice(2);
if (!file) {
  console.error('usage: node bench/serve.js FILE [flags of serve]');
  process.exit(2);
}

const agent = new Agent({ keepAlive: true, maxSockets: CLIENTS });
let [requests, failures] = [0, 0];

const tilesByZoom = await withServer([], findTiles);
const rows = await withServer([], (server) => measureLatencies(server, tilesByZoom, CLIENTS));
const rowsAlone = await withServer([], (server) => measureLatencies(server, tilesByZoom, 1));
const megabytes = await withServer(['--cache-size', `${SMALL_CACHE_MEGABYTES}`], measureMemory);

console.log(`${basename(file)} on ${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}\n`);
printTable(
  ['Tiles', 'Clients', 'Requests', 'Median, ms', '99th percentile, ms', 'Requests a second'],
  [...rows.latencies, ...rowsAlone.latencies],
);
printTable(
  ['Measure', 'Result'],
  [
    [`From launch to the first tile, at z${[...tilesByZoom.keys()][0]}`, `${rows.firstTileSeconds.toFixed(1)} s`],
    ['The first tile of a further zoom, at worst', `${Math.round(rows.newZoomMilliseconds)} ms`],
    [`Memory after each round, with a cache of ${SMALL_CACHE_MEGABYTES} MB`, `${megabytes.join(', ')} MB`],
    ['Failed requests', `${failures} of ${requests}`],
  ],
);
process.exitCode = failures > 0 ? 1 : 0;

async function withServer(moreFlags, use) {
  const launched = performance.now();
  const child = spawn(
    process.execPath,
    [BIN, 'serve', `data=${file}`, ...flags, ...moreFlags, '--host', '127.0.0.1', '--port', '0'],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const exit = once(child, 'exit');
  try {
    const [output] = await Promise.race([once(child.stdout, 'data'), exit]);
    const url = /http:\/\/[\d.:]+/.exec(output)?.[0];
    if (!url) throw new Error('the server did not start');
    return await use({ url, launched, pid: child.pid });
  } finally {
    child.kill();
    await exit;
  }
}

/** Tiles that hold something, found by descending from the top, for the zooms to be measured. Empty ones would flatter. */
async function findTiles(server) {
  const { minzoom, maxzoom } = await (await fetch(`${server.url}/data.json`)).json();
  if (minzoom > 0) throw new Error('the search for tiles starts at zoom 0, so leave out -Z');
  const found = new Map();
  let candidates = [[0, 0, 0]];
  for (let zoom = 0; zoom <= maxzoom; zoom++) {
    const answers = await load(server, candidates, CLIENTS);
    const tiles = shuffled(candidates.filter((_, i) => answers[i].status === 200)).slice(0, MOST_TILES_PER_ZOOM);
    if (zoom >= Math.min(FIRST_ZOOM, maxzoom) && tiles.length > 1) found.set(zoom, tiles);
    candidates = tiles.flatMap(getChildren);
  }
  if (found.size === 0) throw new Error('the data has too few tiles to measure');
  return found;
}

/** A cold tile has never been asked for. The first of each zoom is timed apart. */
async function measureLatencies(server, tilesByZoom, clients) {
  const result = { latencies: [], firstTileSeconds: undefined, newZoomMilliseconds: 0 };
  for (const [zoom, [first, ...others]] of tilesByZoom) {
    const { milliseconds } = await ask(server, first);
    if (result.firstTileSeconds) result.newZoomMilliseconds = Math.max(result.newZoomMilliseconds, milliseconds);
    result.firstTileSeconds ??= (performance.now() - server.launched) / 1000;
    result.latencies.push(await rowOf(`Cold, z${zoom}`, server, others, clients));
  }
  const all = shuffled([...tilesByZoom.values()].flat());
  const again = Array.from({ length: CACHED_REQUESTS }, (_, i) => all[i % all.length]);
  result.latencies.push(await rowOf('Cached', server, again, clients));
  return result;
}

/** The server's resident memory after each round of all tiles. */
async function measureMemory(server) {
  const all = shuffled([...tilesByZoom.values()].flat());
  const megabytes = [];
  for (let round = 0; round < MEMORY_ROUNDS; round++) {
    await load(server, all, CLIENTS);
    const kibibytes = Number(execFileSync('ps', ['-o', 'rss=', '-p', `${server.pid}`]));
    megabytes.push(Math.round((kibibytes * 1024) / 1e6));
  }
  return megabytes;
}

async function rowOf(label, server, tiles, clients) {
  const start = performance.now();
  const times = (await load(server, tiles, clients)).map(({ milliseconds }) => milliseconds).sort((a, b) => a - b);
  const perSecond = Math.round((1000 * times.length) / (performance.now() - start));
  const percentile = (share) => times[Math.ceil(share * times.length) - 1].toFixed(1);
  return [label, clients, times.length, percentile(0.5), percentile(0.99), perSecond];
}

/** Asks for each tile once. Each client sends its next request as soon as it has the last answer. */
async function load(server, tiles, clients) {
  const answers = [];
  const queue = tiles.entries();
  const client = async () => {
    for (const [i, tile] of queue) answers[i] = await ask(server, tile);
  };
  await Promise.all(Array.from({ length: clients }, client));
  return answers;
}

async function ask({ url }, [x, y, zoom]) {
  const start = performance.now();
  const status = await new Promise((resolve) => {
    const options = { agent, headers: { 'Accept-Encoding': ENCODING }, timeout: TIMEOUT_MILLISECONDS };
    const request = get(`${url}/data/${zoom}/${x}/${y}.mvt`, options, (response) => {
      response.resume().on('close', () => resolve(response.complete ? response.statusCode : undefined));
    });
    request.on('timeout', () => request.destroy()).on('error', () => resolve(undefined));
  });
  requests++;
  if (status !== 200 && status !== 204) failures++;
  return { status, milliseconds: performance.now() - start };
}

/** In the order of their hashes, which is the same in every run. */
function shuffled(tiles) {
  const hashed = tiles.map((tile) => [createHash('sha256').update(`${tile}`).digest().readUInt32BE(), tile]);
  return hashed.sort(([a], [b]) => a - b).map(([, tile]) => tile);
}

function printTable(head, body) {
  const lines = [head, head.map((_, column) => (column === 0 ? '---' : '---:')), ...body];
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}
