// How the methods' cost grows with the length of one line. Prints the Markdown tables of docs/algorithms.md.
//
//     npm run build && node bench/growth.js
import { cpus } from 'node:os';
import { chordError } from '../dist/core/base/chains.js';
import { IntList } from '../dist/core/base/lists.js';
import { METHOD_NAMES } from '../dist/core/base/options.js';
import { measuresArea } from '../dist/core/simplify/methods/choices.js';
import { digitalStrip } from '../dist/core/simplify/methods/digital-strip.js';
import { sampledSearch } from '../dist/core/simplify/methods/sampled-search.js';
import { flatten } from '../dist/core/tools/polyline/points.js';
import { simplifyPolyline } from '../dist/index.js';

const SIZES = [1e3, 1e4, 1e5, 1e6];
const NEAR_LINEAR = ['digital-strip', 'sleeve', 'sleeve-centred', 'sleeve-wide'];
const TOLERANCE = 0.5;
const EXACT_SIZE = 2500;
const DENSE_SIZE = 1e5;
const DENSE_AREA_TOLERANCE = 20;

/** Each timing is the best of this many, and each of those is of at least so many vertices. */
const ROUNDS = 3;
const VERTICES_PER_ROUND = 2e5;

/** Park and Miller's generator, from −1 to 1. */
function noise() {
  let state = 20080328;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2 ** 30 - 1;
  };
}

/** The nearly straight lines bend by 20 tolerances at any size, so one segment spans ever more vertices. */
const bow = (i, count) => (40 * i * (count - i)) / (count * count);

const LINES = {
  rough(count) {
    const next = noise();
    let [x, y] = [0, 0];
    return Array.from({ length: count }, () => {
      x += 0.2 + next() / 2;
      y += next() / 2;
      return [x, y];
    });
  },
  'nearly straight, noisy'(count) {
    const next = noise();
    return Array.from({ length: count }, (_, i) => [i, bow(i, count) + next() / 10]);
  },
  'nearly straight, smooth': (count) => Array.from({ length: count }, (_, i) => [i, bow(i, count)]),
};

/** Processor time, which other work on the machine disturbs less than it does the clock. */
function milliseconds(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function nanosecondsPerVertex(points, method) {
  const repeats = Math.ceil(VERTICES_PER_ROUND / points.length);
  const round = () => {
    for (let n = 0; n < repeats; n++) simplifyPolyline(points, { method, tolerance: TOLERANCE });
  };
  const best = Math.min(...Array.from({ length: ROUNDS }, () => milliseconds(round)));
  return (best * 1e6) / (repeats * points.length);
}

const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const whole = (value) => Math.round(value).toLocaleString('en');

function printHead(labels, figures) {
  console.log();
  printRow(...labels, ...figures);
  printRow(...labels.map(() => '---'), ...figures.map(() => '--:'));
}

function printGrowth() {
  printHead(['Method', 'Line'], [...SIZES.map((size) => `n = ${whole(size)}`), 'Exponent']);
  for (const method of NEAR_LINEAR) {
    for (const [name, lineOf] of Object.entries(LINES)) {
      const costs = SIZES.map((size) => nanosecondsPerVertex(lineOf(size), method));
      const exponent = 1 + Math.log(costs.at(-1) / costs[0]) / Math.log(SIZES.at(-1) / SIZES[0]);
      printRow(`\`${method}\``, name, ...costs.map(whole), exponent.toFixed(2));
    }
  }
}

/** A winding line with 100 vertices to a pixel, like a detailed coast at a low zoom. */
function printDenseArc() {
  const next = noise();
  const points = Array.from({ length: DENSE_SIZE }, (_, i) => {
    return [i / 100 + next() / 20, 10 * Math.sin(i / 2000) + next() / 20];
  });
  const printTimed = (label, countSegments) => {
    let segments;
    const time = milliseconds(() => {
      segments = countSegments();
    });
    printRow(label, segments, whole(time));
  };
  printHead(['Method'], ['Segments', 'Milliseconds']);
  for (const method of METHOD_NAMES) {
    const areaTolerance = measuresArea(method) ? DENSE_AREA_TOLERANCE : undefined;
    printTimed(
      `\`${method}\``,
      () => simplifyPolyline(points, { method, tolerance: TOLERANCE, areaTolerance }).length - 1,
    );
  }
  printTimed("the default criterion by Buzer's search", () =>
    segmentsBy(points, (xy, last, isNear, kept) => digitalStrip(xy, 0, last, { pitch: 2 * TOLERANCE }, isNear, kept)),
  );
}

/** What the sampled search loses, on dense lines that are just short enough for the exact one. */
function printSampledLoss() {
  const line = LINES.rough(30_000).map(([x, y]) => [x / 7, y / 7]);
  let [exact, sampled] = [0, 0];
  for (let start = 0; start < line.length; start += EXACT_SIZE) {
    const points = line.slice(start, start + EXACT_SIZE);
    exact += simplifyPolyline(points, { method: 'shortest-path', tolerance: TOLERANCE }).length - 1;
    sampled += segmentsBy(points, (xy, last, isNear, kept) => sampledSearch(xy, 0, last, TOLERANCE, isNear, kept));
  }
  console.log(`\nDense rough lines of ${whole(EXACT_SIZE)} vertices: ${exact} segments exact, ${sampled} sampled.`);
}

/** Runs a search that the library does not offer by itself. `isNear` is the distance criterion. */
function segmentsBy(points, search) {
  const xy = flatten(points);
  const kept = new IntList();
  search(xy, points.length - 1, (from, to) => chordError(xy, from, to) <= TOLERANCE, kept);
  return kept.length;
}

console.log(`${cpus()[0].model}, Node ${process.versions.node}. Nanoseconds of processor time per vertex:`);
printGrowth();
console.log(`\nOne dense arc of ${whole(DENSE_SIZE)} vertices:`);
printDenseArc();
printSampledLoss();
