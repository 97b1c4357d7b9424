import { figureRulesFor, propertiesReadBy } from '../../base/figure-rules.ts';
import { inputsOf, readsAnyProperty } from './expression-inputs.ts';
import { CLASH_PREFIX } from './join/joiner.ts';
import { layersFrom, rulesFor, type ShapingOptions } from './options.ts';
import { assignmentsOf, renamesOf } from './property-options.ts';

type Needs = (property: string) => boolean;

/** Whether a layer's property is kept in the tiles, or may be read by an option. It errs towards yes. */
export function needsOfLayer(options: ShapingOptions, layer: string | undefined): Needs {
  const { join, on } = rulesFor(options, layer);
  const needs = needsAfterJoin(options, layer);
  if (!join) return needs;
  const key = on?.split('=')[0];
  // A property decides the name that a column gets, by being there.
  return (property) => property === key || needs(property) || needs(CLASH_PREFIX + property);
}

/** The same for what a feature has once it is joined. */
export function needsAfterJoin(options: ShapingOptions, layer: string | undefined): Needs {
  const rules = rulesFor(options, layer);
  const {
    include,
    exclude = [],
    excludeAll,
    filter,
    generateIds,
    idProperty,
    minZoomProperty,
    maxZoomProperty,
  } = rules;
  const expressions = assignmentsOf(rules).map(({ expression }) => expression);
  // An id is made from all properties.
  if (generateIds || [filter, ...expressions].some(readsAnyProperty)) return () => true;
  const read = new Set<unknown>([
    ...[idProperty, minZoomProperty, maxZoomProperty],
    ...wordsIn(filter),
    ...expressions.flatMap(inputsOf),
    ...propertiesReadBy(figureRulesFor(options, layer)),
  ]);
  const ofDerived = layersFrom(options, layer).map((derived) => needsOfLayer(options, derived));
  const isKept = (name: string): boolean => (include?.includes(name) ?? !excludeAll) && !exclude.includes(name);
  const renames = renamesOf(rules);
  return (property) => {
    const name = renames.get(property) ?? property;
    return read.has(name) || isKept(name) || ofDerived.some((needs) => needs(name));
  };
}

/** A filter in the old syntax names properties without "get". */
function wordsIn(expression: unknown): unknown[] {
  return Array.isArray(expression) ? expression.flatMap(wordsIn) : [expression];
}
