// Prints the manual's table of sizes: MVT and MLT, with and without --compact, beside the other tilers.
//
//     node bench/size.js FILE:LAST_ZOOM …
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildCommand, measure, printRow } from './measure.js';
import { givenSet, labelOf, peersWriting } from './peers.js';

const scratch = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
const output = join(scratch, 'tiles.pmtiles');

const withFlags = (flags) => (input, zoom) => buildCommand(input, output, zoom, '-fq', ...flags);
const TILERS = {
  MVT: withFlags([]),
  'Compact MVT': withFlags(['--compact']),
  MLT: withFlags(['--tile-format', 'mlt']),
  'Compact MLT': withFlags(['--tile-format', 'mlt', '--compact']),
  ...peersWriting(output),
};

printRow(['MB', ...Object.keys(TILERS)]);
printRow(['---', ...Object.keys(TILERS).map(() => '--:')]);
for (const set of process.argv.slice(2).map(givenSet)) {
  const sizes = [];
  for (const commandFor of Object.values(TILERS)) {
    const hasRun = await measure(commandFor(set.input, set.maxZoom));
    sizes.push(hasRun ? (statSync(output).size / 1e6).toFixed(2) : 'failed');
    rmSync(output, { force: true });
  }
  printRow([labelOf(set), ...sizes]);
}
rmSync(scratch, { recursive: true });
