// Times whole builds beside geojson-vt, and beside tippecanoe where it is on PATH, and prints the manual's table.
//
//     npm run bench -- [--coverage FILE] [--runs N] [--only KIND,KIND]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { fileOf, KINDS } from './data.js';
import { buildCommand, CLI, MACHINE, measure, median, printRow, script } from './measure.js';

const { values: flags } = parseArgs({
  options: { coverage: { type: 'string' }, runs: { type: 'string', default: '3' }, only: { type: 'string' } },
});
const scratch = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
const output = join(scratch, 'tiles.pmtiles');

const dovetile = (threads) => (input, zoom) => buildCommand(input, output, zoom, '-fq', '--threads', threads);
const cores = availableParallelism();
const TILERS = {
  [`Dovetile, ${cores} threads`]: dovetile(cores),
  'Dovetile, 1 thread': dovetile(1),
  'geojson-vt': (input, zoom) => [process.execPath, script('geojson-vt.js'), input, output, zoom],
};
if (!spawnSync('tippecanoe', ['--version']).error) {
  // Shared nodes kept, and no point or feature dropped: as near to the same job as it comes.
  TILERS.tippecanoe = (input, zoom) => [
    'tippecanoe',
    '-o',
    output,
    '-z',
    zoom,
    '-fqP',
    '-r1',
    '-pn',
    '-pk',
    '-pf',
    input,
  ];
}

/** Runs alternate, so that a machine whose speed drifts is fair to all. */
async function compare(label, input, zoom) {
  const results = Object.fromEntries(Object.keys(TILERS).map((name) => [name, []]));
  for (let run = 0; run < Number(flags.runs); run++) {
    for (const [name, commandFor] of Object.entries(TILERS)) {
      const result = await measure(commandFor(input, zoom));
      if (result) results[name].push({ ...result, bytes: statSync(output).size });
      rmSync(output, { force: true });
    }
  }
  const medianOf = (name, figure) => median(results[name].map((result) => result[figure]));
  Object.keys(TILERS).forEach((name, n) => {
    const [seconds, peak, bytes] = ['seconds', 'peak', 'bytes'].map((figure) => medianOf(name, figure));
    const share = seconds / medianOf('geojson-vt', 'seconds');
    const figures = seconds
      ? [seconds.toFixed(1), share.toFixed(2), peak.toFixed(0), (bytes / 1e6).toFixed(1)]
      : ['failed', '', '', ''];
    printRow([n === 0 ? label : '', name, ...figures]);
  });
}

const sets = (flags.only?.split(',') ?? Object.keys(KINDS)).map((kind) => {
  const given = kind === 'coverage' ? flags.coverage : undefined;
  const { maxZoom } = KINDS[kind];
  return {
    label: `${given ? basename(given).split('.')[0] : kind}, z0–${maxZoom}`,
    input: given ?? fileOf(kind),
    maxZoom,
  };
});

console.log(`${MACHINE}. Medians of ${flags.runs} runs.\n`);
printRow(['Data', 'Tiler', 'Seconds', "Of geojson-vt's time", 'Peak MB', 'Output MB']);
printRow(['---', '---', '--:', '--:', '--:', '--:']);
for (const { label, input, maxZoom } of sets) await compare(label, input, maxZoom);

console.log('\nSeconds by stage, on one thread:\n');
sets.forEach(({ label, input, maxZoom }, n) => {
  const stages = JSON.parse(execFileSync(process.execPath, [script('stages.js'), input, `${maxZoom}`]));
  if (n === 0) printRow(['Data', ...Object.keys(stages)]);
  if (n === 0) printRow(['---', ...Object.keys(stages).map(() => '--:')]);
  printRow([label, ...Object.values(stages).map((seconds) => seconds.toFixed(1))]);
});

// Most of a start is Node's own, which varies with the machine, so that is timed beside it.
const helpSeconds = [];
const nodeSeconds = [];
for (let run = 0; run < 31; run++) {
  helpSeconds.push((await measure([...CLI, '--help'])).seconds);
  nodeSeconds.push((await measure([process.execPath, '--eval', '0'])).seconds);
}
const [helpMs, nodeMs] = [helpSeconds, nodeSeconds].map((seconds) => (1000 * median(seconds)).toFixed(0));
console.log(`\n\`dovetile --help\` answers in ${helpMs} ms. Node alone starts in ${nodeMs} ms.`);
rmSync(scratch, { recursive: true });
