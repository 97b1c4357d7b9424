// Builds copies of a coverage side by side, within a bound on memory, and prints the table of docs/large-data.md.
//
//     node bench/large.js FILE [--sizes COPIES:MEMORY,COPIES:MEMORY]
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildCommand, MACHINE, measure, printRow } from './measure.js';

const LAST_ZOOM = 10;
// Room for a coverage of France's size. No two copies are a whole number of tiles apart, so none shares its tiles.
const COPIES_IN_ROW = 20;
const COLUMN_DEGREES = 15.1;
const ROW_DEGREES = 11;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { sizes: { type: 'string', default: '1:1G,1:300M,10:1G,50:2G' } },
});
if (positionals.length !== 1) throw new Error('Name one file of polygons, with one GeoJSON feature a line.');
const lines = readFileSync(positionals[0], 'utf8').split('\n');
const features = lines.filter(Boolean).map((line) => JSON.parse(line));

/** Returns how many vertices it wrote. */
function writeCopies(path, copies) {
  const file = openSync(path, 'w');
  let vertices = 0;
  for (let copy = 0; copy < copies; copy++) {
    const east = ((copy % COPIES_IN_ROW) - Math.floor(Math.min(copies, COPIES_IN_ROW) / 2)) * COLUMN_DEGREES;
    const north = -Math.floor(copy / COPIES_IN_ROW) * ROW_DEGREES;
    const moved = (coordinates) => {
      if (Array.isArray(coordinates[0])) return coordinates.map(moved);
      vertices++;
      return [coordinates[0] + east, coordinates[1] + north].map((degrees) => Math.round(degrees * 1e7) / 1e7);
    };
    for (const { geometry, ...feature } of features) {
      writeSync(
        file,
        `${JSON.stringify({ ...feature, geometry: { ...geometry, coordinates: moved(geometry.coordinates) } })}\n`,
      );
    }
  }
  closeSync(file);
  return vertices;
}

/** Files come and go while they are counted. */
function bytesUnder(path) {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : readdirSync(path).reduce((sum, name) => sum + bytesUnder(join(path, name)), 0);
  } catch {
    return 0;
  }
}

console.log(`${MACHINE}. Zooms 0 to ${LAST_ZOOM}.\n`);
printRow(['Copies', 'Million vertices', 'Input MB', '`--memory`', 'Seconds', 'Peak MB', 'Temporary MB', 'Output MB']);
printRow(Array(8).fill('--:'));
for (const [copies, memory] of flags.sizes.split(',').map((size) => size.split(':'))) {
  const scratch = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
  const [input, output, work] = ['copies.geojsonl', 'tiles.pmtiles', 'work'].map((name) => join(scratch, name));
  const vertices = writeCopies(input, Number(copies));
  let workBytes = 0;
  const watch = setInterval(() => {
    workBytes = Math.max(workBytes, bytesUnder(work));
  }, 250);
  const result = await measure(buildCommand(input, output, LAST_ZOOM, '--memory', memory, '--temp-dir', work));
  clearInterval(watch);
  const megabytes = (bytes) => (bytes / 1e6).toFixed(0);
  const figures = result
    ? [result.seconds.toFixed(1), result.peak.toFixed(0), megabytes(workBytes), megabytes(bytesUnder(output))]
    : ['failed', '', '', ''];
  printRow([copies, (vertices / 1e6).toFixed(1), megabytes(bytesUnder(input)), memory, ...figures]);
  rmSync(scratch, { recursive: true });
}
