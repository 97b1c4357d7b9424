import type { Layer } from '../source/attributes.ts';
import type { Notices } from '../source/source.ts';

/** What is known of a tileset before its tiles are made. */
export interface TilesetInfo {
  minZoom: number;
  maxZoom: number;
  /** West, south, east and north, in degrees. */
  bounds: [number, number, number, number];
  layers: Layer[];
  /** How many features can be drawn. */
  features: number;
  /** The bound on a border's error at the last zoom, in ground metres at the data's latitude nearest the equator. */
  precisionMetres: number;
  notices: Notices;
  /** One sentence for each part of the promise that the options give up. */
  concessions: string[];
  /** One sentence for each thing in the data that deserves a look. */
  advice: string[];
}
