import { availableParallelism } from 'node:os';
import { refuse } from '../../../core/base/option-kinds.ts';
import { compiled } from '../../system/thread.ts';
import { WorkerPool } from '../../system/worker-pool.ts';
import type { BuildTasks } from './worker.ts';

/** Few machines have more cores, and each thread costs memory. */
const MOST_THREADS = 1024;

/** Geometry lives outside the heap, so the engine's 48 would be wasted. */
const YOUNG_HEAP_MEGABYTES = 24;

export type BuildPool = WorkerPool<BuildTasks>;

export function checkThreads(count = availableParallelism()): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_THREADS) return count;
  return refuse('the number of threads', count, `a whole number from 1 to ${MOST_THREADS}`);
}

/** A build's worker threads. They start when they are needed, so small inputs never pay for them. */
export function createBuildPool(threads?: number, signal?: AbortSignal): BuildPool {
  return new WorkerPool({
    script: compiled('bundle/worker.js'),
    threads: checkThreads(threads),
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
    signal,
  });
}
