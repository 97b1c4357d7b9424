// The numbers of real files that JSON.parse rounds or refuses.
import type { CheckedFeature } from './check-feature.ts';

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`;
const STRING_OR_NUMBER = new RegExp(String.raw`${STRING}|-?\d[\d.eE+-]*`, 'g');
const STRING_OR_NON_NUMBER = new RegExp(`${STRING}|-?(?:NaN|Infinity)`, 'g');
const INTEGER = /^-?\d+(\.0*)?$/;

export const NO_NUMBER = 'is NaN or infinite, which a map cannot use';
export const LONG_INTEGERS_WARNING =
  'integers beyond 2^53, here and further on, are stored as text so that no digit is lost';

/** Python writes NaN and Infinity, which JSON lacks. This puts a number that parses as infinite in their place. */
export function asStrictJson(json: string): string {
  return json.replace(STRING_OR_NON_NUMBER, (token) => (token.startsWith('"') ? token : '1e999'));
}

/** Sets the properties' infinite numbers to null, however deep they lie, and tells the property of each. */
export function dropNonNumbers({ properties }: CheckedFeature, onDrop: (property: string) => void): void {
  const dropIn = (holder: Record<string, unknown>, property?: string): void => {
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value === 'object' && value) dropIn(value as Record<string, unknown>, property ?? key);
      if (typeof value !== 'number' || Number.isFinite(value)) continue;
      holder[key] = null;
      onDrop(property ?? key);
    }
  };
  dropIn(properties ?? {});
}

/** Whether a feature may need `keepLongIntegers` or `dropNonNumbers`. */
export function hasOddNumbers({ id, properties }: CheckedFeature): boolean {
  return holdsHugeNumber(id) || holdsHugeNumber(properties);
}

/**
 * JSON.parse rounds integers beyond 2^53, and so would a map that read them from a tile. This parses the feature's
 * id and properties again with such integers as text, which keeps every digit. Returns whether there were any.
 */
export function keepLongIntegers(feature: CheckedFeature, json: string): boolean {
  const quoted = json.replace(STRING_OR_NUMBER, (token) => (isLongInteger(token) ? `"${token}"` : token));
  if (quoted.length === json.length) return false;
  const { id, properties } = JSON.parse(quoted);
  Object.assign(feature, { id, properties });
  return true;
}

function holdsHugeNumber(value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER;
  if (typeof value !== 'object') return false;
  for (const key in value) if (holdsHugeNumber((value as Record<string, unknown>)[key])) return true;
  return false;
}

export function isLongInteger(token: string): boolean {
  return INTEGER.test(token) && !Number.isSafeInteger(Number(token));
}
