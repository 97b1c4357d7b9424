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
  /** One sentence for each thing in the geometry that deserves a look. */
  advice: string[];
}

/** One tile, or several with the same bytes that follow each other on the Hilbert curve. */
export interface TileRun {
  zoom: number;
  /** The PMTiles id of the first tile. */
  tileId: number;
  count: number;
  /** MVT, not compressed. */
  bytes: Uint8Array;
  /** Line and polygon vertices in one of the tiles. */
  vertices: number;
  /** Whether its zoom merged or dropped features to fit `maxTileBytes`. */
  isThinned?: boolean;
  /** The most holes in one of its polygons, if that is more than MapLibre draws. */
  tooManyHoles?: number;
}
