// Measures the plugin on one GeoJSON file, given by URL on loopback, in headless Chromium. Prints a Markdown table.
// Usage: npm run build && node bench/plugin.js FILE
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { basename, resolve } from 'node:path';
import { openMapPage, serveMapPage } from '../test/browser/map-page.js';
import { launchBrowser } from '../test/support/browser.js';

const VIEW_PIXELS = 800;
const ZOOMS_DEEPER = 8;
const PLUGIN_PATH = '/dist/maplibre/index.js';
const SAMPLE_MICROSECONDS = 500;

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
  await devTools.send('Profiler.start');
  const tour = await page.evaluate(takeTour, { size: VIEW_PIXELS, zoomsDeeper: ZOOMS_DEEPER });
  const { profile } = await devTools.send('Profiler.stop');
  print(tour, pluginMillisecondsByTask(profile));
  process.exitCode = tour.errors.length > 0 ? 1 : 0;
} finally {
  await browser.close();
  await site.close();
}

/** Runs in the page: shows all the data, zooms in step by step, and pans at the end. Times are in milliseconds. */
async function takeTour({ size, zoomsDeeper }) {
  const longTasks = [];
  const map = await newMap({ size });
  new PerformanceObserver((list) => longTasks.push(...list.getEntries())).observe({ type: 'longtask' });
  const timeUntilDrawn = async (move) => {
    const start = performance.now();
    await move().once('idle');
    return performance.now() - start;
  };

  const start = performance.now();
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
  const longestTask = Math.max(0, ...longTasks.map(({ duration }) => duration));
  return { read, firstTile, firstView, firstZoom, zooms, pan, longestTask, errors: map.errors };
}

/**
 * The time with the plugin's code anywhere on the stack, for each stretch in which the main thread was never idle. A
 * stretch is one task or several, so this can only overstate a task.
 */
function pluginMillisecondsByTask({ nodes, samples, timeDeltas }) {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const mark = (node, isAbove) => {
    node.isPlugin = isAbove || node.callFrame.url.endsWith(PLUGIN_PATH);
    for (const child of node.children ?? []) mark(byId.get(child), node.isPlugin);
  };
  mark(nodes[0], false);
  if (!nodes.some(({ isPlugin }) => isPlugin)) throw new Error(`the profile has no sample from ${PLUGIN_PATH}`);

  const stretches = [0];
  samples.forEach((id, i) => {
    const { isPlugin, callFrame } = byId.get(id);
    if (isPlugin) stretches[stretches.length - 1] += (timeDeltas[i + 1] ?? 0) / 1000;
    else if (callFrame.functionName === '(idle)' && stretches.at(-1) > 0) stretches.push(0);
  });
  return stretches;
}

function print({ read, firstTile, firstView, firstZoom, zooms, pan, longestTask, errors }, ours) {
  const seconds = (milliseconds) => `${(milliseconds / 1000).toFixed(1)} s`;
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
    ["The plugin's code on the main thread, most in one task", `${Math.max(...ours).toFixed(1)} ms`],
    ["The plugin's code on the main thread, in all", `${ours.reduce((sum, each) => sum + each).toFixed(1)} ms`],
    [
      'The longest main-thread task, with MapLibre and software rendering',
      longestTask ? `${longestTask} ms` : 'under 50 ms',
    ],
    ['Errors', errors.map(({ message }) => message).join('; ') || 'none'],
  ];
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Chromium ${browser.version()}`;
  console.log(`${basename(file)} in a view of ${VIEW_PIXELS} pixels, on ${machine}\n`);
  console.log(['| Measure | Result |', '|---|---|', ...rows.map((row) => `| ${row.join(' | ')} |`)].join('\n'));
}
