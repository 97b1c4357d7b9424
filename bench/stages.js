// Prints, as JSON, the seconds that each stage takes on one thread. Usage: node bench/stages.js INPUT LAST_ZOOM

import { checkOptions } from '../dist/core/base/options.js';
import { wholeWorld } from '../dist/core/tile/walk.js';
import { Tiler } from '../dist/core/tiler/tiler.js';
import { gzip } from '../dist/node/archive/gzip.js';
import { readSource } from '../dist/node/input/read-source.js';

const [input, lastZoom] = process.argv.slice(2);
const options = checkOptions({ maxZoom: Number(lastZoom) });
const seconds = { read: 0, join: 0, 'simplify, round': 0, 'clip, encode': 0, gzip: 0 };

let lapStart = performance.now();
function lap(stage) {
  seconds[stage] += (performance.now() - lapStart) / 1000;
  lapStart = performance.now();
}

const source = await readSource([input], options);
lap('read');
const tiler = new Tiler(source, options);
lap('join');
for (let zoom = 0; zoom <= options.maxZoom; zoom++) {
  const paths = tiler.prepare(zoom);
  lap('simplify, round');
  for (const { bytes } of tiler.runsIn(paths, zoom, [wholeWorld(paths)])) {
    lap('clip, encode');
    gzip(bytes);
    lap('gzip');
  }
}
console.log(JSON.stringify(seconds));
