import type { Value } from '../../../source/attributes.ts';

/** The points of the promise that one tileset can show, in order, and the kinds of fault that break each. */
export const PROMISE = {
  Accurate: ['stray', 'lost', 'misfilled', 'unknown'],
  Shared: ['torn'],
  Untangled: ['crossed', 'parted'],
  Valid: ['invalid'],
  'Points stay': ['moved'],
  'Nothing vanishes': ['missing'],
  Seamless: ['seam'],
} as const;

export type PromisePoint = keyof typeof PROMISE;
export const POINTS = Object.keys(PROMISE) as readonly PromisePoint[];

/** A layer that is not held to the whole promise. */
export interface UncheckedLayer {
  layer: string;
  /** A `derived` layer is one of borders or labels, which has no source. */
  reason: 'independent' | 'derived';
  /** What was not checked. */
  points: PromisePoint[];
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
  /** How many faults there are of each kind. */
  counts: Record<FaultKind, number>;
  /** The worst few of each kind. */
  faults: Fault[];
}
