// Times whole builds beside geojson-vt, and beside tippecanoe where it is on PATH, and prints the manual's table.
//
//     npm run bench -- [FILE:LAST_ZOOM …] [--generated KIND,KIND|none] [--runs N]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { fileOf, KINDS } from './data.js';
import { buildCommand, CLI, MACHINE, measure, median, printRow, script } from './measure.js';
import { givenSet, labelOf, peersWriting } from './peers.js';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: 'string', default: '3' },
    generated: { type: 'string', default: Object.keys(KINDS).join() },
  },
});

function generatedSet(name) {
  if (!KINDS[name]) throw new Error(`There is no kind ${name}. Choose from ${Object.keys(KINDS).join(', ')}, or none.`);
  return { name, input: fileOf(name), maxZoom: KINDS[name].maxZoom };
}

const generated = flags.generated === 'none' ? [] : flags.generated.split(',');
const sets = [...positionals.map(givenSet), ...generated.map(generatedSet)];

const scratch = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
const output = join(scratch, 'tiles.pmtiles');

const TILERS = {
  Dovetile: (input, zoom) => buildCommand(input, output, zoom, '-fq'),
  '`--compact`': (input, zoom) => buildCommand(input, output, zoom, '-fq', '--compact'),
  ...peersWriting(output),
};

/** Runs alternate, so that a machine whose speed drifts is fair to all. */
async function compare(set) {
  const results = Object.fromEntries(Object.keys(TILERS).map((name) => [name, []]));
  for (let run = 0; run < Number(flags.runs); run++) {
    for (const [name, commandFor] of Object.entries(TILERS)) {
      const result = await measure(commandFor(set.input, set.maxZoom));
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
    printRow([n === 0 ? labelOf(set) : '', name, ...figures]);
  });
}

console.log(`${MACHINE}. Medians of ${flags.runs} runs.\n`);
printRow(['Data', 'Tiler', 'Seconds', "Of geojson-vt's time", 'Peak MB', 'Output MB']);
printRow(['---', '---', '--:', '--:', '--:', '--:']);
for (const set of sets) await compare(set);

console.log('\nSeconds by stage, on one thread:\n');
sets.forEach((set, n) => {
  const stages = JSON.parse(execFileSync(process.execPath, [script('stages.js'), set.input, `${set.maxZoom}`]));
  if (n === 0) printRow(['Data', ...Object.keys(stages)]);
  if (n === 0) printRow(['---', ...Object.keys(stages).map(() => '--:')]);
  printRow([labelOf(set), ...Object.values(stages).map((seconds) => seconds.toFixed(1))]);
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
