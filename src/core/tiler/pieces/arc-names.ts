import { PairTable } from '../../base/pair-table.ts';
import type { Chains } from '../../topology/arcs/arcs.ts';

/** What every piece calls an arc: twice the middle of its first edge, where no other arc passes. */
export type ArcName = [x: number, y: number];

export function nameOfArc({ xy, arcStart }: Chains, arc: number): ArcName {
  const i = 2 * arcStart[arc];
  return [xy[i] + xy[i + 2], xy[i + 1] + xy[i + 3]];
}

/** Finds some of a piece's arcs by name. */
export class ArcsByName {
  private readonly names: PairTable;
  private readonly arcs: Int32Array;

  constructor(chains: Chains, arcs: Int32Array = new Int32Array(chains.arcStart.length - 1).map((_, arc) => arc)) {
    this.names = new PairTable(arcs.length);
    this.arcs = new Int32Array(arcs.length);
    for (const arc of arcs) this.arcs[this.names.number(...nameOfArc(chains, arc))] = arc;
  }

  /** The arc's number here, or undefined if it is not here. */
  find([x, y]: ArcName): number | undefined {
    const found = this.names.find(x, y);
    return found < 0 ? undefined : this.arcs[found];
  }
}
