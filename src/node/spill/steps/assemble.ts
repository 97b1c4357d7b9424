import { mergeTiles } from '../../../pieces/merge-tiles.ts';
import { type Chunk, chunksOf, type PartRun, unpack } from '../../../pieces/tile-parts.ts';
import { wholeRuns } from '../../../pieces/whole-runs.ts';
import type { TileRun } from '../../../tileset-info.ts';
import type { Job } from '../job.ts';
import { type Batch, getPlan } from '../plans.ts';
import type { AddRecord } from '../records.ts';
import type { WorkFolder } from '../work-folder.ts';
import type { ChunkEntry } from './round.ts';

/** About a quarter of a second's work. */
const BATCH_BYTES = 8 << 20;

/** Divides the tiles into batches whose parts are of about equal size. */
export function batchesOver(chunks: ChunkEntry[]): Batch[] {
  const batches: Batch[] = [];
  let taken: ChunkEntry[] = [];
  let firstId = 0;
  let bytes = 0;
  const endBatch = (endId: number): void => {
    batches.push({ firstId, endId, chunks: taken.map(({ job, record }) => ({ job, record })) });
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

/** Makes a batch's tiles from the pieces' parts, as they are to be stored. */
export function assemble(
  folder: WorkFolder,
  { part }: Job,
  add: AddRecord,
  store: (mvt: Uint8Array) => Uint8Array,
): void {
  const { info, settings } = getPlan(folder, 'tileset');
  const { firstId, endId, chunks } = getPlan(folder, 'batches', (batches) => batches[part]);
  const parts = chunks.flatMap(({ job, record }) => [...unpack(folder.get<Chunk>(job, record))]);
  const runs = wholeRuns(parts, firstId, endId, (open) => mergeTiles(open, info.layers, settings.extent));
  let count = 0;
  for (const chunk of chunksOf(stored(runs, store))) add(`${count++}`, chunk);
}

function* stored(runs: Iterable<TileRun>, store: (mvt: Uint8Array) => Uint8Array): Generator<PartRun> {
  const numbers = new Float64Array(0);
  for (const run of runs) yield { ...run, bytes: store(run.bytes), numbers };
}

/** The tiles that an `assemble` job has made. */
export function assembledRuns(folder: WorkFolder, job: Job): TileRun[] {
  return folder.open(job, (file) => {
    const chunks: Chunk[] = [];
    while (file.has(`${chunks.length}`)) chunks.push(file.get(`${chunks.length}`));
    return chunks.flatMap((chunk) => [...unpack(chunk)]);
  });
}
