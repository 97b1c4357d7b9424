import { PairTable } from '../../base/pair-table.ts';
import type { Segment } from '../../simplify/guards/strategy.ts';
import type { Simplified } from '../../simplify/simplify-arcs.ts';
import { arcCount } from '../../topology/arcs/arcs.ts';
import type { Network } from './network.ts';
import { isOnAntimeridian, UNITS_PER_DEGREE } from './places.ts';

/** Refines until every segment can be written: within the limit, and flattening no ring. Returns the worst error. */
export function refineUntilSound(network: Network, simplified: Simplified, limit: number): number {
  for (;;) {
    const { unsound, worstError } = survey(network, simplified, limit);
    if (unsound.length === 0) return worstError;
    simplified.refine(unsound);
  }
}

function survey(network: Network, simplified: Simplified, limit: number): { unsound: Segment[]; worstError: number } {
  const { arcStart } = network.arcs;
  const unsound: Segment[] = [];
  const twins = new Twins(network, simplified);
  let worstError = 0;
  for (let arc = 0; arc < arcCount(network.arcs); arc++) {
    const [first, last] = [arcStart[arc], arcStart[arc + 1] - 1];
    for (let from = first, to: number; from < last; from = to) {
      to = simplified.isKept.indexOf(1, from + 1);
      const segment = { arc, from, to };
      const error = simplified.errorOf(from, to);
      worstError = Math.max(worstError, error);
      if (error > limit || (to > from + 1 && isDegenerate(network, segment))) unsound.push(segment);
      else if (from === first || to === last) twins.add(segment, unsound);
    }
  }
  return { unsound, worstError };
}

/** Whether a shortcut has no length, would be read as going the other way round, or flattens onto the antimeridian. */
function isDegenerate({ arcs: { xy }, placeOf }: Network, { from, to }: Segment): boolean {
  if (placeOf[from] === placeOf[to] || Math.abs(xy[2 * to] - xy[2 * from]) >= 180 * UNITS_PER_DEGREE) return true;
  return isOnAntimeridian(xy[2 * from]) && isOnAntimeridian(xy[2 * to]) && !isOnAntimeridian(xy[2 * from + 2]);
}

/** Finds segments that join the same two places, and so have closed up the face between them. */
class Twins {
  private readonly placeOf: Int32Array;
  private readonly simplified: Simplified;
  private readonly pairs = new PairTable();
  private readonly straightest: Segment[] = [];

  constructor({ placeOf }: Network, simplified: Simplified) {
    this.placeOf = placeOf;
    this.simplified = simplified;
  }

  /** Of two twins, the one that strays more goes to `unsound`. */
  add(segment: Segment, unsound: Segment[]): void {
    const [a, b] = [this.placeOf[segment.from], this.placeOf[segment.to]];
    const pair = this.pairs.number(Math.min(a, b), Math.max(a, b));
    const twin = this.straightest[pair];
    const isStraighter = !twin || this.crookednessOf(segment) < this.crookednessOf(twin);
    if (isStraighter) this.straightest[pair] = segment;
    if (twin) unsound.push(isStraighter ? twin : segment);
  }

  /** A source edge comes first, since it cannot be refined. No two of those are twins. */
  private crookednessOf({ from, to }: Segment): number {
    return to === from + 1 ? -1 : this.simplified.errorOf(from, to);
  }
}
