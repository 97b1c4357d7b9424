import { stat } from 'node:fs/promises';
import type { CheckedOptions } from '../../../core/base/options.ts';
import { review } from '../../../core/source/features/review.ts';
import type { JoinReport } from '../../../core/source/join-report.ts';
import { joinLayers } from '../../../core/source/join-sources.ts';
import { checkInputs, type Input } from '../../input/formats/input.ts';
import { readWithJoins } from '../../input/read-joins.ts';
import type { ReadHooks, ReadSourceOptions } from '../../input/read-source.ts';
import { isOwnedBy } from '../pieces/owner.ts';
import { addWeight, fitsInMemory, PORTION, type Portion, type Room, store } from '../pieces/portions.ts';
import { type Weighing, weighCrossings } from '../pieces/weigh-crossings.ts';
import { WorkFolder } from '../pieces/work-folder.ts';
import type { BuildPool } from './pool.ts';
import { type ReadTask, readTurns, type Turns } from './read-turns.ts';

/** Less input than this is read before one more thread could start and warm up. With more threads, less will do. */
export const LEAST_BYTES = 64e6;
/** Only a packed file has fewer. Its portions are then large, but none is more than may be held whole. */
const LEAST_BYTES_PER_WEIGHT = 4;
/** Each reader unzips and scans the whole input, so more than a few add nothing. */
const MOST_READERS = 6;

/** Reads the inputs, on several threads where that pays. The portions are in order, and all held or all stored. */
export async function readInThreads(
  inputs: readonly Input[],
  options: ReadSourceOptions & CheckedOptions,
  room: Room,
  hooks: ReadHooks,
  pool: BuildPool,
): Promise<Weighing & { portions: Portion[]; joins: JoinReport[] }> {
  const { byReader, ...reading } = await readWithJoins(inputs, options, hooks, async (joins, isAgain) => {
    if (isAgain) discardPortions(room);
    const byReader = await readAll({ inputs, options, joins, room }, hooks, pool);
    return { byReader, findings: byReader.flatMap(({ findings }) => findings) };
  });

  const warnings = byReader.flatMap(({ warnings }) => warnings).sort((a, b) => a.turn - b.turn);
  for (const warning of new Set(warnings.map(({ warning }) => warning))) hooks.onWarning?.(warning);
  const portions = byReader.flatMap(({ portions }) => portions).sort((a, b) => a.turn - b.turn || a.index - b.index);
  const reviewed = review(options, { ...reading, layers: joinLayers(portions.flatMap(({ source }) => source.layers)) });
  for (const warning of reviewed.warnings) hooks.onWarning?.(warning);
  const weighing = weighCrossings(portions, new WorkFolder(room.folder), options);
  for (const portion of portions) addWeight(portion, weighing.growth);
  if (!fitsInMemory(portions, room, options)) for (const portion of portions) store(portion, room);
  return { portions, joins: reviewed.joins, ...weighing };
}

async function readAll(given: Omit<ReadTask, 'totalWeight'>, hooks: ReadHooks, pool: BuildPool): Promise<Turns[]> {
  const { inputs, room } = given;
  const newTask = (): ReadTask => ({ ...given, totalWeight: new BigInt64Array(new SharedArrayBuffer(8)) });
  const bytes = await fileBytes(inputs);
  const isShared = bytes * (Math.min(pool.size, MOST_READERS) - 1) >= LEAST_BYTES;
  // What will fit in memory is best read in one portion, which need not be joined to others.
  const portionWeight = bytes / LEAST_BYTES_PER_WEIGHT <= room.wholeWeight ? room.wholeWeight : room.portionWeight;
  const readAlone = (): Promise<Turns> => readTurns({ ...newTask(), room: { ...room, portionWeight } }, hooks);
  return (isShared && (await readTogether(newTask(), hooks, pool))) || [await readAlone()];
}

/** Readers meet faults in any order, so this gives nothing if there is one. A lone reader then finds the first. */
async function readTogether(lone: ReadTask, hooks: ReadHooks, pool: BuildPool): Promise<Turns[] | undefined> {
  const task = { ...lone, nextTurn: new Int32Array(new SharedArrayBuffer(4)) };
  const others = Array.from({ length: Math.min(pool.size, MOST_READERS) - 1 }, () => pool.run('readTurns', task));
  const outcomes = await Promise.allSettled([readTurns(task, hooks), ...others]);
  hooks.signal?.throwIfAborted();
  const byReader = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? outcome.value : []));
  if (byReader.length === outcomes.length) return byReader;
  discardPortions(task.room);
  return undefined;
}

function discardPortions(room: Room): void {
  const folder = new WorkFolder(room.folder);
  if (isOwnedBy(folder, room.owner)) folder.discard(PORTION);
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
