import { gzip } from '../../archive/gzip.ts';
import { compiled } from '../../system/thread.ts';
import { WorkerPool } from '../../system/worker-pool.ts';
import type { GzipTasks } from './gzip-worker.ts';

/** A merge of no more is over before a thread has started. */
const BYTES_WITHOUT_THREAD = 2 ** 20;
const BATCH_BYTES = 2 ** 18;
const BATCH_RUNS = 512;
/** Bounds the memory of the tiles that wait. */
const MOST_BATCHES = 8;

export interface Packable {
  bytes: Uint8Array;
  needsGzip: boolean;
}

/** Gzips the runs that need it on a second thread, while the next ones are made. They keep their order. */
export async function* gzipRuns<Run extends Packable>(runs: AsyncIterable<Run>): AsyncIterable<Run> {
  const waiting: Promise<Run[]>[] = [];
  const script = compiled('node/tools/merging/gzip-worker.js');
  const pool = new WorkerPool<GzipTasks>({ script, threads: 1, tasksPerThread: Infinity });
  let plainBytes = 0;

  function onThread(tiles: Uint8Array[]): Promise<Uint8Array[]> {
    // A view would be sent with the whole of its buffer.
    const copies = tiles.map((tile) => new Uint8Array(tile));
    return pool.run('gzipAll', copies);
  }

  async function gzipBatch(batch: Run[]): Promise<Run[]> {
    const tiles = batch.filter(({ needsGzip }) => needsGzip).map(({ bytes }) => bytes);
    if (tiles.length === 0) return batch;
    for (const { length } of tiles) plainBytes += length;
    const zipped = plainBytes > BYTES_WITHOUT_THREAD ? await onThread(tiles) : tiles.map((tile) => gzip(tile));
    let next = 0;
    return batch.map((run) => (run.needsGzip ? { ...run, bytes: zipped[next++], needsGzip: false } : run));
  }

  try {
    for await (const batch of inBatches(runs)) {
      const zipped = gzipBatch(batch);
      // Its failure is heard when its turn comes, or never if the merge has failed before.
      zipped.catch(() => {});
      if (waiting.push(zipped) > MOST_BATCHES) yield* await (waiting.shift() as Promise<Run[]>);
    }
    for (const zipped of waiting) yield* await zipped;
  } finally {
    await pool.close();
  }
}

async function* inBatches<Run extends Packable>(runs: AsyncIterable<Run>): AsyncIterable<Run[]> {
  let batch: Run[] = [];
  let bytes = 0;
  for await (const run of runs) {
    bytes += run.bytes.length;
    if (batch.push(run) < BATCH_RUNS && bytes < BATCH_BYTES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  yield batch;
}
