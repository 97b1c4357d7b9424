import { remember } from '../../src/core/tools/verify/measure/collections.ts';
import { TINTS } from '../palette.ts';
import type { Truth } from './truth.ts';

/** A tint for each feature, by id: greedy colouring, so neighbours differ unless one has used up all the tints. */
export function chooseTints(truth: Truth, featureCount: number): number[] {
  const neighbours = new Map<number, Set<number>>();
  for (let edge = 0; edge < truth.outline.edges.count; edge++) {
    const twin = truth.across(edge);
    if (twin !== undefined) remember(neighbours, truth.idOf(edge), () => new Set()).add(truth.idOf(twin));
  }
  const tints: number[] = [];
  for (let id = 0; id < featureCount; id++) {
    const taken = new Set([...(neighbours.get(id) ?? [])].map((neighbour) => tints[neighbour]));
    const inTurn = TINTS.map((_, step) => (id + step) % TINTS.length);
    tints.push(inTurn.find((tint) => !taken.has(tint)) ?? inTurn[0]);
  }
  return tints;
}
