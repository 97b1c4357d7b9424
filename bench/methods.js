// Simplifies one file with every method and topology, and with mapshaper if that is on the PATH. Prints the Markdown
// tables of docs/methods.md. All results are measured by the same code, from the files that the commands write.
//
//     npm run build && node bench/methods.js FILE [METRES]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { METHOD_NAMES } from '../dist/core/base/options.js';
import { readFeatures } from '../dist/node/input/read-features.js';
import { compare } from './methods-measures.js';

const BIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const DETOURS_WITH = ['digital-zone', 'douglas-peucker'];

const [file, metres = '250'] = process.argv.slice(2);
if (!file) {
  console.error('usage: node bench/methods.js FILE [METRES]');
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'dovetile-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true }));
const [input, output] = [join(folder, 'in.geojson'), join(folder, 'out.geojson')];
const source = await featuresOf(file);
writeFileSync(input, JSON.stringify({ type: 'FeatureCollection', features: source }));

console.log(
  `${basename(file)} at ${metres} m, on ${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.version}\n`,
);
printRow([
  'Method',
  'Topology',
  'Vertices',
  'Worst error, m',
  'Mean area change, %',
  'Rings lost',
  'Processor time, s',
]);
printRow(['---', '---', '--:', '--:', '--:', '--:', '--:']);
for (const method of METHOD_NAMES) await runDovetile(method, 'consistent');
await runDovetile('diff-area', 'consistent', metres ** 2 / 5);
for (const topology of ['detours', 'off']) for (const method of DETOURS_WITH) await runDovetile(method, topology);
await runMapshaper();

async function runDovetile(method, topology, areaTolerance) {
  const area = areaTolerance ? ['--area-tolerance', `${areaTolerance}`] : [];
  const flags = ['--tolerance', metres, '--method', method, '--topology', topology, ...area, '--force'];
  await run([`\`${[method, ...area].join(' ')}\``, `\`${topology}\``], process.execPath, [
    BIN,
    'simplify',
    input,
    '-o',
    output,
    ...flags,
  ]);
}

/** Douglas-Peucker is the one method of mapshaper whose interval bounds the error. */
async function runMapshaper() {
  const { error, stdout } = spawnSync('mapshaper', ['-v'], { encoding: 'utf8' });
  if (error) return console.error('mapshaper is not on the PATH, so it has no row');
  const flags = ['-simplify', 'dp', `interval=${metres}`, 'keep-shapes', '-o', output, 'force'];
  await run([`mapshaper ${stdout.trim()}, \`dp keep-shapes\``, 'its repair'], 'mapshaper', [input, ...flags]);
}

async function run(labels, command, args) {
  const { status, stdout, stderr } = spawnSync('sh', ['-c', '"$@" && times', 'sh', command, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${labels.join(' ')} failed: ${stderr}`);
  // The shell's last two figures are the command's user and system time.
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)].slice(-2);
  const seconds = times.reduce((sum, [, minutes, rest]) => sum + 60 * minutes + Number(rest), 0);
  const { vertices, worstMetres, areaChange, ringsLost } = compare(source, await featuresOf(output));
  const figures = [worstMetres.toFixed(0), (100 * areaChange).toFixed(2), ringsLost, seconds.toFixed(1)];
  printRow([...labels, vertices.toLocaleString('en-US'), ...figures]);
}

async function featuresOf(path) {
  const features = [];
  await readFeatures([path], {}, { onFeature: (feature) => features.push(feature) });
  return features;
}

function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
