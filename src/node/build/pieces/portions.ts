// The input is read in portions. They are held in memory while they fit, and from then on go to the work folder.

import { DovetileError } from '../../../core/base/errors.ts';
import type { CheckedOptions } from '../../../core/base/options.ts';
import { zoomsIn } from '../../../core/base/zoom-set.ts';
import { needsInventory } from '../../../core/generalise/scheme.ts';
import { selectFeatures } from '../../../core/source/select-features.ts';
import type { Source } from '../../../core/source/source.ts';
import { sampleOf } from '../../../core/tiler/pieces/partition.ts';
import { RECUT_FACTOR } from './memory-plan.ts';
import { occupy } from './owner.ts';
import { WorkFolder } from './work-folder.ts';

/** How the names of their files begin. */
export const PORTION = 'portion';

/** How much of a source may be held, and where it goes if there is more. */
export interface Room {
  wholeWeight: number;
  portionWeight: number;
  folder: string;
  owner: string;
  /** If it is set, more than `wholeWeight` is refused with this message. */
  refusal?: string;
}

export interface Portion {
  /** Portions are in the input's order by these two. */
  turn: number;
  index: number;
  weight: number;
  /** Once it is stored, this has no features left. */
  source: Source;
  stored?: { file: string; features: number; sample: Float64Array };
}

/** Keeps one reader's portions. All readers count the weight that they have read in one shared number. */
export class PortionKeeper {
  readonly portions: Portion[] = [];
  private readonly room: Room;
  private readonly totalWeight: BigInt64Array;
  private storedCount = 0;

  constructor(room: Room, totalWeight: BigInt64Array) {
    this.room = room;
    this.totalWeight = totalWeight;
  }

  add(turn: number, source: Source, weight: number): void {
    const { portions, room } = this;
    portions.push({ turn, index: portions.length, weight, source });
    const added = BigInt(Math.ceil(weight));
    if (Atomics.add(this.totalWeight, 0, added) + added <= room.wholeWeight) return;
    for (; this.storedCount < portions.length; this.storedCount++) store(portions[this.storedCount], room);
  }
}

export function addWeight(portion: Portion, factor: number): void {
  portion.weight *= factor;
  const sample = portion.stored?.sample ?? [];
  for (let i = 2; i < sample.length; i += 3) sample[i] *= factor;
}

/** Only when all is read is it known what noding adds, and whether some zoom leaves features out, and so takes more. */
export function fitsInMemory(portions: Portion[], room: Room, options: CheckedOptions): boolean {
  if (portions.some(({ stored }) => stored)) return false;
  const hidesAny = ({ source }: Portion): boolean =>
    source.featureZooms.some((zooms) => (zoomsIn(options) & ~zooms) !== 0);
  const isRecut = needsInventory(options) || portions.some(hidesAny);
  return (isRecut ? RECUT_FACTOR : 1) * portions.reduce((sum, { weight }) => sum + weight, 0) <= room.wholeWeight;
}

export function store(portion: Portion, room: Room): void {
  if (portion.stored) return;
  if (room.refusal) throw new DovetileError('BAD_OPTION', room.refusal);
  const { turn, index, source, weight } = portion;
  const file = `${PORTION}-${turn}-${index}`;
  const folder = new WorkFolder(room.folder);
  occupy(folder, room.owner);
  folder.put(file, source);
  portion.stored = { file, features: source.featureType.length, sample: sampleOf(source, weight) };
  portion.source = selectFeatures(source, new Int32Array(0));
}
