import type { CheckedFeature } from './check-feature.ts';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const INTEGER = /^-?\d+$/;

export const LONG_INTEGERS_WARNING =
  'integers beyond 2^53, here and further on, are stored as text so that no digit is lost';

/**
 * JSON.parse rounds integers beyond 2^53, and so would a map that read them from a tile. This parses the feature's
 * id and properties again with such integers as text, which keeps every digit. Returns whether there were any.
 */
export function keepLongIntegers(feature: CheckedFeature, json: string): boolean {
  if (!holdsHugeNumber(feature.id) && !holdsHugeNumber(feature.properties)) return false;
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
