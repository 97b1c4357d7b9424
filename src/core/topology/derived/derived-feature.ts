import type { Value } from '../../source/attributes.ts';

/** A feature that is made from a polygon: a border or a label. */
export interface DerivedFeature {
  origin: number;
  id?: number | string;
  properties: Record<string, Value | undefined>;
  /** A border's lines, as arc references. */
  lines?: number[][];
  point?: [x: number, y: number];
}
