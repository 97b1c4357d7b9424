import type { Store, TileRun } from '../../../core/tile/tile-run.ts';
import { type CrowdedTile, crowdingOf, storeForTrial } from '../../../core/tiler/crowded.ts';
import { type Chunk, chunksOf, type PartRun, unpack } from '../../../core/tiler/pieces/tile-parts.ts';
import { wholeRuns } from '../../../core/tiler/pieces/whole-runs.ts';
import type { Job } from '../pieces/job.ts';
import { type Batch, getPlan } from '../pieces/plans.ts';
import type { AddRecord } from '../pieces/records.ts';
import type { WorkFolder } from '../pieces/work-folder.ts';
import type { ChunkEntry } from './round.ts';

/** About a quarter of a second's work. */
const BATCH_BYTES = 4 << 20;

/** Divides the tiles into batches whose parts are of about equal size. */
export function batchesOver(chunks: ChunkEntry[]): Batch[] {
  const batches: Batch[] = [];
  let taken: ChunkEntry[] = [];
  let firstId = 0;
  let bytes = 0;
  const endBatch = (endId: number): void => {
    batches.push({ firstId, endId, bytes, chunks: taken.map(({ job, record }) => ({ job, record })) });
    taken = taken.filter((chunk) => chunk.endId > endId);
    firstId = endId;
    bytes = 0;
  };
  for (const chunk of chunks.toSorted((a, b) => a.firstId - b.firstId)) {
    if (bytes >= BATCH_BYTES && chunk.firstId > taken[taken.length - 1].firstId) endBatch(chunk.firstId);
    taken.push(chunk);
    bytes += chunk.bytes;
  }
  endBatch(Infinity);
  return batches;
}

/** Makes a batch's tiles from the pieces' parts, as they are to be stored, and lists those that are too large. */
export function assemble(folder: WorkFolder, { part, attempt }: Job, add: AddRecord, givenStore: Store): void {
  const { firstId, endId, chunks } = getPlan(folder, ['rounded', attempt], ({ batches }) => batches[part]);
  const { settings, isTrial } = getPlan(folder, ['attempt', attempt]);
  const store = isTrial ? storeForTrial : givenStore;
  const parts = chunks.flatMap(({ job, record }) => [...unpack(folder.get<Chunk>(job, record))]);
  const crowded: CrowdedTile[] = [];
  function* stored(): Generator<PartRun> {
    const none = new Float64Array(0);
    for (const run of wholeRuns(parts, firstId, endId)) {
      const bytes = store(run.bytes);
      const crowding = crowdingOf(run, run.bytes, () => bytes.length, settings);
      if (crowding) crowded.push(crowding);
      if (!isTrial) yield { ...run, bytes, layers: none, numbers: none };
    }
  }
  let count = 0;
  for (const chunk of chunksOf(stored())) add(`${count++}`, chunk);
  add('crowded', crowded);
}

/** The tiles that an `assemble` job has made. */
export function* assembledRuns(folder: WorkFolder, job: Job): Generator<TileRun> {
  for (let count = 0; folder.open(job, (file) => file.has(`${count}`)); count++)
    yield* unpack(folder.get<Chunk>(job, `${count}`));
}
