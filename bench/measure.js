// Runs a command as a whole process, and measures it from outside.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

export const script = (name) => fileURLToPath(new URL(name, import.meta.url));
export const CLI = [process.execPath, script('../dist/cli/main.js')];
export const MACHINE = `${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`;

/** The command that builds zooms 0 to `zoom`, with any further flags. */
export const buildCommand = (input, output, zoom, ...flags) => [
  ...CLI,
  'build',
  input,
  '-o',
  output,
  '-z',
  zoom,
  ...flags,
];

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
export const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

/** Its seconds and peak megabytes, or nothing if it fails. */
export async function measure([command, ...args]) {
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

/** Linux alone tells a running process's peak. Elsewhere it is NaN. */
function peakMegabytes(pid) {
  try {
    return /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] * 1024e-6;
  } catch {
    return Number.NaN;
  }
}
