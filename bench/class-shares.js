// Merges the small faces of a coverage, and prints from the decoded tiles how far each class's share of the area moves.
//
//     npm run build && node bench/class-shares.js FILE PROPERTY [--min-area 4] [--zooms 6,8,10,12]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { pointToTile } from '@mapbox/tilebelt';
import { TileIndex } from '../dist/index.js';
import { printRow } from './measure.js';

const EXTENT = 8192;
const STEPS_IN_SQUARE_PIXEL = (EXTENT / 512) ** 2;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'min-area': { type: 'string', default: '4' }, zooms: { type: 'string', default: '6,8,10,12' } },
});
if (positionals.length !== 2)
  throw new Error('Name a file with one GeoJSON feature a line, and the property of its classes.');
const [file, property] = positionals;
const features = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const zooms = flags.zooms.split(',').map(Number);
const maxZoom = Math.max(...zooms) + 1;
const indexWith = (options) =>
  new TileIndex({ type: 'FeatureCollection', features }, { maxZoom, buffer: 0, ...options });

const areaOf = (ring) =>
  ring.reduce((sum, [x, y], i) => sum + (ring.at(i - 1)[0] * y - x * ring.at(i - 1)[1]) / 2, 0) / STEPS_IN_SQUARE_PIXEL;

function* featuresAt(index, zoom) {
  const [west, south, east, north] = index.info.bounds;
  const [[left, top], [right, bottom]] = [pointToTile(west, north, zoom), pointToTile(east, south, zoom)];
  for (let x = left; x <= right; x++)
    for (let y = top; y <= bottom; y++) yield* index.getTile(zoom, x, y)?.features ?? [];
}

/** Square pixels by class, and of each feature that no tile edge cuts. */
function measure(index, zoom) {
  const byClass = new Map();
  const uncut = [];
  for (const { tags, geometry } of featuresAt(index, zoom)) {
    const area = geometry.reduce((sum, ring) => sum + areaOf(ring), 0);
    byClass.set(tags[property], (byClass.get(tags[property]) ?? 0) + area);
    if (geometry.flat(2).every((steps) => steps > 0 && steps < EXTENT)) uncut.push(area);
  }
  const total = [...byClass.values()].reduce((sum, area) => sum + area, 0);
  return { total, uncut, shareOf: (name) => (100 * (byClass.get(name) ?? 0)) / total, classes: [...byClass.keys()] };
}

const source = measure(indexWith({}), maxZoom);
const minArea = Number(flags['min-area']);
const [plain, byClass] = [{ minArea }, { minArea, mergeBy: property }].map(indexWith);
const columns = [
  ...zooms.map((zoom) => [`z${zoom}`, zoom, plain]),
  [`z${zooms[1]}, \`--merge-by\``, zooms[1], byClass],
];
const results = columns.map(([, zoom, index]) => ({ ...measure(index, zoom), zoom }));
const printResults = (title, own, cellOf) => printRow([title, own, ...results.map(cellOf)]);

printRow(['Class', 'Source', ...columns.map(([title]) => title)]);
printRow(['---', ...Array(columns.length + 1).fill('--:')]);
for (const name of source.classes.sort((a, b) => source.shareOf(b) - source.shareOf(a))) {
  printResults(name, `${source.shareOf(name).toFixed(1)}%`, ({ shareOf }) => `${shareOf(name).toFixed(1)}%`);
}
printResults(
  'Area covered',
  '100.0%',
  ({ total, zoom }) => `${((100 * total * 4 ** (maxZoom - zoom)) / source.total).toFixed(1)}%`,
);
printResults(
  'Drawn under the minimum area',
  '',
  ({ uncut }) => `${((100 * uncut.filter((area) => area < minArea).length) / uncut.length).toFixed(0)}%`,
);
printResults('Smallest drawn, px²', '', ({ uncut }) => uncut.reduce((a, b) => Math.min(a, b)).toFixed(1));
