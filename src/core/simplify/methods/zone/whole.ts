// AssemblyScript's Math.min and Math.max are for doubles.
import type { i32 } from './numbers.ts';

export function lesser(a: i32, b: i32): i32 {
  return a < b ? a : b;
}

export function greater(a: i32, b: i32): i32 {
  return a > b ? a : b;
}
