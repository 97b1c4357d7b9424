import type { f64 } from './numbers.ts';

/** No line passes near three vertices bent by twice the tolerance, unless the outer two are within so many tolerances. */
export const NEAR_TOLERANCES: f64 = 4;

/** Single precision may misplace a witness by this share of a shortcut's length, so it is given that much room. */
export const ROUNDING_SHARE: f64 = 1.0 / 4194304.0;
