// Times `TileIndex` beside the tiler of MapLibre's GeoJSON source, and prints the tables of docs/performance.md.
//
//     npm run build && node --expose-gc bench/live.js FILE [EDITS]
//
// FILE has one polygon a line, as GeoJSON.
import { readFileSync } from 'node:fs';
import { pointToTile } from '@mapbox/tilebelt';
import { GeoJSONVT } from '@maplibre/geojson-vt';
import { fromGeojsonVt } from '@maplibre/vt-pbf';
import { TileIndex } from '../dist/index.js';
import { seeded } from '../test/support/seeded.js';
import { MACHINE, median, printRow } from './measure.js';

const RUNS = 5;
const ZOOMS = [10, 11, 12, 13, 14, 18, 22];
const EDIT_ZOOM = 12;
const EDITS_TIMED = 9;
const NUDGE_DEGREES = 1e-3;

const [file, editCount = 10_000] = process.argv.slice(2);
if (!file || !globalThis.gc) {
  console.error('usage: node --expose-gc bench/live.js FILE [EDITS]');
  process.exit(2);
}
const lines = readFileSync(file, 'utf8').trim().split('\n');
const features = lines.map((line, id) => ({ ...JSON.parse(line), id }));
const data = { type: 'FeatureCollection', features };
const polygons = features.filter(({ geometry }) => geometry.type === 'Polygon');

/** Both give a tile as MVT. MapLibre's has the options that a GeoJSON source gives it. */
const TILERS = {
  Dovetile() {
    const index = new TileIndex(data);
    return { index, tile: (...address) => index.getTileBytes(...address) };
  },
  MapLibre() {
    const index = new GeoJSONVT(data, { extent: 8192, buffer: 2048, tolerance: 6, maxZoom: 22, updateable: true });
    return { index, tile: (...address) => fromGeojsonVt({ data: index.getTile(...address) }) };
  },
};

function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

const anyPolygon = (random) => polygons[Math.floor(random() * polygons.length)];

function tileOf({ geometry }, zoom) {
  const [x, y] = pointToTile(...geometry.coordinates[0][1], zoom);
  return [zoom, x, y];
}

/** Moves one vertex in this polygon alone, which so comes to overlap a neighbour or to leave a gap. */
function nudge({ id, geometry }, random) {
  const [shell, ...holes] = geometry.coordinates;
  const moved = shell[1].map((value) => value + (random() - 0.5) * NUDGE_DEGREES);
  return { update: [{ id, newGeometry: { type: 'Polygon', coordinates: [shell.with(1, moved), ...holes] } }] };
}

/** Times by the name of their row. The zooms are asked for over one place, as someone who zooms in would. */
function timeOnce(open, random) {
  let tiler;
  gc();
  const times = {
    Indexing: milliseconds(() => {
      tiler = open();
    }),
  };
  const place = anyPolygon(random);
  for (const zoom of ZOOMS) times[`First tile of z${zoom}`] = milliseconds(() => tiler.tile(...tileOf(place, zoom)));
  const edit = (diffOf) => {
    const polygon = anyPolygon(random);
    return milliseconds(() => {
      tiler.index.updateData(diffOf(polygon, random));
      tiler.tile(...tileOf(polygon, EDIT_ZOOM));
    });
  };
  const recolour = ({ id }) => ({ update: [{ id, addOrUpdateProperties: [{ key: 'value', value: random() }] }] });
  for (const [name, diffOf] of Object.entries({ polygon: nudge, property: recolour })) {
    times[`One ${name} edited, and its z${EDIT_ZOOM} tile`] = median(
      Array.from({ length: EDITS_TIMED }, () => edit(diffOf)),
    );
  }
  return times;
}

/** A hundred polygons are edited over and over, so that the data itself does not grow. */
function megabytesOverEdits() {
  const [{ index, tile }, random] = [TILERS.Dovetile(), seeded(1)];
  const edited = Array.from({ length: 100 }, () => anyPolygon(random));
  const megabytes = [];
  for (let n = 1; n <= editCount; n++) {
    const polygon = edited[n % edited.length];
    index.updateData(nudge(polygon, random));
    tile(...tileOf(polygon, EDIT_ZOOM));
    if (n % Math.ceil(editCount / 5) > 0) continue;
    gc();
    gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    megabytes.push(Math.round((heapUsed + arrayBuffers) / 1e6));
  }
  return megabytes;
}

console.log(`${MACHINE}. ${features.length.toLocaleString('en')} features, medians of ${RUNS} runs.\n`);
const runs = Array.from({ length: RUNS }, (_, run) => Object.values(TILERS).map((open) => timeOnce(open, seeded(run))));
printRow(['Milliseconds', ...Object.keys(TILERS)]);
printRow(['---', '--:', '--:']);
for (const row of Object.keys(runs[0][0])) {
  printRow([row, ...runs[0].map((_, tiler) => median(runs.map((run) => run[tiler][row])).toFixed(1))]);
}
if (editCount > 0)
  console.log(`\nMegabytes after each fifth of ${editCount} edits: ${megabytesOverEdits().join(', ')}`);
