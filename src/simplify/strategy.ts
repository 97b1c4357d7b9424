import type { IntList } from '../geometry/lists.ts';
import type { Method, Tolerance } from './method.ts';
import type { Obstacles } from './obstacles.ts';

/** What a strategy works with at one zoom. */
export interface Surroundings {
  xy: Float64Array;
  tolerance: Tolerance;
  obstacles: Obstacles;
}

/** Simplifies part of an arc. It appends to `kept` as a Method does. */
export type ChainSimplifier = (first: number, last: number, kept: IntList) => void;

/** A way to run any method so that the topology is kept. */
export type Strategy = (method: Method, surroundings: Surroundings) => ChainSimplifier;
