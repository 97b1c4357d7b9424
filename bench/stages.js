// Prints, as JSON, the seconds that each stage takes on one thread. Usage: node bench/stages.js INPUT LAST_ZOOM

import { checkOptions } from '../dist/core/base/options.js';
import { drawTiles } from '../dist/core/tile/draw-tiles.js';
import { MvtEncoder } from '../dist/core/tile/mvt/mvt.js';
import { prepareZoom } from '../dist/core/tiler/prepare-zoom.js';
import { createTiler } from '../dist/core/tiler/tiler.js';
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
const tiler = createTiler(source, options);
const encoder = new MvtEncoder(tiler.topology);
lap('join');
for (let zoom = 0; zoom <= options.maxZoom; zoom++) {
  const rounded = prepareZoom(tiler, zoom);
  lap('simplify, round');
  for (const { drawing } of drawTiles(rounded, tiler.settings)) {
    const bytes = encoder.encode(drawing);
    lap('clip, encode');
    gzip(bytes);
    lap('gzip');
  }
}
console.log(JSON.stringify(seconds));
