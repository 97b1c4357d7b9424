// The methods that are a shortest path in the graph of shortcuts whose chord is within the tolerance. Each is exact
// within the search's budget. Past it the sampled search keeps the same bounds, with a few more segments.
import { chordError } from '../../base/chains.ts';
import { diffAreaOf, diffAreasTo, sumAreaOf } from './area-measures.ts';
import { estimatedSumAreasTo, estimateSlack } from './canonical-lines.ts';
import { type Criterion, exactSearch } from './exact-search.ts';
import type { Method, ShortcutTest } from './method.ts';
import { sampledSearch } from './sampled-search.ts';

type AreaOf = (xy: Float64Array, from: number, to: number) => number;

interface AreaMeasure {
  of: AreaOf;
  /** A quick lower bound for each shortcut that ends at `to`, by the number of edges it replaces. */
  atLeast: (xy: Float64Array, oldest: number, to: number) => number[];
  /** How far a shortcut may exceed the tolerance, if its lower bound does not. */
  slack?: AreaOf;
}

/** The fewest segments under the distance criterion alone. O(n²). */
export const shortestPath = fewestUnder();

/** The fewest segments that each change the area on either side by no more than the area tolerance. O(n²). */
export const diffArea = fewestUnder({ of: diffAreaOf, atLeast: diffAreasTo });

/** The fewest segments that each leave no more than the area tolerance between them and their chain. O(n³). */
export const sumArea = fewestUnder({ of: sumAreaOf, atLeast: diffAreasTo });

/**
 * `sumArea` with the area estimated from canonical lines. O(n²). The paper's bound fails for a chain that hooks round
 * an end of its chord or crosses itself, so the shortcut that wins at each vertex is held to it.
 */
export const sumAreaApprox = fewestUnder({ of: sumAreaOf, atLeast: estimatedSumAreasTo, slack: estimateSlack });

function fewestUnder(measure?: AreaMeasure): Method {
  return (xy, first, last, { chord, area = Infinity }, allows, kept) => {
    const fitsWith =
      (slack?: AreaOf): ShortcutTest =>
      (from, to) =>
        (!measure || measure.of(xy, from, to) <= area + (slack?.(xy, from, to) ?? 0)) &&
        chordError(xy, from, to) <= chord &&
        allows(from, to);
    const fits = fitsWith();
    if (last === first + 1 || fits(first, last)) {
      kept.push(last);
      return;
    }
    const criterion: Criterion = { reach: chord, fits: fitsWith(measure?.slack) };
    if (measure) {
      criterion.sieve = (oldest, to) => {
        const areas = measure.atLeast(xy, oldest, to);
        return (from) => areas[to - from] <= area;
      };
    }
    if (!exactSearch(xy, first, last, criterion, kept)) sampledSearch(xy, first, last, chord, fits, kept);
  };
}
