import { POLYGON } from '../source/source.ts';
import { arcCount, arcOf } from './arcs/arcs.ts';
import type { Topology } from './topology.ts';

export const NOBODY = -1;

/** Which polygon lies on each side of each arc. Where several overlap there, it is the first. */
export class Sides {
  private readonly owners: Int32Array;

  /** Of the polygon features, it counts those that `isCounted` accepts. */
  constructor({ arcs, shapes, featureType }: Topology, isCounted: (feature: number) => boolean) {
    this.owners = new Int32Array(2 * arcCount(arcs)).fill(NOBODY);
    for (let feature = featureType.length - 1; feature >= 0; feature--) {
      if (featureType[feature] !== POLYGON || !isCounted(feature)) continue;
      const end = shapes.pathStart[shapes.featureStart[feature + 1]];
      for (let r = shapes.pathStart[shapes.featureStart[feature]]; r < end; r++) {
        this.owners[slotOf(shapes.references[r])] = feature;
      }
    }
  }

  /** The polygon whose ring follows this reference. Its neighbour there is `along(~reference)`. */
  along(reference: number): number {
    return this.owners[slotOf(reference)];
  }
}

function slotOf(reference: number): number {
  return 2 * arcOf(reference) + (reference < 0 ? 1 : 0);
}
