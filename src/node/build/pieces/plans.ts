// What the build settles between steps, and leaves in the work folder for the jobs to read.

import type { CheckedOptions, Settings } from '../../../core/base/options.ts';
import type { Source } from '../../../core/source/source.ts';
import type { Census } from '../../../core/tiler/census.ts';
import type { Footprint, Reach } from '../../../core/tiler/pieces/footprint.ts';
import type { View } from '../../../core/tiler/pieces/views.ts';
import type { TilesetInfo } from '../../../core/tiler/tileset-info.ts';
import type { Undrawn } from '../../../core/tiler/undrawn.ts';
import type { StoreOptions } from '../../archive/store-tile.ts';
import type { Fingerprint } from './fingerprint.ts';
import type { Job, Step } from './job.ts';
import type { WorkFolder } from './work-folder.ts';

/** After reading. */
export interface Outset {
  options: CheckedOptions;
  storeOptions: StoreOptions;
  /** The whole source's layers, bounds and notices, with no feature. */
  header: Source;
  warnings: string[];
  fingerprint: Fingerprint;
  /** About how much each piece weighs. */
  weights: number[];
  groups: number;
}

/** After reading: the portions that each `sort` job takes, and the number of their first feature. */
export interface Division {
  groups: { portions: string[]; firstNumber: number }[];
  cuts: Float64Array;
}

/** After joining. */
export interface Joined {
  settings: Settings;
  census: Census;
  info: TilesetInfo;
  views: View[];
  polygonLayers: number[];
}

/** After rounding: the tiles that one `assemble` job makes, and the records that hold their parts. */
export interface Batch {
  firstId: number;
  endId: number;
  bytes: number;
  chunks: { job: Job; record: string }[];
}

interface Plans {
  outset: Outset;
  division: Division;
  /** After gathering: each piece's cover. */
  sourceCovers: Float64Array[];
  /** The same after snapping, if any. */
  covers: Float64Array[];
  joined: Joined;
  /** After the derived layers, if any: as `joined`, with those layers. */
  tileset: Joined;
  batches: Batch[];
  /** After rounding. It is stored before `batches`. */
  undrawn: Undrawn[];
}

export function getPlan<Name extends keyof Plans, Picked = Plans[Name]>(
  folder: WorkFolder,
  name: Name,
  pick?: (plan: Plans[Name]) => Picked,
): Picked {
  return folder.get(name, undefined, pick);
}

/** The plan that an earlier run of the build has left, or else the one that `make` gives. */
export async function planOnce<Name extends keyof Plans>(
  folder: WorkFolder,
  name: Name,
  make: () => Promise<Plans[Name]>,
): Promise<Plans[Name]> {
  if (!folder.has(name)) folder.put(name, await make());
  return getPlan(folder, name);
}

export function jobOf(step: Step, part: number, pass = 0): Job {
  return { step, part, pass };
}

/** The other pieces that may be within reach of this one's footprint. */
export function piecesNear(
  folder: WorkFolder,
  piece: number,
  footprint: Footprint,
  reach: Reach,
  covers: 'covers' | 'sourceCovers' = 'covers',
): number[] {
  return getPlan(folder, covers).flatMap((cover, other) =>
    other !== piece && footprint.meetsAny(cover, reach) ? other : [],
  );
}

/** Reads pieces one at a time, so that only one need be held. */
export function* lazily<T>(pieces: number[], read: (piece: number) => T): Generator<T> {
  for (const piece of pieces) yield read(piece);
}
