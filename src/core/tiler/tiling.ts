import type { Settings } from '../base/options.ts';
import type { Grounds } from '../generalise/choose/grounds.ts';
import type { Scheme } from '../generalise/scheme.ts';
import type { Topology } from '../topology/topology.ts';
import type { Census } from './census.ts';
import type { TilesetInfo } from './tileset-info.ts';

/** What a zoom is made from. */
export interface Makings {
  /** With every feature, border and label. */
  topology: Topology;
  settings: Settings;
  scheme: Scheme;
  /** Missing if no zoom merges or drops features. */
  grounds?: Grounds;
}

/** What is worked out once for a source. */
export interface Tiling extends Makings {
  census: Census;
  info: TilesetInfo;
}
