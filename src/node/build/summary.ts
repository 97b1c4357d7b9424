import type { JoinReport } from '../../core/source/join-report.ts';
import type { TilesetInfo } from '../../core/tiler/tileset-info.ts';
import type { Step } from './pieces/job.ts';

export interface ZoomSummary {
  zoom: number;
  /** Tiles with something in them. */
  tiles: number;
  /** Line and polygon vertices in all those tiles. */
  vertices: number;
  /** The tiles' size as stored, counting each of several equal tiles. */
  bytes: number;
  /** Missing if the zoom has no tile. */
  largestTile?: { x: number; y: number; bytes: number };
  /** Set if features were merged or dropped to fit `maxTileBytes`, which gives up part of the promise. */
  isThinned?: true;
  /** The tile with the most holes in one polygon, if that is more than MapLibre draws. */
  tooManyHoles?: { x: number; y: number; holes: number };
}

export interface BuildSummary extends TilesetInfo {
  zooms: ZoomSummary[];
  /** The size of the archive, or of all files in the folder. */
  outputBytes: number;
  /** How many pieces the source was divided into, if it was not held in memory whole. */
  pieces?: number;
  /** How many of `features` are in no tile, being too small or thinned. `warnings` says which, and what to do. */
  featuresInNoTile: number;
  /** How each joined table matched the features. */
  joins: JoinReport[];
  /** One sentence for each thing that deserves a look, beyond those that `notices` counts. */
  warnings: string[];
}

export type BuildProgress =
  /** `fraction` is the share of the input files that has been read. `isOnDisk` is set once they spill. */
  | { stage: 'reading'; fraction: number; isOnDisk?: true }
  /** Finding the shared borders. */
  | { stage: 'joining' }
  /** A build in pieces has this stage in place of `joining`. The step `round` starts again a few times. */
  | { stage: 'pieces'; step: Step; finished: number; total: number }
  /** A queued build is held up, or goes on again. */
  | { stage: 'waiting'; message: string }
  /** `fraction` estimates how much of this zoom is done. Nothing of the output is written before this stage. */
  | { stage: 'tiling'; zoom: number; maxZoom: number; fraction: number }
  | { stage: 'finishing' };
