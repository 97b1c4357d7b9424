import type { Value } from '../attributes.ts';
import { compileFormula, type Formula } from './expression.ts';
import { rulesFor, type ShapingOptions } from './options.ts';
import { rounded, roundingsOf } from './property-options.ts';
import { recomputedIn } from './recomputed.ts';

/**
 * Makes the last step for a feature that stands for several. It is given their working values, with the aggregates and
 * the count among them, computes again what depends on those, rounds, and returns the properties for the tiles. Those
 * that are named in `counts` are kept unless they are excluded by name.
 */
export function mergedPropertiesStep(
  options: ShapingOptions,
  layer: string,
): (values: Map<string, Value>, counts: readonly string[]) => Record<string, Value> {
  const rules = rulesFor(options, layer);
  const { include, excludeAll, exclude = [] } = rules;
  const roundings = roundingsOf(rules);
  const formulas = recomputedIn(options, layer).map(({ name, expression }): [string, Formula] => [
    name,
    compileFormula(expression, `the expression for "${name}"`),
  ]);
  const isIncluded = (name: string): boolean => include?.includes(name) ?? !excludeAll;
  const round = ([name, value]: [string, Value]): [string, Value] => {
    const digits = roundings.get(name);
    return [name, digits !== undefined && typeof value === 'number' ? rounded(value, digits) : value];
  };
  return (values, counts) =>
    Object.fromEntries(
      (formulas.length > 0 ? computeAgain(values, formulas) : [...values])
        .filter(([name]) => (counts.includes(name) || isIncluded(name)) && !exclude.includes(name))
        .map(round),
    );
}

function computeAgain(values: Map<string, Value>, formulas: [string, Formula][]): [string, Value][] {
  const properties: Record<string, unknown> = Object.create(null);
  for (const [name, value] of values) properties[name] = value;
  for (const [name, formula] of formulas) {
    try {
      properties[name] = formula({ type: 'Unknown', id: null, properties }) ?? undefined;
    } catch {
      properties[name] = undefined;
    }
  }
  return Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, typeof value === 'object' ? JSON.stringify(value) : (value as Value)]);
}
