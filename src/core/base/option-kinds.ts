import { DovetileError } from './errors.ts';
import { MAX_ZOOM } from './zoom-set.ts';

/** What an option must be, in words that follow "it must be", and the test of that. */
export type Kind = [expected: string, test: (value: unknown) => boolean];

export const isName = (value: unknown): value is string => typeof value === 'string' && value !== '';
export const NAME: Kind = ["a property's name", isName];
export const NAMES: Kind = ["a list of properties' names", (value) => Array.isArray(value) && value.every(isName)];
export const SWITCH: Kind = ['true or false', (value) => typeof value === 'boolean'];
export const ZOOM: Kind = [
  `a whole number from 0 to ${MAX_ZOOM}`,
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= MAX_ZOOM,
];

/** Throws `BAD_OPTION` on a value of the wrong kind. `suffix` follows an option's name, as in ` of layer "roads"`. */
export function checkKinds(options: object, kinds: Record<string, Kind>, suffix: string): void {
  for (const [key, [expected, test]] of Object.entries(kinds)) {
    const value = (options as Record<string, unknown>)[key];
    if (value !== undefined && !test(value)) refuse(key + suffix, shown(value), expected);
  }
}

export function isRecord(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** `refuse` quotes text, and would show an object as [object Object]. */
export function shown(value: unknown): unknown {
  return typeof value === 'object' ? { toString: () => JSON.stringify(value) } : value;
}

export function requireOneOf<T>(name: string, value: T, choices: readonly T[]): void {
  if (!choices.includes(value)) refuse(name, value, `one of ${choices.join(', ')}`);
}

export function refuse(name: string, value: unknown, expected: string): never {
  const text = typeof value === 'string' ? `"${value}"` : String(value);
  throw new DovetileError('BAD_OPTION', `${name} is ${text}; it must be ${expected}`);
}
