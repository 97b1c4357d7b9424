import { chordError } from '../base/chains.ts';
import type { MethodName, TopologyName } from '../base/options.ts';
import { squaredDistance } from '../base/predicates.ts';
import { KeptVertices } from './guards/kept-vertices.ts';
import { distanceBetween, Moves } from './guards/moves.ts';
import { STRATEGIES } from './guards/strategies.ts';
import type { ArcsToSimplify, Mender, Segment } from './guards/strategy.ts';
import { METHODS, movesVertices, wholeEdgesOf } from './methods/choices.ts';
import type { Method } from './methods/method.ts';

/** Simplified arcs, before any rounding. */
export interface Simplified {
  /** By arc vertex. An arc's first vertex is always kept, and need not be marked. */
  isKept: Uint8Array;
  /** Where the kept vertices are drawn: the arcs' own array, unless the method moves vertices. */
  xy: Float64Array;
  /** How far a kept segment strays from the chain that it replaces, in the unit of the tolerance. */
  errorOf(from: number, to: number): number;
  /** Brings each of these kept segments nearer to its chain. Returns every stretch that changed. */
  refine(coarse: Segment[]): Segment[];
}

/** How lengths are measured, where that is not in the plane of the arcs' coordinates. */
export interface Metric {
  /** The method, taking and giving the arcs' coordinates but keeping its tolerance by this metric. */
  adapt(method: Method): Method;
  /** How far a segment with its ends at `placed` strays from its chain. */
  errorOf(placed: Float64Array, from: number, to: number): number;
}

/** Heuristics for the plain distance criterion. The shortest path through their detour graph is another method's. */
const HEURISTICS: readonly MethodName[] = ['douglas-peucker', 'sleeve', 'sleeve-wide', 'sleeve-centred'];

/** Simplifies each drawn arc once, mends what the strategy leaves tangled, and then lets vertices move. */
export function simplifyArcs(
  task: ArcsToSimplify,
  { method, topology }: { method: MethodName; topology: TopologyName },
  metric = planeOf(task.arcs.xy),
): Simplified {
  const { xy } = task.arcs;
  const strategy = STRATEGIES[topology];
  const kept = new KeptVertices(task, metric.adapt(METHODS[method]), strategy.guardOf(task), wholeEdgesOf(method));
  const { isKept } = kept;
  const placed = movesVertices(method) ? xy.slice() : undefined;
  if (!task.isKept) kept.simplifyAll(placed);
  // A run that the guard rejected has left its moves behind.
  for (let i = 0; placed && i < placed.length; i++) if (!isKept[i >> 1]) placed[i] = xy[i];

  const mend = strategy.menderOf?.(kept, metric.adapt(METHODS[HEURISTICS.includes(method) ? 'shortest-path' : method]));
  mend?.([]);
  const split: Mender = (coarse) => {
    for (const segment of coarse) kept.split(segment);
    return mend ? coarse.concat(mend(coarse)) : coarse;
  };
  const errorOf = (from: number, to: number): number => metric.errorOf(placed ?? xy, from, to);
  if (!placed) return { isKept, xy, errorOf, refine: split };

  const strays = ({ from, to }: Segment): boolean => errorOf(from, to) > task.tolerance.chord;
  const moves = new Moves(kept, placed, { split, strays, keepsTopology: topology !== 'off' });
  return { isKept, xy: placed, errorOf, refine: (coarse) => moves.refine(coarse) };
}

function planeOf(xy: Float64Array): Metric {
  return {
    adapt: (method) => method,
    errorOf: (placed, from, to) => (placed === xy ? chordError(xy, from, to) : movedError(xy, placed, from, to)),
  };
}

/** No point of the segment is farther than this from the chain, nor of the chain from the segment. */
function movedError(xy: Float64Array, placed: Float64Array, from: number, to: number): number {
  const [a, b] = [2 * from, 2 * to];
  let worst = 0;
  for (let i = a + 2; i < b; i += 2) {
    worst = Math.max(worst, squaredDistance(placed[a], placed[a + 1], placed[b], placed[b + 1], xy[i], xy[i + 1]));
  }
  return Math.max(Math.sqrt(worst), distanceBetween(xy, placed, from), distanceBetween(xy, placed, to));
}
