import type { Source } from '../../project/source.ts';
import { SourceBuilder } from '../../project/source-builder.ts';
import type { Input } from '../input.ts';
import { type ReadHooks, readInto, type SourceOptions } from '../read-source.ts';

/** Large enough that joining the turns costs little, and small enough that the readers finish together. */
const TURN_BYTES = 1 << 20;

export interface ReadTask {
  inputs: readonly Input[];
  options: SourceOptions;
  /** On shared memory: the number of the first turn that no reader has taken. */
  nextTurn: Int32Array;
}

/** What a reader made of one stretch of the input. */
export interface Turn {
  number: number;
  source: Source;
  warnings: string[];
}

/**
 * Each reader goes through all the input, but parses and projects only the stretches that it reaches first. Finding
 * where features end costs little beside that, and this way no text is posted between threads.
 */
export async function readTurns({ inputs, options, nextTurn }: ReadTask, hooks: ReadHooks = {}): Promise<Turn[]> {
  const builder = new SourceBuilder(options);
  const turns: Turn[] = [];
  const claim = (number: number): boolean => Atomics.compareExchange(nextTurn, 0, number, number + 1) === number;
  let number = 0;
  let isMine = claim(number);
  let warnings: string[] = [];
  let bytesLeft = TURN_BYTES;
  const endTurn = (): void => {
    if (isMine) turns.push({ number, source: builder.finish(), warnings });
    warnings = [];
  };
  const takesTurn = (bytes: number): boolean => {
    if (bytesLeft <= 0) {
      endTurn();
      isMine = claim(++number);
      bytesLeft = TURN_BYTES;
    }
    bytesLeft -= bytes;
    return isMine;
  };
  await readInto(builder, inputs, options, { ...hooks, takesTurn, onWarning: (warning) => warnings.push(warning) });
  endTurn();
  return turns;
}
