/**
 * Web Mercator onto the lattice: whole numbers from 0 to WORLD, x east and y south, held in doubles.
 * A lattice unit is 0.009 mm at the equator, and 1/32 of a grid step at the deepest zoom.
 */
export const WORLD = 2 ** 42;

export const EQUATOR_METRES = 40_075_016.686;

/** Mercator sends the poles to infinity. This latitude is already far outside every tile. */
const LAST_LATITUDE = 89.9;

export function longitudeToX(longitude: number): number {
  return Math.round((longitude / 360 + 0.5) * WORLD);
}

export function latitudeToY(latitude: number): number {
  const sin = sine((Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * Math.PI) / 180);
  return Math.round((0.5 - logarithm((1 + sin) / (1 - sin)) / (4 * Math.PI)) * WORLD);
}

export function xToLongitude(x: number): number {
  return (x / WORLD - 0.5) * 360;
}

export function yToLatitude(y: number): number {
  return (Math.atan(Math.sinh((0.5 - y / WORLD) * 2 * Math.PI)) * 180) / Math.PI;
}

/** The ground length of a lattice unit in row y. That is the equator's, over the cosh of the distance from it. */
export function metresPerUnit(y: number): number {
  const radians = (0.5 - y / WORLD) * 2 * Math.PI;
  let cosh = 1;
  for (let k = SINE_TERMS.length; k > 0; k--) cosh = 1 + (cosh * radians * radians) / (2 * k * (2 * k - 1));
  return EQUATOR_METRES / WORLD / cosh;
}

// Math.sin and Math.log differ in their last bit from one engine to another, and a tile must have the
// same bytes in Node and in every browser. These series use only operations that IEEE 754 fixes.

const SINE_TERMS = Float64Array.from({ length: 11 }, (_, k) => -1 / ((2 * k + 2) * (2 * k + 3)));
const ATANH_TERMS = Float64Array.from({ length: 11 }, (_, k) => 1 / (2 * k + 1));

function sine(radians: number): number {
  const square = radians * radians;
  let sum = 1;
  for (let k = SINE_TERMS.length - 1; k >= 0; k--) sum = 1 + sum * (square * SINE_TERMS[k]);
  return radians * sum;
}

function logarithm(value: number): number {
  let mantissa = value;
  let exponent = 0;
  for (; mantissa > Math.SQRT2; exponent++) mantissa *= 0.5;
  for (; mantissa < Math.SQRT1_2; exponent--) mantissa *= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  const square = ratio * ratio;
  let sum = 0;
  for (let k = ATANH_TERMS.length - 1; k >= 0; k--) sum = sum * square + ATANH_TERMS[k];
  return exponent * Math.LN2 + 2 * ratio * sum;
}
