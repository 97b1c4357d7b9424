// Counts the segments of one file's shared arcs, to set beside the figures of the papers, and times the tangent
// splitters against single tests. Prints Markdown tables for docs/algorithms.md.
//
//     npm run build && node bench/topologies.js FILE
import { createRequire } from 'node:module';
import { feature } from 'topojson-client';
import { HotCells } from '../dist/core/base/hot-cells.js';
import { checkOptions } from '../dist/core/base/options.js';
import { consistent } from '../dist/core/simplify/guards/consistent.js';
import { KeptVertices } from '../dist/core/simplify/guards/kept-vertices.js';
import { METHODS, wholeEdgesOf } from '../dist/core/simplify/methods/choices.js';
import { simplifyArcs } from '../dist/core/simplify/simplify-arcs.js';
import { WORLD } from '../dist/core/source/mercator.js';
import { buildTopology } from '../dist/core/topology/topology.js';
import { readSource } from '../dist/node/input/read-source.js';

const ZOOMS = [3, 5, 7, 9];
const ROUNDS = 3;

const [file] = process.argv.slice(2);
if (!file) {
  console.error('usage: node bench/topologies.js FILE');
  process.exit(2);
}

const topologyFrom = async (input) => buildTopology(await readSource([input], checkOptions()));
const data = await topologyFrom(file);

printHead([
  'Data',
  'Douglas-Peucker over `digital-strip`',
  'Over `shortest-path`',
  '`detours` adds',
  '`consistent` adds',
]);
for (const zoom of ZOOMS) printRatios(`The file, at zoom ${zoom}`, data, zoom);
const italy = await topologyFrom({ geojson: mainlandOfItaly(), layer: 'italy' });
for (const pixels of [300, 100, 30]) {
  printRatios(`Italy, ${pixels} pixels across`, italy, Math.log2((pixels * WORLD) / 512 / italy.shapes.featureSpan[0]));
}
const contours = await topologyFrom({ geojson: smoothContours(1000), layer: 'contours' });
printRatios('20 smooth contours', contours, 0);

console.log();
printHead(['Data', 'Single tests, ms', 'With tangent splitters, ms']);
printTimes('The file, at zoom 5', taskOf(data, 5, 0.5));
printTimes('20 smooth contours of 1,000 vertices', taskOf(contours, 0, 0.5));

function taskOf({ arcs, index, shapes: { drawnArcs } }, zoom, chordPixels) {
  const pixel = WORLD / 2 ** zoom / 512;
  const tolerance = { chord: chordPixels * pixel, pitch: pixel };
  return {
    arcs,
    index: index.shared,
    drawnArcs,
    pointCells: new HotCells(new Float64Array(0)),
    stepsPerUnit: 16 / pixel,
    tolerance,
  };
}

function segmentsOf(task, method, topology) {
  return simplifyArcs(task, { method, topology }).isKept.reduce((sum, one) => sum + one, 0);
}

function printRatios(name, topology, zoom) {
  const count = (chordPixels, method, strategy = 'off') =>
    segmentsOf(taskOf(topology, zoom, chordPixels), method, strategy);
  // Buzer sets a distance of ε/√2 against a zone of ε. The zone alone decides for digital-strip.
  const baseline = count(Math.SQRT1_2, 'douglas-peucker');
  const plain = count(0.5, 'douglas-peucker');
  const ratios = [
    baseline / count(2, 'digital-strip'),
    baseline / count(Math.SQRT1_2, 'shortest-path'),
    count(0.5, 'douglas-peucker', 'detours') / plain,
    count(0.5, 'douglas-peucker', 'consistent') / plain,
  ];
  printRow([name, ...ratios.map((ratio) => `${(100 * (ratio - 1)).toFixed(2)}%`)]);
}

function printTimes(name, task) {
  const singly = (guard) => ({ isSafe: (from, to) => guard.isSafe(from, to) });
  printRow([name, ...[singly, (guard) => guard].map((adapt) => Math.round(bestMilliseconds(task, adapt)))]);
}

function bestMilliseconds(task, adapt) {
  let best = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    task.index.verdicts.fill(0);
    const guard = adapt(consistent.guardOf(task));
    const kept = new KeptVertices(task, METHODS['digital-zone'], guard, wholeEdgesOf('digital-zone'));
    const start = process.cpuUsage();
    kept.simplifyAll();
    best = Math.min(best, process.cpuUsage(start).user / 1000);
  }
  return best;
}

/** Buzer measures on the Italian coast. */
function mainlandOfItaly() {
  const atlas = createRequire(import.meta.url)('world-atlas/countries-10m.json');
  const { geometry } = feature(
    atlas,
    atlas.objects.countries.geometries.find(({ properties }) => properties.name === 'Italy'),
  );
  const [shell] = geometry.coordinates.reduce((most, polygon) => (polygon[0].length > most[0].length ? polygon : most));
  return { type: 'Polygon', coordinates: [shell] };
}

/** Waves that lie a fiftieth of a pixel apart at zoom 0. */
function smoothContours(vertices) {
  const wave = (level) =>
    Array.from({ length: vertices }, (_, i) => [(20 * i) / vertices, 0.014 * level + Math.sin((20 * i) / vertices)]);
  return { type: 'MultiLineString', coordinates: Array.from({ length: 20 }, (_, level) => wave(level)) };
}

function printHead(titles) {
  printRow(titles);
  printRow(titles.map((_, column) => (column === 0 ? '---' : '--:')));
}

function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
