// The aggregates of a group, worked out apart from the tiler. Plain arithmetic gives a range, not a value.

import type { Aggregate } from '../../../base/figure-rules.ts';
import type { Value } from '../../../source/attributes.ts';
import { groundSizeOf } from '../source/ground-size.ts';
import type { LayerRules } from '../source/layer-rules.ts';
import type { Outline } from '../source/outline.ts';

/** The share by which two measures of a size on the ground may differ, as those on a sphere and an ellipsoid do. */
const GROUND_PRECISION = 0.01;

/** The ends of a range of numbers, or else each value that is right. It is empty if no member has a value of use. */
type Outcomes = Value[];

/** What a value adds to a sum. */
export function termOf(value: Value | undefined): number | undefined {
  return typeof value === 'boolean' || Number.isFinite(value) ? Number(value) : undefined;
}

/** How far the plain sum of some numbers may be from the exact one. */
export function errorOfSum(terms: number[]): number {
  const size = sumOf(terms.map(Math.abs));
  const isExact = Number.isSafeInteger(size) && terms.every(Number.isInteger);
  return isExact ? 0 : terms.length * size * Number.EPSILON;
}

export const sumOf = (terms: number[]): number => terms.reduce((sum, term) => sum + term, 0);

export function outcomesOf(aggregate: Aggregate, members: number[], rules: LayerRules, outline: Outline): Outcomes {
  const { property, operation, weight } = aggregate;
  const valueOfMember = rules.column(property);
  const picksOne = operation === 'min' || operation === 'max' || operation === 'dominant';
  const isOfUse = (value?: Value): boolean => termOf(value) !== undefined || (picksOne && typeof value === 'string');
  const isWeighed = (member: number): boolean => weight === undefined || Number.isFinite(rules.column(weight)(member));
  const counted = members.filter((member) => isOfUse(valueOfMember(member)) && isWeighed(member));
  const values = counted.map(valueOfMember) as Value[];
  if (values.length === 0) return [];

  if (operation === 'min') return [values.reduce((a, b) => (comesBefore(b, a) ? b : a))];
  if (operation === 'max') return [values.reduce((a, b) => (comesBefore(a, b) ? b : a))];
  const numbers = values.map(Number);
  if (operation === 'sum') return around(sumOf(numbers), errorOfSum(numbers));
  if (operation === 'mean') return meanOf(numbers, new Array(numbers.length).fill(1), 0);
  if (weight !== undefined) return meanOf(numbers, counted.map(rules.column(weight)) as number[], 0);
  const sizes = counted.map((member) => groundSizeOf(outline, member));
  return operation === 'dominant' ? heaviestOf(values, sizes) : meanOf(numbers, sizes, GROUND_PRECISION);
}

function around(value: number, error: number): Outcomes {
  return Number.isFinite(value) ? [value - error, value + error] : [];
}

/** Each weight may be off by the share `precision`. */
function meanOf(values: number[], weights: number[], precision: number): Outcomes {
  const terms = values.map((value, n) => value * weights[n]);
  const weight = sumOf(weights);
  const mean = sumOf(terms) / weight;
  const doubt = precision * sumOf(values.map((value, n) => Math.abs((value - mean) * weights[n])));
  return around(mean, (doubt + errorOfSum(terms) + Math.abs(mean) * errorOfSum(weights)) / Math.abs(weight));
}

function heaviestOf(values: Value[], weights: number[]): Outcomes {
  const totals = new Map<Value, number>();
  for (const [n, value] of values.entries()) totals.set(value, (totals.get(value) ?? 0) + weights[n]);
  const most = [...totals.values()].reduce((a, b) => Math.max(a, b));
  return [...totals].filter(([, weight]) => weight >= most * (1 - GROUND_PRECISION)).map(([value]) => value);
}

/** Booleans come before numbers, and those before text. */
function comesBefore(a: Value, b: Value): boolean {
  return typeof a === typeof b ? a < b : typeof a < typeof b;
}
