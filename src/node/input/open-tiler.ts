import { DovetileError } from '../../core/base/errors.ts';
import { checkOptions, type TileOptions } from '../../core/base/options.ts';
import { withoutLayerTables } from '../../core/source/features/join-plans.ts';
import type { FeatureOptions } from '../../core/source/features/options.ts';
import { unmatchedNames } from '../../core/source/features/unmatched-names.ts';
import type { ReadOptions } from '../../core/source/formats/read-options.ts';
import { describeNotices } from '../../core/source/notices.ts';
import { tilestatsOfSource } from '../../core/tiler/stats/source-stats.ts';
import type { Tilestats } from '../../core/tiler/stats/tilestats.ts';
import { createTiler, type Tiler } from '../../core/tiler/tiler.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import { settleIndependence } from '../../core/topology/independence.ts';
import { withOwnTJunctions } from './crs/own-systems.ts';
import { checkInputs, type Input, nameOf } from './formats/input.ts';
import { readSource, type SourceHooks } from './read-source.ts';

/** Reads the inputs, joins their borders and sums up their properties, on this thread and in memory. */
export async function openTiler(
  inputs: readonly Input[],
  options: TileOptions & ReadOptions & FeatureOptions,
  hooks: SourceHooks,
): Promise<Tiler & { info: { tilestats: Tilestats } }> {
  const settings = checkOptions(withoutLayerTables(options));
  const source = await readSource(inputs, { ...options, ...settings, layers: options.layers }, hooks);
  for (const warning of unmatchedNames(options, source.layers)) hooks.onWarning?.(warning);
  const layers = settleIndependence(source.layers, () => [source], settings);
  const tiler = createTiler(withOwnTJunctions({ ...source, layers }, settings), settings, layers);
  refuseIfEmpty(tiler.info, inputs);
  return { ...tiler, info: { ...tiler.info, tilestats: tilestatsOfSource(tiler) } };
}

export function refuseIfEmpty({ features, notices }: TilesetInfo, inputs: readonly Input[]): void {
  if (features > 0) return;
  const isByOptions = notices.filteredOut + notices.filterFailed + notices.outsideZooms > 0;
  const remedy = isByOptions ? 'check the filter and the zooms' : 'check how the data was exported';
  const cause = describeNotices(notices, 'leftOut').join('; ') || 'there are no features';
  const names = checkInputs(inputs).map(nameOf).join(', ');
  throw new DovetileError('NOTHING_TO_DRAW', `nothing to draw in ${names}: ${cause}; ${remedy}`);
}
