import type { Findings } from '../../../core/source/features/findings.ts';
import type { Join } from '../../../core/source/features/join/joiner.ts';
import { SourceBuilder } from '../../../core/source/source-builder.ts';
import { weightOf } from '../../../core/tiler/pieces/partition.ts';
import type { Input } from '../../input/formats/input.ts';
import { type ReadHooks, type ReadSourceOptions, readInto } from '../../input/read-source.ts';
import { type Portion, PortionKeeper, type Room } from '../pieces/portions.ts';

/** Large enough that joining the turns costs little, and small enough that the readers finish together. */
const TURN_BYTES = 1 << 20;

export interface ReadTask {
  inputs: readonly Input[];
  options: ReadSourceOptions;
  joins: Join[];
  room: Room;
  /** On shared memory: the number of the first turn that no reader has taken. A lone reader has none. */
  nextTurn?: Int32Array;
  /** On shared memory: the weight that all readers have read. */
  totalWeight: BigInt64Array;
}

/** What a reader made of its stretches of the input. */
export interface Turns {
  portions: Portion[];
  warnings: { turn: number; warning: string }[];
  findings: Findings[];
}

/**
 * Each reader goes through all the input, but parses and projects only the stretches that it reaches first. Finding
 * where features end costs little beside that, and this way no text is posted between threads.
 */
export async function readTurns(
  { inputs, options, joins, room, nextTurn, totalWeight }: ReadTask,
  hooks: ReadHooks = {},
): Promise<Turns> {
  const keeper = new PortionKeeper(room, totalWeight);
  const warnings: Turns['warnings'] = [];
  const claim = (turn: number): boolean => !nextTurn || Atomics.compareExchange(nextTurn, 0, turn, turn + 1) === turn;
  let turn = 0;
  let isMine = claim(turn);
  let bytesLeft = TURN_BYTES;
  const endPortion = (): void => {
    const weight = weightOf(builder.size);
    if (isMine) keeper.add(turn, builder.finish(), weight);
  };
  const builder = new WatchedBuilder(options, () => weightOf(builder.size) >= room.portionWeight && endPortion());
  const onProgress = (fraction: number): void => {
    if (!nextTurn) builder.expectRest(fraction, room.portionWeight);
    hooks.onProgress?.(fraction);
  };
  const takesTurn = (bytes: number): boolean => {
    if (bytesLeft <= 0) {
      endPortion();
      isMine = claim(++turn);
      bytesLeft = TURN_BYTES;
    }
    bytesLeft -= bytes;
    return isMine;
  };
  const onWarning = (warning: string): unknown => warnings.push({ turn, warning });
  const findings = await readInto(builder, inputs, options, joins, {
    ...hooks,
    onProgress,
    takesTurn: nextTurn && takesTurn,
    onWarning,
  });
  endPortion();
  return { portions: keeper.portions, warnings, findings };
}

class WatchedBuilder extends SourceBuilder {
  private readonly afterFeature: () => void;

  constructor(options: ReadSourceOptions, afterFeature: () => void) {
    super(options);
    this.afterFeature = afterFeature;
  }

  override add(...feature: Parameters<SourceBuilder['add']>): void {
    super.add(...feature);
    this.afterFeature();
  }
}
