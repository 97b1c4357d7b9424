import { POINT } from '../source/source.ts';
import type { RoundedZoom } from '../zoom/rounded-zoom.ts';
import type { DrawnTile } from './draw-tiles.ts';
import type { TileDrawing } from './tile-paths.ts';
/** One tile, or several with the same bytes that follow each other on the Hilbert curve. */
export interface TileRun {
  zoom: number;
  /** The PMTiles id of the first tile. */
  tileId: number;
  count: number;
  /** As they are stored. */
  bytes: Uint8Array;
  /** Line and polygon vertices in one of the tiles. */
  vertices: number;
  /** Whether its zoom merged or dropped features to fit `maxTileBytes`. */
  isThinned?: boolean;
  /** The most holes in one of its polygons, if that is more than MapLibre draws. */
  tooManyHoles?: number;
}

/** Turns a tile's MVT into the bytes that are stored. It returns an array of its own, since the MVT's is used again. */
export type Store = (mvt: Uint8Array) => Uint8Array;

export const asMvt: Store = (mvt) => mvt.slice();

export function runOf(rounded: RoundedZoom, { tileId, count, drawing }: DrawnTile, bytes: Uint8Array): TileRun {
  const { topology, precision, isThinned } = rounded;
  const { features, tooManyHoles } = drawing;
  let vertices = 0;
  for (let n = 0; n < features.length; n++) {
    if (topology.featureType[features.data[n]] !== POINT) vertices += vertexCountOf(drawing, n);
  }
  return { zoom: precision.zoom, tileId, count, bytes, vertices, isThinned, tooManyHoles };
}

/** Of the n-th feature that is drawn. */
export function vertexCountOf({ featureStart, paths }: TileDrawing, n: number): number {
  return (paths.starts.data[featureStart.data[n + 1]] - paths.starts.data[featureStart.data[n]]) / 2;
}
