import { addExactly, type ExactSum, nearestDouble } from '../base/exact-sum.ts';
import type { Operation } from '../base/figure-rules.ts';
import type { Value } from './attributes.ts';

/** An aggregate in the making, as plain data. Its result depends neither on the values' order nor on how they were split. */
export interface Tally {
  sum?: ExactSum;
  weight?: ExactSum;
  extreme?: Value;
  /** By value, as JSON. */
  weights?: Record<string, ExactSum>;
}

/** Whether the operation can use the value. Sums and means take numbers, and `true` as 1. */
export function canTally(operation: Operation, value: Value): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value === 'boolean' || operation === 'min' || operation === 'max' || operation === 'dominant';
}

/** Only `weighted-mean` and `dominant` read the weight. A value that is missing or of no use is passed over. */
export function addToTally(tally: Tally, operation: Operation, value: Value | undefined, weight: number): void {
  if (value === undefined || !canTally(operation, value)) return;
  if (operation === 'min' || operation === 'max') keepExtreme(tally, operation, value);
  else if (operation === 'dominant') addWeight(tally, JSON.stringify(value), [weight]);
  else if (operation !== 'weighted-mean') addTerms(tally, Number(value), 1);
  else if (Number.isFinite(weight)) addTerms(tally, Number(value) * weight, weight);
}

export function addTally(tally: Tally, operation: Operation, { sum = [], weight = [], extreme, weights }: Tally): void {
  for (const term of sum) addTerms(tally, term, 0);
  for (const term of weight) addTerms(tally, 0, term);
  if (extreme !== undefined) keepExtreme(tally, operation, extreme);
  for (const [value, terms] of Object.entries(weights ?? {})) addWeight(tally, value, terms);
}

/** Nothing if no value was of use. */
export function resultOf({ sum, weight, extreme, weights }: Tally, operation: Operation): Value | undefined {
  if (weights) return heaviestOf(weights);
  if (!sum || !weight) return extreme;
  const result = nearestDouble(sum) / (operation === 'sum' ? 1 : nearestDouble(weight));
  return Number.isFinite(result) ? result : undefined;
}

function addTerms(tally: Tally, value: number, weight: number): void {
  tally.sum ??= [];
  tally.weight ??= [];
  addExactly(tally.sum, value);
  addExactly(tally.weight, weight);
}

function addWeight(tally: Tally, value: string, terms: number[]): void {
  tally.weights ??= {};
  tally.weights[value] ??= [];
  for (const term of terms) addExactly(tally.weights[value], term);
}

function keepExtreme(tally: Tally, operation: Operation, value: Value): void {
  if (tally.extreme === undefined || isLess(value, tally.extreme) === (operation === 'min')) tally.extreme = value;
}

/** Of equals, the least. */
function heaviestOf(weights: Record<string, ExactSum>): Value {
  const all = Object.entries(weights).map(([json, sum]) => ({ value: JSON.parse(json), weight: nearestDouble(sum) }));
  return all.reduce((a, b) => (b.weight > a.weight || (b.weight === a.weight && isLess(b.value, a.value)) ? b : a))
    .value;
}

/** Booleans come before numbers, and those before text. */
function isLess(a: Value, b: Value): boolean {
  return typeof a === typeof b ? a < b : typeof a < typeof b;
}
