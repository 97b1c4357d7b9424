import type { Value } from '../../../source/attributes.ts';

/** The points of the promise that one tileset can show, in order, and the kinds of fault that break each. */
export const PROMISE = {
  Accurate: ['stray', 'lost', 'misfilled', 'unknown'],
  Shared: ['torn'],
  Untangled: ['crossed', 'parted'],
  Valid: ['invalid'],
  'Points stay': ['moved'],
  'Nothing vanishes': ['missing', 'hole'],
  Seamless: ['seam'],
  Totals: ['miscounted', 'total'],
} as const;

export type PromisePoint = keyof typeof PROMISE;
export const POINTS = Object.keys(PROMISE) as readonly PromisePoint[];

/** A layer that is not held to the whole promise. */
export interface UncheckedLayer {
  layer: string;
  /**
   * A `derived` layer is one of borders or labels, which has no source. A `merged` one has a least area, and a `thinned` one
   * lacks something that a limit on a tile's bytes may have taken. An `uncounted` one has a total that its tiles do not
   * tell, and an `ambiguous` one has features that cannot be counted once each.
   */
  reason: 'independent' | 'derived' | 'merged' | 'thinned' | 'uncounted' | 'ambiguous';
  /** What was not checked, or only in part. */
  points: PromisePoint[];
  /** Where that is so, unless it is at all zooms. */
  zooms?: number[];
}

/** The count or a sum of a layer's points, lines or polygons at one zoom. */
export interface Total {
  layer: string;
  geometry: 'points' | 'lines' | 'polygons';
  /** The count is called `member_count` or `point_count`. */
  property: string;
  source: number;
  /** The least and the most that the tiles add up to. They differ only if features look alike. */
  tiles?: [least: number, most: number];
}

export type FaultKind = (typeof PROMISE)[keyof typeof PROMISE][number];

export interface FaultyFeature {
  layer: string;
  id?: number;
  properties: Record<string, Value>;
}

export interface Fault {
  kind: FaultKind;
  /** `z/x/y` */
  tile: string;
  longitude: number;
  latitude: number;
  feature: FaultyFeature;
  /** The second feature, in a fault between two. */
  other?: FaultyFeature;
  /** How large the fault is, where it has a size. */
  pixels?: number;
  /** What is wrong, in words. */
  message: string;
}

export interface ZoomReport {
  zoom: number;
  tiles: number;
  /** Line and polygon vertices, buffers included. */
  vertices: number;
  /** How far a drawn point may lie from its source at this zoom. */
  limitPixels: number;
  /** How far the farthest one does. */
  errorPixels: number;
  /** The largest step in an outline where two tiles meet. */
  seamPixels: number;
  /** The points of the promise that at least one layer was held to. */
  checked: PromisePoint[];
  /** What the figure options left unchecked at this zoom. */
  unchecked: UncheckedLayer[];
  /** A total has no `tiles` if they do not keep its property. */
  totals: Total[];
  /** How many faults there are of each kind. */
  counts: Record<FaultKind, number>;
  /** The worst few of each kind. */
  faults: Fault[];
}

export const describeNumber = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 13 });
