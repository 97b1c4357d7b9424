import type { JoinReport } from '../../../core/source/join-report.ts';

export interface MergedZoom {
  zoom: number;
  tiles: number;
  /** Those that are an input's tile, with nothing changed but perhaps the compression. */
  copiedTiles: number;
  /** As stored, with each tile counted though equal ones are stored once. */
  bytes: number;
  largestTile?: { x: number; y: number; bytes: number };
}

export interface MergeSummary {
  /** Those that have a tile. */
  zooms: MergedZoom[];
  layers: string[];
  /** The layers that were cut into deeper tiles, and the zoom that they were cut from. */
  overzoomed: { tileset: string; layers: string[]; fromZoom: number }[];
  /** A feature is counted by its key: once, however many tiles draw it. */
  joins: JoinReport[];
  outputBytes: number;
  warnings: string[];
}
