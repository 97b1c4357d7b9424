import { useEffect, useRef } from 'react';

/** The value of an earlier render for as long as this one's is equal, so that props may be written inline. */
export function useStable<Value>(value: Value): Value {
  const last = useRef(value);
  const stable = isEqual(last.current, value) ? last.current : value;
  useEffect(() => {
    last.current = stable;
  });
  return stable;
}

function isEqual(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object' || a.constructor !== b.constructor) return false;
  if (a instanceof Blob) return false;
  if (a instanceof URL) return `${a}` === `${b}`;
  if (a instanceof Headers) return isEqual([...a], [...(b as Headers)]);
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isEqual(Object(a)[key], Object(b)[key]));
}
