/**
 * Web Mercator onto the lattice: whole numbers from 0 to WORLD, x east and y south, held in doubles.
 * A lattice unit is 0.009 mm at the equator, and 1/32 of a grid step at the deepest zoom.
 */
export const WORLD = 2 ** 42;

export const EQUATOR_METRES = 40_075_016.686;

/** Mercator sends the poles to infinity. This latitude is already far outside every tile. */
const LAST_LATITUDE = 89.9;

const COSH_TERMS = 11;

export const TILE_PIXELS = 512;

/** A map's pixel at a zoom, in lattice units. */
export function pixelAt(zoom: number): number {
  return WORLD / 2 ** zoom / TILE_PIXELS;
}

export function longitudeToX(longitude: number): number {
  return nearest((longitude / 360 + 0.5) * WORLD);
}

export function latitudeToY(latitude: number): number {
  return sineToY(sineOfLatitude(latitude));
}

/** Projects the positions of `degrees[from..to)` into `xy` from `at` on. */
export function projectAll(degrees: Float64Array, from: number, to: number, xy: Float64Array, at: number): void {
  // Each series is one chain of steps that wait for each other. In short loops a processor works on several at once.
  for (let i = from, j = at; i < to; i += 2, j += 2) {
    xy[j] = longitudeToX(degrees[i]);
    xy[j + 1] = sineOfLatitude(degrees[i + 1]);
  }
  for (let j = at + 1; j < at + to - from; j += 2) xy[j] = sineToY(xy[j]);
}

function sineOfLatitude(latitude: number): number {
  return sine((Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * Math.PI) / 180);
}

function sineToY(sin: number): number {
  return nearest((0.5 - logarithm((1 + sin) / (1 - sin)) / (4 * Math.PI)) * WORLD);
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
  for (let k = COSH_TERMS; k > 0; k--) cosh = 1 + (cosh * radians * radians) / (2 * k * (2 * k - 1));
  return EQUATOR_METRES / WORLD / cosh;
}

/** As Math.round, which takes a branch that no processor can foresee. */
function nearest(value: number): number {
  return Math.floor(value + 0.5);
}

// Math.sin and Math.log differ in their last bit from one engine to another, and a tile must have the
// same bytes in Node and in every browser. These series use only operations that IEEE 754 fixes.
// As loops they take three times as long.

function sine(radians: number): number {
  const square = radians * radians;
  let sum = 1 - square * (1 / (22 * 23));
  sum = 1 - sum * (square * (1 / (20 * 21)));
  sum = 1 - sum * (square * (1 / (18 * 19)));
  sum = 1 - sum * (square * (1 / (16 * 17)));
  sum = 1 - sum * (square * (1 / (14 * 15)));
  sum = 1 - sum * (square * (1 / (12 * 13)));
  sum = 1 - sum * (square * (1 / (10 * 11)));
  sum = 1 - sum * (square * (1 / (8 * 9)));
  sum = 1 - sum * (square * (1 / (6 * 7)));
  sum = 1 - sum * (square * (1 / (4 * 5)));
  sum = 1 - sum * (square * (1 / (2 * 3)));
  return radians * sum;
}

function logarithm(value: number): number {
  let mantissa = value;
  let exponent = 0;
  for (; mantissa > Math.SQRT2; exponent++) mantissa *= 0.5;
  for (; mantissa < Math.SQRT1_2; exponent--) mantissa *= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  const square = ratio * ratio;
  let sum = ((1 / 21) * square + 1 / 19) * square + 1 / 17;
  sum = (((sum * square + 1 / 15) * square + 1 / 13) * square + 1 / 11) * square + 1 / 9;
  sum = (((sum * square + 1 / 7) * square + 1 / 5) * square + 1 / 3) * square + 1;
  return exponent * Math.LN2 + 2 * ratio * sum;
}
