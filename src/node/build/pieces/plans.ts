// What the build settles between steps, and leaves in the work folder for the jobs to read.

import type { CheckedOptions, Settings } from '../../../core/base/options.ts';
import type { Inventory } from '../../../core/generalise/inventory/inventory.ts';
import type { Holding } from '../../../core/generalise/inventory/join-inventory.ts';
import type { Scheme } from '../../../core/generalise/scheme.ts';
import type { Source } from '../../../core/source/source.ts';
import type { Census } from '../../../core/tiler/census.ts';
import type { CrowdedTile } from '../../../core/tiler/crowded.ts';
import type { Footprint, Reach } from '../../../core/tiler/pieces/footprint.ts';
import type { ZoomSurvey } from '../../../core/tiler/stats/zoom-survey.ts';
import type { Undrawn } from '../../../core/tiler/undrawn.ts';
import type { NearMisses } from '../../../core/topology/snapping/near-misses.ts';
import type { Snapping } from '../../../core/topology/snapping/snap.ts';
import type { Bbox } from '../../archive/bbox.ts';
import type { StoreOptions } from '../../archive/store-tile.ts';
import type { Fingerprint } from './fingerprint.ts';
import { inAttempt, type Job, type Step } from './job.ts';
import type { WorkFolder } from './work-folder.ts';

/** After reading. */
export interface Outset {
  options: CheckedOptions;
  storeOptions: StoreOptions;
  bbox?: Bbox;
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
  census: Census;
  scheme: Scheme;
  nearMisses?: NearMisses;
  snapped?: Snapping;
  /** By piece, if the build has a box. */
  countsInBox: number[][];
}

/** The whole source's inventory, and each piece's share of it. */
export interface Stock {
  inventory: Inventory;
  holdings: Holding[];
}

/** One making of some zooms that show the same features. A zoom whose tiles turn out too large gets another. */
export interface Attempt {
  settings: Settings;
  zooms: number[];
  /** Whether they show all features as they are. If not, the arcs are cut anew. */
  isWhole: boolean;
  /** With a choice: by piece, the pieces that contribute to it. The choice itself is in the file `choices`. */
  donors?: number[][];
  /** Whether it only weighs the tiles of a possible last zoom. */
  isTrial: boolean;
  /** The attempt whose file `drawn` has the zooms at which features are drawn so far. */
  before?: number;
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
  stock: Stock;

  // Each attempt has its own of the rest.
  attempt: Attempt;
  /** Of what the pieces show. */
  shownCovers: Float64Array[];
  /** That the pieces have their topologies. */
  isShaped: true;
  /** Of its last zoom. A trial has none. */
  survey: ZoomSurvey;
  rounded: { batches: Batch[]; undrawn: Undrawn[] };
  crowded: CrowdedTile[];
}

/** A plan's name, with the attempt if it belongs to one. */
type PlanName<Name> = Name | [name: Name, attempt: number | undefined];

export function getPlan<Name extends keyof Plans, Picked = Plans[Name]>(
  folder: WorkFolder,
  name: PlanName<Name>,
  pick?: (plan: Plans[Name]) => Picked,
): Picked {
  return folder.get(fileOf(name), undefined, pick);
}

/** The plan that an earlier run of the build has left, or else the one that `make` gives. */
export async function planOnce<Name extends keyof Plans>(
  folder: WorkFolder,
  name: PlanName<Name>,
  make: () => Promise<Plans[Name]>,
): Promise<Plans[Name]> {
  if (!folder.has(fileOf(name))) folder.put(fileOf(name), await make());
  return getPlan(folder, name);
}

function fileOf(name: PlanName<string>): string {
  return typeof name === 'string' ? name : inAttempt(...name);
}

export function jobOf(step: Step, part: number): Job {
  return { step, part, pass: 0 };
}

/** The other pieces that may be within reach of this one's footprint, given the `covers` of all. */
export function piecesNear(covers: Float64Array[], piece: number, footprint: Footprint, reach: Reach): number[] {
  return covers.flatMap((cover, other) => (other !== piece && footprint.meetsAny(cover, reach) ? other : []));
}

/** Reads pieces one at a time, so that only one need be held. */
export function* lazily<T>(pieces: number[], read: (piece: number) => T): Generator<T> {
  for (const piece of pieces) yield read(piece);
}
