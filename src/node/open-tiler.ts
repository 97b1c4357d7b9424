import { DovetileError } from '../errors.ts';
import type { FeatureOptions } from '../features/options.ts';
import { unmatchedNames } from '../features/unmatched-names.ts';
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
  options: TileOptions & ReadOptions & FeatureOptions,
  hooks: OpenHooks,
  pool?: ThreadPool,
): Promise<Tiler> {
  const settings = checkOptions(options);
  const sourceOptions = { ...options, ...settings };
  const source = await (pool
    ? readInThreads(inputs, sourceOptions, hooks, pool)
    : readSource(inputs, sourceOptions, hooks));
  for (const warning of unmatchedNames(options, source.layers)) hooks.onWarning?.(warning);
  hooks.onJoining?.();
  hooks.signal?.throwIfAborted();
  const tiler = new Tiler(source, settings);
  if (tiler.info.features > 0) return tiler;

  const { notices } = tiler.info;
  const isByOptions = notices.filteredOut + notices.filterFailed + notices.outsideZooms > 0;
  const remedy = isByOptions ? 'check the filter and the zooms' : 'check how the data was exported';
  const cause = describeNotices(notices, 'leftOut').join('; ') || 'there are no features';
  const names = checkInputs(inputs).map(nameOf).join(', ');
  throw new DovetileError('NOTHING_TO_DRAW', `nothing to draw in ${names}: ${cause}; ${remedy}`);
}
