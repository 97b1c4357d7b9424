import { DovetileError } from '../errors.ts';
import type { FeatureOptions } from '../features/options.ts';
import { unmatchedNames } from '../features/unmatched-names.ts';
import { checkOptions, type TileOptions } from '../options.ts';
import type { ReadOptions } from '../read/read-options.ts';
import { Tiler } from '../tiler.ts';
import type { TilesetInfo } from '../tileset-info.ts';
import { checkInputs, type Input, nameOf } from './input.ts';
import { describeNotices } from './notices.ts';
import { type ReadHooks, readSource } from './read-source.ts';

/** Reads the inputs and joins their borders, on this thread and in memory. */
export async function openTiler(
  inputs: readonly Input[],
  options: TileOptions & ReadOptions & FeatureOptions,
  hooks: ReadHooks,
): Promise<Tiler> {
  const settings = checkOptions(options);
  const source = await readSource(inputs, { ...options, ...settings }, hooks);
  for (const warning of unmatchedNames(options, source.layers)) hooks.onWarning?.(warning);
  const tiler = new Tiler(source, settings);
  refuseIfEmpty(tiler.info, inputs);
  return tiler;
}

export function refuseIfEmpty({ features, notices }: TilesetInfo, inputs: readonly Input[]): void {
  if (features > 0) return;
  const isByOptions = notices.filteredOut + notices.filterFailed + notices.outsideZooms > 0;
  const remedy = isByOptions ? 'check the filter and the zooms' : 'check how the data was exported';
  const cause = describeNotices(notices, 'leftOut').join('; ') || 'there are no features';
  const names = checkInputs(inputs).map(nameOf).join(', ');
  throw new DovetileError('NOTHING_TO_DRAW', `nothing to draw in ${names}: ${cause}; ${remedy}`);
}
