// Which computed properties are worked out again when features are merged, and what that needs of each feature.

import { DovetileError } from '../../base/errors.ts';
import { figureRulesFor, propertiesReadBy } from '../../base/figure-rules.ts';
import { inputsOf, readsAnyProperty, withInputsRenamed } from './expression-inputs.ts';
import { lineageOf, ruledLayersOf, rulesFor, type ShapingOptions } from './options.ts';
import { type Assignment, assignmentsOf, renamesOf } from './property-options.ts';

const COUNTS: readonly string[] = ['member_count', 'point_count', 'point_count_abbreviated'];
const CLUSTER_MARKS: readonly string[] = ['cluster', 'cluster_id'];

/**
 * In order, the assignments that read an aggregate, a count or another of these, and whose own property has no
 * aggregate. Throws `BAD_OPTION` if one reads a value that is gone by then.
 */
export function recomputedIn(options: ShapingOptions, layer?: string): Assignment[] {
  const aggregated = figureRulesFor(options, layer).aggregates.map(({ property }) => property);
  const all = assignmentsUpTo(options, layer);
  const recomputed: Assignment[] = [];
  const isRecomputed = (property: string): boolean => recomputed.some(({ name }) => name === property);
  const changes = (property: string) =>
    aggregated.includes(property) || COUNTS.includes(property) || isRecomputed(property);
  for (const [n, { name, expression }] of all.entries()) {
    const inputs = inputsOf(expression);
    const mayChange = inputs.some(changes) || (readsAnyProperty(expression) && aggregated.length > 0);
    if (aggregated.includes(name) || !(mayChange || isRecomputed(name))) continue;
    const gone = all.slice(n).find((later) => inputs.includes(later.name) && !isRecomputed(later.name));
    if (gone && canMerge(options, layer)) refuseReplacedInput(name, gone.name);
    recomputed.push(all[n]);
  }
  return recomputed;
}

/** The test of whether merging reads a property, so that it must be kept whole. Nothing if it reads none. */
export function workingTestFor(options: ShapingOptions, layer?: string): ((property: string) => boolean) | undefined {
  const read = propertiesReadBy(figureRulesFor(options, layer));
  if (read.length === 0 && !canMerge(options, layer)) return undefined;
  const expressions = recomputedIn(options, layer).map(({ expression }) => expression);
  if (expressions.some(readsAnyProperty)) return () => true;
  const names = new Set([...read, ...expressions.flatMap(inputsOf)]);
  return names.size > 0 ? (property) => names.has(property) : undefined;
}

/** The properties that a plain feature may well lack: the counts, and what is computed from them. */
export function mergedOnlyProperties(options: ShapingOptions): Set<string> {
  const names = new Set(COUNTS);
  for (const layer of ruledLayersOf(options)) {
    for (const { name, expression } of assignmentsUpTo(options, layer)) {
      if (inputsOf(expression).some((input) => names.has(input))) names.add(name);
    }
  }
  return new Set([...names, ...CLUSTER_MARKS]);
}

function canMerge(options: ShapingOptions, layer: string | undefined): boolean {
  const { levels, clusterPixels, spacingPixels, minSquarePixels, minLengthPixels } = figureRulesFor(options, layer);
  const sizes = clusterPixels + spacingPixels + minSquarePixels + minLengthPixels;
  return levels.length > 0 || sizes > 0 || Number.isFinite(options.maxTileBytes);
}

/** Those of a layer and of the layers that it is made from, in terms of the names that it gives to properties. */
function assignmentsUpTo(options: ShapingOptions, layer: string | undefined): Assignment[] {
  return lineageOf(options, layer).reduce<Assignment[]>((earlier, step) => {
    const rules = rulesFor(options, step);
    const renames = renamesOf(rules);
    const renamed = earlier.map(({ name, expression }) => ({
      name: renames.get(name) ?? name,
      expression: withInputsRenamed(expression, renames),
    }));
    return [...renamed, ...assignmentsOf(rules)];
  }, []);
}

function refuseReplacedInput(name: string, input: string): never {
  const cause = `"${name}" cannot be computed again for merged features, as it reads "${input}", which --set then replaces`;
  throw new DovetileError(
    'BAD_OPTION',
    `${cause}; give the new "${input}" another name, or aggregate "${name}" with -E`,
  );
}
