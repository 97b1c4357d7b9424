import type { Value } from '../../source/attributes.ts';

/** A feature that is made from polygons: a border or a label. */
export interface DerivedFeature {
  /** The polygons that it stands for. The second may be NOBODY. */
  origins: [number, number];
  minZoom: number;
  maxZoom: number;
  id?: number | string;
  properties: Record<string, Value | undefined>;
  /** A border's lines, as arc references. */
  lines?: number[][];
  point?: [x: number, y: number];
}
