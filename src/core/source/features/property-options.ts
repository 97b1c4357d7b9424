// `set`, `rename` and `round` may each be an object by property name, or a list of texts as their flags take them.

import { DovetileError } from '../../base/errors.ts';
import { isName, isRecord, type Kind, NAMES, refuse, shown } from '../../base/option-kinds.ts';

export interface PropertyOptions {
  /** New names, as `{ NOM: 'name' }` or `['NOM=name']`. All are given at once, so two may be swapped. */
  rename?: Readonly<Record<string, string>> | readonly string[];
  /**
   * Properties to compute with MapLibre expressions, in order: `{ rate: ['/', ['get', 'yes'], ['get', 'votes']] }`, or a
   * list of texts `NAME=JSON`.
   */
  set?: Readonly<Record<string, unknown>> | readonly string[];
  /** How many decimals to keep, as `{ rate: 2 }` or `['rate:2']`. With -3, a number is rounded to thousands. */
  round?: Readonly<Record<string, number>> | readonly string[];
}

export interface Assignment {
  name: string;
  expression: unknown;
}

const MOST_DIGITS = 15;
const SET_EXAMPLE = 'rate=["/",["get","yes"],["get","votes"]]';

const isObjectOrTexts = (value: unknown): boolean => isRecord(value) || NAMES[1](value);

export const PROPERTY_KINDS: Record<keyof PropertyOptions, Kind> = {
  rename: ['like {"NOM":"name"} or ["NOM=name"]', isObjectOrTexts],
  set: ['like {"twice":["*",2,["get","n"]]}, or a list of texts NAME=EXPRESSION', isObjectOrTexts],
  round: ['like {"rate":2} or ["rate:2"]', isObjectOrTexts],
};

/** New names by old. This and the next two throw `BAD_OPTION`. */
export function renamesOf({ rename }: PropertyOptions): Map<string, string> {
  const renames = new Map<string, string>();
  for (const [old, name, given] of pairsOf(rename, /^(.*?)=(.*)$/s)) {
    if (!isName(old) || !isName(name)) refuse('rename', given, 'like OLD=NEW');
    if (renames.has(old)) refuse('rename', given, `the only one for "${old}"; for a copy, use --set`);
    renames.set(old, name);
  }
  return renames;
}

export function assignmentsOf({ set }: PropertyOptions): Assignment[] {
  return pairsOf(set, /^([^["]*?)=(.*)$/s).map(([name, value, given]) => {
    if (!isName(name) || value === undefined) refuse('set', given, `a name and an expression, as in '${SET_EXAMPLE}'`);
    return { name, expression: Array.isArray(set) ? parseExpression(name, value as string) : value };
  });
}

/** Digits by property. */
export function roundingsOf({ round }: PropertyOptions): Map<string, number> {
  const pairs = pairsOf(round, /^(.*):(-?\d+)$/s).map(([name, value, given]): [string, number] => {
    const digits = Array.isArray(round) ? Number(value) : (value as number);
    if (isName(name) && Number.isInteger(digits) && Math.abs(digits) <= MOST_DIGITS) return [name, digits];
    return refuse('round', given, `a property and from -${MOST_DIGITS} to ${MOST_DIGITS} decimals, as in rate:2`);
  });
  return new Map(pairs);
}

/** Halves go away from zero. */
export function rounded(value: number, digits: number): number {
  const unit = 10 ** -digits;
  // Adding 0 turns -0 into 0.
  return (digits >= 0 ? Number(value.toFixed(digits)) : Number((value / unit).toFixed(0)) * unit) + 0;
}

function pairsOf(option: object = [], pattern: RegExp): [name: string | undefined, value: unknown, given: unknown][] {
  if (!Array.isArray(option))
    return Object.entries(option).map(([key, value]) => [key, value, shown({ [key]: value })]);
  return option.map((text: string) => {
    const [, name, value] = pattern.exec(text) ?? [];
    return [name?.trim(), value, text];
  });
}

function parseExpression(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const remedy = `write a MapLibre expression and quote it for the shell, as in '${SET_EXAMPLE}' or 'kind="town"'`;
    throw new DovetileError('BAD_OPTION', `the expression for "${name}" is not JSON: ${text}; ${remedy}`);
  }
}
