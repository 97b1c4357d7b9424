// The pipeline imports this file, so it takes from the style specification nothing but the evaluator.
import { createExpression, type StyleExpression } from '@maplibre/maplibre-gl-style-spec';
import { DovetileError } from '../../base/errors.ts';

/** A feature as an expression sees it. */
export interface Candidate {
  type: 'Point' | 'LineString' | 'Polygon' | 'Unknown';
  id: unknown;
  properties: Record<string, unknown>;
}

/** Gives a value or null. It throws if the expression fails, or gives a number that is not finite. */
export type Formula = (candidate: Candidate) => unknown;

/** What only a map on a screen knows. */
export const MAP_OPERATORS: readonly string[] = [
  'accumulated',
  'bearing',
  'distance-from-camera',
  'elevation',
  'feature-state',
  'heatmap-density',
  'line-progress',
  'pitch',
];

/** Compiles the expression for a property, or throws `BAD_OPTION`. `name` is what messages call it. */
export function compileFormula(expression: unknown, name: string): Formula {
  const compiled = createExpression(expression, 'set');
  if (compiled.result === 'error') {
    const [{ key, message }] = compiled.value;
    refuse(name, `is not valid${key && ` at ${key}`}: ${message}`);
  }
  const operators = operatorsIn(compiled.value.expression);
  if (operators.includes('zoom'))
    refuse(name, 'uses "zoom", but a property is the same at all zooms; use it in a filter');
  const [, geometric, global] = /\["(?:(within|distance)",\{|(global-state)",)/.exec(JSON.stringify(expression)) ?? [];
  if (geometric) refuse(name, `uses "${geometric}", which is not supported; work it out in a GIS first`);
  const ofMap = global ?? operators.find((operator) => MAP_OPERATORS.includes(operator));
  if (ofMap) refuse(name, `uses "${ofMap}", which only a map knows; use it in the map's style`);

  const isStyleValue = ['color', 'formatted', 'resolvedImage'].includes(compiled.value.expression.type.kind);
  return (candidate) => {
    const value = compiled.value.evaluateWithoutErrorHandling({ zoom: 0 }, candidate) ?? null;
    if (typeof value === 'number' && !Number.isFinite(value)) throw new RangeError(`The result is ${value}.`);
    return isStyleValue ? value?.toString() : value;
  };
}

export function operatorsIn(expression: StyleExpression['expression'], found: string[] = []): string[] {
  // A variable has a name too, but nothing to evaluate it with.
  if ('name' in expression && 'args' in expression) found.push(expression.name as string);
  expression.eachChild((child) => operatorsIn(child, found));
  return found;
}

function refuse(name: string, problem: string): never {
  throw new DovetileError('BAD_OPTION', `${name} ${problem}`);
}
