/** Of a path: it is drawn with its own feature as it is, or not at all. */
export const AS_IT_IS = -1;
export const LEFT_OUT = -2;

/**
 * What a zoom shows, beyond which features its zoom ranges hide. The lists are by the paths and features of one
 * topology, which may be a piece's. They name features by their numbers in the whole source.
 */
export interface Choice {
  /** By path: the feature whose union it goes into, or else AS_IT_IS or LEFT_OUT. */
  unions: Int32Array;
  /** By feature: the feature that sums it up with others, which may be itself, or else NOBODY. */
  heirs: Int32Array;
  /** By feature: 1 where it was dissolved into its heir, and so has a say in all of that one's properties. */
  isMember: Uint8Array;
  /** By layer: the level that it is dissolved by, or -1. */
  levels: number[];
  squares: Square[];
  clusters: Cluster[];
  /** Whether paths may cross that did not. */
  needsNoding: boolean;
}

/** A ring that is added to a polygon, from its north-west corner. */
export interface Square {
  feature: number;
  x: number;
  y: number;
  side: number;
}

/** A point that takes the place of a feature's own. */
export interface Cluster {
  feature: number;
  x: number;
  y: number;
  id: number;
  /** The first zoom at which it falls apart. */
  expansionZoom: number;
}
