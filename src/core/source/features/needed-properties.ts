import { type FeatureOptions, type LayerOptions, rulesFor } from './options.ts';

/** Whether a layer's property is kept in the tiles, or may be read by an option. It errs towards yes. */
export function needsOfLayer(options: FeatureOptions, layer: string): (property: string) => boolean {
  const rules = rulesFor(options, layer);
  const { include, exclude = [], excludeAll, idProperty, minZoomProperty, maxZoomProperty } = rules;
  const read = new Set<unknown>([idProperty, minZoomProperty, maxZoomProperty, ...wordsIn(rules.filter)]);
  if (readsAll(rules)) return () => true;
  const isIncluded = (property: string): boolean => include?.includes(property) ?? !excludeAll;
  return (property) => read.has(property) || (isIncluded(property) && !exclude.includes(property));
}

/** An id is made from all properties, and a filter may work out a name. */
function readsAll({ generateIds, filter }: LayerOptions): boolean {
  return generateIds === true || /\["(get|has)",\[|\["properties"\]/.test(JSON.stringify(filter ?? []));
}

function wordsIn(expression: unknown): unknown[] {
  return Array.isArray(expression) ? expression.flatMap(wordsIn) : [expression];
}
