// Times whole builds beside geojson-vt, and beside tippecanoe where it is on PATH, and prints the manual's table.
//
//     npm run bench -- [--coverage FILE] [--runs N] [--only KIND,KIND]
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { fileOf, KINDS } from './data.js';

const { values: flags } = parseArgs({
  options: { coverage: { type: 'string' }, runs: { type: 'string', default: '3' }, only: { type: 'string' } },
});
const script = (name) => fileURLToPath(new URL(name, import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
const output = join(scratch, 'tiles.pmtiles');
const cli = [process.execPath, script('../dist/cli/main.js')];

const dovetile = (threads) => (input, zoom) => [
  ...cli,
  'build',
  input,
  '-o',
  output,
  '-z',
  zoom,
  '-fq',
  '--threads',
  threads,
];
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

/** Linux alone tells a running process's peak. Elsewhere it is NaN. */
function peakMegabytes(pid) {
  try {
    return /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] * 1024e-6;
  } catch {
    return Number.NaN;
  }
}

async function measure([command, ...args]) {
  const start = performance.now();
  const child = spawn(command, args.map(String), { stdio: 'ignore' });
  let peak = Number.NaN;
  const watch = setInterval(() => {
    peak = peakMegabytes(child.pid) || peak;
  }, 25);
  const [status] = await once(child, 'exit');
  clearInterval(watch);
  return status === 0 ? { seconds: (performance.now() - start) / 1000, peak } : undefined;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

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

console.log(`${cpus()[0].model}, ${cores} cores, Node ${process.version}. Medians of ${flags.runs} runs.\n`);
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

const helpSeconds = [];
for (let run = 0; run < 11; run++) helpSeconds.push((await measure([...cli, '--help'])).seconds);
console.log(`\n\`dovetile --help\` answers in ${(1000 * median(helpSeconds)).toFixed(0)} ms.`);
rmSync(scratch, { recursive: true });
