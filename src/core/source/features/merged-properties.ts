import type { Value } from '../attributes.ts';
import { type FeatureOptions, rulesFor } from './options.ts';

/**
 * Makes the last step for a feature that stands for several. It is given their working values, with the aggregates and
 * the count among them, and returns the properties for the tiles. Those that are named in `counts` are always kept.
 */
export function mergedPropertiesStep(
  options: FeatureOptions,
  layer: string,
): (values: Map<string, Value>, counts: readonly string[]) => Record<string, Value> {
  const { include, excludeAll, exclude = [] } = rulesFor(options, layer);
  const isIncluded = (name: string): boolean => include?.includes(name) ?? !excludeAll;
  return (values, counts) =>
    Object.fromEntries(
      [...values].filter(([name]) => (counts.includes(name) || isIncluded(name)) && !exclude.includes(name)),
    );
}
