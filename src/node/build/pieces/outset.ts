import { FloatList } from '../../../core/base/lists.ts';
import type { Layer } from '../../../core/source/attributes.ts';
import { joinSources } from '../../../core/source/join-sources.ts';
import { cutsAmong } from '../../../core/tiler/pieces/partition.ts';
import type { MemoryPlan } from './memory-plan.ts';
import type { Division, Outset } from './plans.ts';
import type { Portion } from './portions.ts';
import type { WorkFolder } from './work-folder.ts';

/** So that a queue's workers share even a small source, it gets this many pieces, unless they would be tiny. */
const QUEUED_PIECES = 16;
const TINY_WEIGHT = 50_000;
/** However little memory there is, pieces below that weight are no more than this many. */
const MOST_TINY_PIECES = 64;

export function pieceWeightFor(portions: Portion[], { pieceWeight }: MemoryPlan, isQueued: boolean): number {
  const total = portions.reduce((sum, { weight }) => sum + weight, 0);
  const most = isQueued ? Math.min(pieceWeight, Math.max(TINY_WEIGHT, total / QUEUED_PIECES)) : pieceWeight;
  return Math.max(most, Math.min(TINY_WEIGHT, total / MOST_TINY_PIECES));
}

/** Decides where the stored portions are cut into pieces. From then on the build can be resumed. */
export function setOut(
  folder: WorkFolder,
  portions: Portion[],
  layers: Layer[],
  pieceWeight: number,
  given: Pick<Outset, 'options' | 'storeOptions' | 'bbox' | 'warnings' | 'fingerprint'>,
): void {
  const groups: Division['groups'] = [];
  const sample = new FloatList();
  let firstNumber = 0;
  let groupWeight = Infinity;
  for (const { stored, weight } of portions) {
    if (!stored) throw new Error('a portion was not stored');
    if (groupWeight + weight > pieceWeight) {
      groups.push({ portions: [], firstNumber });
      groupWeight = 0;
    }
    groups[groups.length - 1].portions.push(stored.file);
    groupWeight += weight;
    sample.append(stored.sample.map((value, i) => (i % 3 === 1 ? firstNumber + value : value)));
    firstNumber += stored.features;
  }
  const { cuts, weights } = cutsAmong(sample.view(), pieceWeight);
  const header = portions.map(({ source }) => source).reduce((joined, next) => joinSources([joined, next]));
  folder.put('division', { groups, cuts } satisfies Division);
  folder.put('outset', { ...given, header: { ...header, layers }, weights, groups: groups.length } satisfies Outset);
}
