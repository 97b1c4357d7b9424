import { stat } from 'node:fs/promises';
import { joinSources } from '../../project/join-sources.ts';
import type { Source } from '../../project/source.ts';
import { checkInputs, type Input } from '../input.ts';
import { type ReadHooks, readSource, type SourceOptions } from '../read-source.ts';
import type { ThreadPool } from './pool.ts';
import { readTurns } from './read-turns.ts';

/** Less input than this is read before threads could start. */
const LEAST_BYTES = 4e6;
/** Each reader unzips and scans the whole input, so more than a few add nothing. */
const MOST_READERS = 6;

/** As `readSource`, with the same result, on several threads where that pays. */
export async function readInThreads(
  inputs: readonly Input[],
  options: SourceOptions,
  hooks: ReadHooks,
  pool: ThreadPool,
): Promise<Source> {
  const readers = Math.min(pool.size, MOST_READERS);
  if (readers === 1 || !((await fileBytes(inputs)) >= LEAST_BYTES)) return readSource(inputs, options, hooks);

  const task = { inputs, options, nextTurn: new Int32Array(new SharedArrayBuffer(4)) };
  const others = Array.from({ length: readers - 1 }, () => pool.run('readTurns', task));
  const byReader = await Promise.allSettled([readTurns(task, hooks), ...others]);
  hooks.signal?.throwIfAborted();
  // Readers meet faults in any order. One reader finds the first, and words it as always.
  if (byReader.some(({ status }) => status === 'rejected')) return readSource(inputs, options, hooks);

  const turns = byReader
    .flatMap((read) => (read.status === 'fulfilled' ? read.value : []))
    .sort((a, b) => a.number - b.number);
  for (const warning of new Set(turns.flatMap(({ warnings }) => warnings))) hooks.onWarning?.(warning);
  return joinSources(turns.map(({ source }) => source));
}

/** The size of the inputs, or NaN unless all are plain files, which can be read more than once. */
async function fileBytes(inputs: readonly Input[]): Promise<number> {
  let total = 0;
  for (const input of checkInputs(inputs)) {
    const stats = 'path' in input && input.path !== '-' ? await stat(input.path).catch(() => undefined) : undefined;
    total += stats?.isFile() ? stats.size : Number.NaN;
  }
  return total;
}
