// What can be told only when all tiles have been read.

import { DovetileError } from '../../../core/base/errors.ts';
import type { Join } from '../../../core/source/features/join/joiner.ts';
import { type Review, review } from '../../../core/source/features/review.ts';
import { unmatchedNames } from '../../../core/source/features/unmatched-names.ts';
import { listNames } from '../../../core/source/formats/list-names.ts';
import { boundsWithin } from '../../archive/bbox.ts';
import type { Stages } from './merge-tiles.ts';
import type { MergeOptions, MergeSettings } from './options.ts';

/** Throws `BAD_OPTION` if the table matches nothing. */
export function reviewMerge(stages: Stages, joins: Join[], options: MergeOptions, settings: MergeSettings): Review {
  const { inputs, survey, reshaper } = stages;
  const layers = [...survey.layers.values()].map(({ layer }) => layer);
  const states = [...(reshaper?.states ?? [])];
  const findings = states.map(([, state]) => state.findings);
  // Features are not merged here, so nothing is summed twice.
  const reviewed = review({ ...settings.rules, aggregate: undefined }, { joins, findings, layers });
  const stale = states.flatMap(([layer, { update }]) => {
    const columns = [...(update?.staleColumns ?? [])].filter(
      (name) => name in (survey.layers.get(layer)?.layer.fields ?? {}),
    );
    return columns.length > 0 ? `in layer "${layer}", features with no row keep their old ${listNames(columns)}` : [];
  });
  const emptied = states.flatMap(([layer]) => (survey.layers.has(layer) ? [] : layer));
  const unfilterable = [...(reshaper?.unfilterable ?? [])];
  const met = [...new Set(inputs.flatMap(({ layersMet }) => [...layersMet]))];
  const named = [...(options.includeLayers ?? []), ...(options.excludeLayers ?? []), ...settings.layerRenames.keys()];
  const unknown = [...new Set(named.filter((name) => !met.includes(name)))];
  const warnings = [
    ...reviewed.warnings,
    ...stale,
    ...unmatchedNames(settings.rules, layers),
    unknown.length > 0 && `no tileset has a layer ${listNames(unknown)}; the layers are ${listNames(met)}`,
    emptied.length > 0 && `the filter leaves no feature in ${listNames(emptied)}, as it is for all layers`,
    unfilterable.length > 0 &&
      `the filter cannot be evaluated for some features of ${listNames(unfilterable)}, as where a number is missing, so those are left out`,
    ...inputs.map(({ path, layersGiven }) => layersGiven.size === 0 && `nothing of ${path} is in the output`),
  ];
  return { joins: reviewed.joins, warnings: warnings.filter((warning) => warning !== false) };
}

/** No map could use an output without a tile, and PMTiles forbids it. */
export function nothingToDraw(
  { inputs, bbox, reshaper }: Stages,
  { output }: MergeOptions,
  settings: MergeSettings,
): Error {
  const met = [...new Set(inputs.flatMap(({ layersMet }) => [...layersMet]))];
  const causeOf = (): string => {
    if (met.length > 0 && !met.some(settings.keepsLayer)) return `no layer is chosen; the layers are ${listNames(met)}`;
    if (reshaper?.states.size) return 'no feature passes the filter; check its properties and their types with inspect';
    if (!bbox || inputs.some(({ bounds }) => boundsWithin(bounds, bbox)))
      return 'no tile there has a feature; choose other zooms, layers or another box';
    return `the box lies outside ${inputs.map(({ path, bounds }) => `${path} (${bounds})`).join(' and ')}; write it as west,south,east,north`;
  };
  return new DovetileError('NOTHING_TO_DRAW', `nothing to draw in ${output}: ${causeOf()}`);
}
