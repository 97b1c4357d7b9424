import { isRecord } from '../../src/core/base/option-kinds.ts';
import type { FeatureOptions, LayerOptions } from '../../src/core/source/features/options.ts';

/** The feature options, with a further kind of table to join. */
export type JoiningAlso<Table> = WithJoin<Omit<FeatureOptions, 'layers'>, Table> & {
  layers?: Readonly<Record<string, WithJoin<LayerOptions, Table>>>;
};
type WithJoin<Rules, Table> = Omit<Rules, 'join'> & { join?: FeatureOptions['join'] | Table };

/** A table that is given as text is at that absolute URL. */
export type SentFeatureOptions = JoiningAlso<Blob>;

/** A copy with each table to join replaced. What is of the wrong kind stays, for the check of the options to find. */
export function withTables(options: JoiningAlso<unknown>, replace: (table: unknown) => unknown): JoiningAlso<unknown> {
  const replaced = <Rules extends { join?: unknown }>(rules: Rules): Rules =>
    rules?.join ? { ...rules, join: replace(rules.join) } : rules;
  if (!options.layers || !isRecord(options.layers)) return replaced(options);
  const layers = Object.entries(options.layers).map(([name, rules]) => [name, replaced(rules)]);
  return { ...replaced(options), layers: Object.fromEntries(layers) };
}
