import type { Source } from '../../project/source.ts';
import { SourceBuilder } from '../../project/source-builder.ts';
import type { Input } from '../input.ts';
import { readInto, type SourceOptions } from '../read-source.ts';

/** Large enough that joining the turns costs little, and small enough that the readers finish together. */
const TURN_BYTES = 1 << 20;

export interface ReadTask {
  inputs: readonly Input[];
  options: SourceOptions;
  reader: number;
  readers: number;
  /** By reader, on shared memory: the share of the input that it has passed. */
  progress: Float64Array;
}

/** What one reader made of its turns. Readers take turns in order, so its nth is turn `reader + n × readers`. */
export interface Turn {
  source: Source;
  warnings: string[];
}

/**
 * Each reader goes through all the input, but parses and projects only every so many megabytes of it. Finding where
 * features end costs little beside that, and this way no text is posted between threads.
 */
export async function readTurns({ inputs, options, reader, readers, progress }: ReadTask): Promise<Turn[]> {
  const builder = new SourceBuilder(options);
  const turns: Turn[] = [];
  let warnings: string[] = [];
  let turn = 0;
  let bytesLeft = TURN_BYTES;
  const endTurn = (): void => {
    if (turn % readers === reader) turns.push({ source: builder.finish(), warnings });
    if (turn++ % readers === reader) warnings = [];
    bytesLeft = TURN_BYTES;
  };
  const takesTurn = (bytes: number): boolean => {
    if (bytesLeft <= 0) endTurn();
    bytesLeft -= bytes;
    return turn % readers === reader;
  };
  await readInto(builder, inputs, options, {
    takesTurn,
    onWarning: (warning) => turn % readers === reader && warnings.push(warning),
    onProgress: (fraction) => progress.fill(fraction, reader, reader + 1),
  });
  endTurn();
  return turns;
}
