import { distanceToChord, farthestVertex } from '../../base/chains.ts';
import type { Method } from './method.ts';

/** Splits this deep are lopsided, as on a spiral. Halving from there on keeps the cost at n log n. */
const LOPSIDED_DEPTH = 48;

/** Douglas and Peucker (1973): splits a chain at its farthest vertex until every part is within the tolerance. */
export const douglasPeucker: Method = (xy, first, last, tolerance, allows, kept) => {
  const split = (from: number, to: number, depth: number): void => {
    const farthest = farthestVertex(xy, from, to);
    if (to === from + 1 || (distanceToChord(xy, from, to, farthest) <= tolerance.chord && allows(from, to))) {
      kept.push(to);
      return;
    }
    const at = farthest === from || depth > LOPSIDED_DEPTH ? (from + to) >> 1 : farthest;
    split(from, at, depth + 1);
    split(at, to, depth + 1);
  };
  split(first, last, 0);
};
