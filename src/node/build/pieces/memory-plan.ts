import { totalmem } from 'node:os';
import { allFigureRulesOf } from '../../../core/base/figure-rules.ts';
import { refuse } from '../../../core/base/option-kinds.ts';
import type { CheckedOptions } from '../../../core/base/options.ts';
import { indexesSegments } from '../../../core/simplify/methods/choices.ts';
import { choosesOnGrid } from '../../../core/simplify/precision.ts';

const MEGABYTE = 2 ** 20;

// Measured on the benchmark's five kinds of data, and rounded up. See `weightOf` for weight.
/** Node, the code and the output's writer. */
const PROCESS_BYTES = 110 * MEGABYTE;
/** A thread's compiled code and heap. */
const THREAD_BYTES = 50 * MEGABYTE;
/** A source in one piece. Each thread holds a few zooms of it, up to about as many threads as there are to prepare. */
const WHOLE_BYTES_PER_WEIGHT = 110;
const WHOLE_BYTES_PER_WEIGHT_AND_THREAD = 40;
export const MOST_PREPARING_THREADS = 8;
const PIECE_BYTES_PER_WEIGHT = 300;
const MERGING_BYTES_PER_BYTE = 8;

/** Borders and labels make several features of each polygon. */
const DERIVED_LAYERS_FACTOR = 2.5;
/** An index of a zoom's segments has an object for each. Such a source is never in pieces. */
const SEGMENT_INDEX_FACTOR = 3;
/** Choosing vertices on the grid indexes a zoom's cells and segments, in arrays. A piece has room for that. */
const GRID_SEARCH_FACTOR = 1.6;
/** A zoom that leaves features out has arcs of its own. */
export const RECUT_FACTOR = 2;

/** A thread is not worth its memory unless there is this much for it and its piece. */
const LEAST_BYTES_FOR_THREAD = 100 * MEGABYTE;
/** Past this, the tables of a source in one piece outgrow their 32-bit numbers. */
const MOST_WHOLE_WEIGHT = 2 ** 27;
/** Larger pieces are no faster, and lose more when a build is stopped. */
const MOST_PIECE_WEIGHT = 2 ** 20;

/** No build is sure to keep to less. */
export const LEAST_MEMORY = 200 * MEGABYTE;
/** Jobs of these sizes are not worth running alone, however little memory there is. */
const LIGHT_WEIGHT = 200_000;
const LIGHT_BATCH_BYTES = 8 * MEGABYTE;

/** How a build spends its memory. */
export interface MemoryPlan {
  bytes: number;
  threads: number;
  /** A source of more weight than this is divided, into pieces of at most `pieceWeight`. */
  wholeWeight: number;
  pieceWeight: number;
  /** The most that a thread can take beside the others: of a piece, and of tiles to merge. */
  threadWeight: number;
  threadBatchBytes: number;
}

export function planMemory(given: number | undefined, mostThreads: number, options: CheckedOptions): MemoryPlan {
  const bytes = given ?? Math.min(totalmem(), process.constrainedMemory?.() || Infinity) / 2;
  if (!(typeof bytes === 'number' && bytes >= 1)) refuse('the memory', bytes, 'a number of bytes above 0');
  const threads = Math.max(1, Math.min(mostThreads, Math.floor((bytes - PROCESS_BYTES) / LEAST_BYTES_FOR_THREAD)));
  // With too little for the process itself, the data still gets no more than its share.
  const forData = Math.max(bytes - PROCESS_BYTES - threads * THREAD_BYTES, Math.min(bytes, LEAST_MEMORY) / 5);
  const factor = allFigureRulesOf(options).some(({ borders, labels }) => borders || labels) ? DERIVED_LAYERS_FACTOR : 1;
  const indexFactor = indexesSegments(options) ? SEGMENT_INDEX_FACTOR : choosesOnGrid(options) ? GRID_SEARCH_FACTOR : 1;
  const wholeFactor = factor + indexFactor - 1;
  const threadWeight = forData / threads / PIECE_BYTES_PER_WEIGHT / factor;
  const perWeight =
    WHOLE_BYTES_PER_WEIGHT + WHOLE_BYTES_PER_WEIGHT_AND_THREAD * Math.min(threads, MOST_PREPARING_THREADS);
  return {
    bytes,
    threads,
    wholeWeight: Math.min(MOST_WHOLE_WEIGHT, forData / perWeight / wholeFactor),
    pieceWeight: Math.min(MOST_PIECE_WEIGHT / factor, threadWeight),
    threadWeight: Math.max(LIGHT_WEIGHT, threadWeight),
    threadBatchBytes: Math.max(LIGHT_BATCH_BYTES, forData / threads / MERGING_BYTES_PER_BYTE),
  };
}

/** Says so if the process has taken more than the bound that it was given. */
export function overrunWarnings(given: number | undefined): string[] {
  const peak = process.resourceUsage().maxRSS * 1024;
  if (given === undefined || peak <= given) return [];
  const cause =
    given < LEAST_MEMORY
      ? `a build may need ${LEAST_MEMORY / MEGABYTE}M however small its pieces are`
      : 'one feature or one tile may be too large for it, as neither is ever divided';
  return [`the process took ${Math.ceil(peak / MEGABYTE)}M, which is more than --memory; ${cause}`];
}
