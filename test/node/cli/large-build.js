// Small builds that a tiny --memory cuts into many pieces, run as processes that a test can stop and kill.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { cells } from '../../support/coverage.js';
import { scratch } from '../../support/scratch.js';
import { eventually } from '../build/queue/redis.js';
import { BIN, dovetile } from './run.js';

export const SOURCE = cells(30, 20)
  .map((cell) => `${JSON.stringify(cell)}\n`)
  .join('');

export const BUILD = 'build cells.geojsonl -o cells.pmtiles -Z 5 -z 7 --force';
export const IN_PIECES = `${BUILD} --memory 200K`;

const digestOf = (path) => createHash('sha256').update(readFileSync(path)).digest('hex');
let digestInMemory;

/** A folder with the source, an earlier output, and an empty folder `work`. */
export function project() {
  const folder = scratch({ 'cells.geojsonl': SOURCE, 'cells.pmtiles': 'earlier', 'work/.keep': '' });

  /**
   * Starts the command. With `signalAt`, it signals itself as it prints a line that matches, so that no timing is
   * involved. With `maxFileBlocks`, no file can grow past that, as on a full disk.
   */
  function start(args, { bin = BIN, env, signalAt, maxFileBlocks } = {}) {
    const node = [process.execPath, ...(signalAt ? ['--import', signaller(...signalAt)] : []), bin, ...args.split(' ')];
    const [program, ...rest] = maxFileBlocks
      ? ['sh', '-c', `ulimit -f ${maxFileBlocks}; exec "$@"`, 'sh', ...node]
      : node;
    const child = spawn(program, rest, { cwd: folder.root, env: { ...process.env, ...env } });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const ended = once(child, 'close').then(([status, signal]) => ({ status, signal, output }));
    const kill = (signal) => child.kill(signal);
    onTestFinished(() => kill('SIGKILL') && ended);
    return {
      ended,
      kill,
      stdin: child.stdin,
      output: () => output,
      prints: (text) => eventually(() => expect(output).toMatch(text)),
    };
  }

  /** The build must succeed, give the archive of a build in memory, and leave nothing in `work`. */
  async function expectSameArchive({ ended }) {
    const result = await ended;
    expect(result).toMatchObject({ status: 0, output: expect.stringMatching(/from \d+ pieces/) });
    digestInMemory ??= buildInMemory();
    expect(digestOf(folder.path('cells.pmtiles'))).toBe(digestInMemory);
    expect(folder.list('work')).toEqual(['.keep']);
    return result.output;
  }

  const expectEarlierOutput = () => expect(readFileSync(folder.path('cells.pmtiles'), 'utf8')).toBe('earlier');
  return { ...folder, start, expectSameArchive, expectEarlierOutput };
}

function buildInMemory() {
  const { root, path } = scratch({ 'cells.geojsonl': SOURCE });
  expect(dovetile(BUILD, root)).toMatchObject({ status: 0, stdout: expect.not.stringContaining('piece') });
  return digestOf(path('cells.pmtiles'));
}

function signaller(pattern, signal) {
  const script = `
    const print = console.error;
    console.error = (line) => {
      print(line);
      if (${pattern}.test(line)) process.kill(process.pid, '${signal}');
    };`;
  return `data:text/javascript,${encodeURIComponent(script)}`;
}
