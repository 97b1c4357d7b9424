// Measures the plugin on one GeoJSON file, given by URL on loopback, in headless Chromium. Prints Markdown tables.
// Usage: npm run build && node bench/plugin.js FILE
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, resolve } from 'node:path';
import { openMapPage, serveMapPage } from '../test/browser/map-page.js';
import { launchBrowser } from '../test/support/browser.js';
import { measureDrags } from './plugin-drag.js';

const VIEW_PIXELS = 800;
const ZOOMS_DEEPER = 8;
const PLUGIN_PATH = '/dist/maplibre/index.js';
const SAMPLE_MICROSECONDS = 500;
const DRAG_ZOOMS = [12, 8];

const file = process.argv[2];
if (!file || !existsSync(file)) {
  console.error(`${file ? `There is no ${file}\n` : ''}usage: node bench/plugin.js FILE`);
  process.exit(2);
}

const site = await serveMapPage({ '/data': resolve(file) });
const browser = await launchBrowser();
try {
  const page = await openMapPage(browser, site.url);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Profiler.enable');
  await devTools.send('Profiler.setSamplingInterval', { interval: SAMPLE_MICROSECONDS });
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'] });
  await devTools.send('Profiler.start');
  const tour = await page.evaluate(takeTour, { size: VIEW_PIXELS, zoomsDeeper: ZOOMS_DEEPER });
  const { profile } = await devTools.send('Profiler.stop');
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  print(tour, mainThreadTasks(traceEvents, pluginSamples(profile)));
  await page.close();
  const drags = await measureDrags(() => openMapPage(browser, site.url), { size: VIEW_PIXELS, zooms: DRAG_ZOOMS });
  process.exitCode = tour.errors.length + drags.errors.length > 0 ? 1 : 0;
} finally {
  await browser.close();
  await site.close();
}

/** Runs in the page: shows all the data, zooms in step by step, and pans at the end. Times are in milliseconds. */
async function takeTour({ size, zoomsDeeper }) {
  const map = await newMap({ size });
  const timeUntilDrawn = async (move) => {
    const start = performance.now();
    await move().once('idle');
    return performance.now() - start;
  };

  // In a task of its own, apart from MapLibre's start.
  await map.once('idle');
  await new Promise((resolve) => setTimeout(resolve));
  const start = performance.mark('tour').startTime;
  const source = new DovetileSource(maplibregl, '/data').addTo(map, 's');
  const { bounds } = await source.getInfo();
  const read = performance.now() - start;
  map.fitBounds(bounds, { animate: false });
  fill(map, 's', { colour: '#888' });
  await new Promise((resolve) => map.on('sourcedata', ({ tile }) => tile && resolve()));
  const firstTile = performance.now() - start;
  await map.once('idle');
  const firstView = performance.now() - start;

  const firstZoom = Math.floor(map.getZoom());
  const zooms = [];
  for (let step = 1; step <= zoomsDeeper; step++) {
    zooms.push(await timeUntilDrawn(() => map.jumpTo({ zoom: Math.min(22, firstZoom + step) })));
  }
  const pan = await timeUntilDrawn(() => map.panBy([size, 0], { animate: false }));
  source.remove();
  return { read, firstTile, firstView, firstZoom, zooms, pan, errors: map.errors };
}

/** The samples with the plugin's code anywhere on the stack. Times are in microseconds, on the trace's clock. */
function pluginSamples({ nodes, samples, startTime, timeDeltas }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const mark = (node, isAbove) => {
    node.isPlugin = isAbove || node.callFrame.url.endsWith(PLUGIN_PATH);
    for (const child of node.children ?? []) mark(byId.get(child), node.isPlugin);
  };
  mark(nodes[0], false);

  let time = startTime;
  return samples.flatMap((id, i) => {
    time += timeDeltas[i];
    return byId.get(id).isPlugin ? { time, duration: timeDeltas[i + 1] ?? 0 } : [];
  });
}

/** Each task of the tour, in milliseconds: its length, its processor time, and the plugin's share of its length. */
function mainThreadTasks(events, samples) {
  const start = events.find(({ name }) => name === 'tour');
  const tasks = events
    .filter(
      ({ name, pid, tid, ts, dur }) =>
        name === 'RunTask' && pid === start.pid && tid === start.tid && ts + dur > start.ts,
    )
    .map(({ ts, dur, tdur = 0 }) => {
      const within = samples.filter(({ time }) => time >= ts && time < ts + dur);
      const plugin = within.reduce((sum, { time, duration }) => sum + Math.min(duration, ts + dur - time), 0);
      return { length: dur / 1000, processor: tdur / 1000, plugin: plugin / 1000 };
    });
  if (!tasks.some(({ plugin }) => plugin > 0)) throw new Error(`no task has a sample from ${PLUGIN_PATH}`);
  return tasks;
}

function print({ read, firstTile, firstView, firstZoom, zooms, pan, errors }, tasks) {
  const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;
  const most = (measure) => `${tasks.reduce((worst, task) => Math.max(worst, task[measure]), 0).toFixed(1)} ms`;
  const sorted = zooms.toSorted((a, b) => a - b);
  const rows = [
    ['From `addTo` until the data is read', seconds(read)],
    [`From \`addTo\` to the first tile, at z${firstZoom}`, seconds(firstTile)],
    ['From `addTo` to the whole view', seconds(firstView)],
    [
      `The view at each of the next ${zooms.length} zooms, median and worst`,
      `${seconds(sorted[sorted.length >> 1])}, ${seconds(sorted.at(-1))}`,
    ],
    ['The view after a pan at the last of them', seconds(pan)],
    ["The most time in the plugin's code in one main-thread task", most('plugin')],
    ['The longest main-thread task, MapLibre and software rendering included', most('length')],
    ['The most processor time in one such task', most('processor')],
    ['Errors', errors.map(({ message }) => message).join('; ') || 'none'],
  ];
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Chromium ${browser.version()}`;
  console.log(`${basename(file)} in a view of ${VIEW_PIXELS} pixels, on ${machine}\n`);
  console.log(['| Measure | Result |', '|---|---|', ...rows.map((row) => `| ${row.join(' | ')} |`)].join('\n'));
}
