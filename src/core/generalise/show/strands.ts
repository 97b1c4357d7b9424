import { FloatList, IntList } from '../../base/lists.ts';
import { POLYGON } from '../../source/source.ts';
import { appendPath, arcCount, arcOf, type Chains } from '../../topology/arcs/arcs.ts';
import { isIndependent } from '../../topology/arcs/sheets.ts';
import type { Topology } from '../../topology/topology.ts';

/**
 * What a topology gives to unions, by its coordinates, so that it can go to another piece. A strand is an arc of a shared
 * polygon, or else a whole line or ring.
 */
export interface Strands extends Chains {
  /** By strand: the feature whose union it goes into, and for a whole path the feature that it comes from. */
  unions: Int32Array;
  donors: Int32Array;
  /** By strand: 1 for an arc that its ring follows backwards. */
  isReversed: Int32Array;
}

/** `unions` is as in a `Choice`. The arcs between a union's own polygons are left out. */
export function strandsOf(topology: Topology, unions: Int32Array, numberOf: (feature: number) => number): Strands {
  const { arcs, shapes } = topology;
  const { references, pathStart, pathFeature } = shapes;
  const xy = new FloatList();
  const [arcStart, owners, donors, isReversed] = Array.from({ length: 4 }, () => new IntList());
  arcStart.push(0);
  const endStrand = (union: number, donor: number, runsBackwards: boolean): void => {
    arcStart.push(xy.length / 2);
    owners.push(union);
    donors.push(donor);
    isReversed.push(Number(runsBackwards));
  };

  const referencesByUnion = new Map<number, number[]>();
  unions.forEach((union, path) => {
    if (union < 0) return;
    if (joinsByArcs(topology, pathFeature[path])) {
      const gathered = referencesByUnion.get(union) ?? [];
      referencesByUnion.set(union, gathered);
      for (let r = pathStart[path]; r < pathStart[path + 1]; r++) gathered.push(references[r]);
    } else {
      appendPath(arcs, references, pathStart[path], pathStart[path + 1], xy);
      endStrand(union, numberOf(pathFeature[path]), false);
    }
  });
  const balance = new Int32Array(arcCount(arcs));
  for (const [union, gathered] of referencesByUnion) {
    for (const reference of cancelOpposites(gathered, balance)) {
      appendPath(arcs, [arcOf(reference)], 0, 1, xy);
      endStrand(union, union, reference < 0);
    }
  }
  return {
    xy: xy.view(),
    arcStart: arcStart.view(),
    unions: owners.view(),
    donors: donors.view(),
    isReversed: isReversed.view(),
  };
}

export function joinsByArcs(topology: Topology, feature: number): boolean {
  return topology.featureType[feature] === POLYGON && !isIndependent(topology, feature);
}

/** `balance` is zero for every arc before and after. */
export function cancelOpposites(references: number[], balance: Int32Array): number[] {
  for (const reference of references) balance[arcOf(reference)] += reference < 0 ? -1 : 1;
  return references.filter((reference) => {
    const direction = reference < 0 ? -1 : 1;
    const isLeft = balance[arcOf(reference)] * direction > 0;
    if (isLeft) balance[arcOf(reference)] -= direction;
    return isLeft;
  });
}
