import { DovetileError } from '../errors.ts';
import { checkOptions, type TileOptions } from '../options.ts';
import type { ReadOptions } from '../read/read-options.ts';
import { Tiler } from '../tiler.ts';
import { checkInputs, type Input, nameOf } from './input.ts';
import { describeNotices } from './notices.ts';
import { type ReadHooks, readSource } from './read-source.ts';
import type { ThreadPool } from './threads/pool.ts';
import { readInThreads } from './threads/read-in-threads.ts';

export interface OpenHooks extends ReadHooks {
  /** Told when reading is done, and the search for shared borders begins. */
  onJoining?(): void;
}

/** Reads the inputs and joins their borders. Refuses inputs with nothing to draw. `options` must be plain data. */
export async function openTiler(
  inputs: readonly Input[],
  options: TileOptions & ReadOptions,
  hooks: OpenHooks,
  pool?: ThreadPool,
): Promise<Tiler> {
  const settings = checkOptions(options);
  const sourceOptions = { ...options, ...settings };
  const source = await (pool
    ? readInThreads(inputs, sourceOptions, hooks, pool)
    : readSource(inputs, sourceOptions, hooks));
  hooks.onJoining?.();
  hooks.signal?.throwIfAborted();
  const tiler = new Tiler(source, settings);
  if (tiler.info.features > 0) return tiler;

  const cause = describeNotices(tiler.info.notices, 'leftOut').join('; ') || 'there are no features';
  const names = checkInputs(inputs).map(nameOf).join(', ');
  throw new DovetileError('NOTHING_TO_DRAW', `nothing to draw in ${names}: ${cause}; check how the data was exported`);
}
