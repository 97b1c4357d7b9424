import { createPause } from '../system/pause.ts';
import type { JobRunner } from './pieces/job.ts';
import { runJob } from './steps/run-job.ts';
import type { BuildPool } from './threads/pool.ts';

/** Memory that is given back is slow to take again, so that is done only once this share of the bound is in use. */
const TIGHT_SHARE = 1 / 2;

/** Runs jobs on the pool, or on this thread if that is the only one. */
export function localRunner(pool: BuildPool, memoryBytes: number, signal?: AbortSignal): JobRunner {
  const pause = createPause(signal);
  return {
    async runAll(folder, jobs, onFinished) {
      const waiting = jobs.values();
      let finished = 0;
      const work = async (): Promise<void> => {
        for (const job of waiting) {
          const freesMemory = process.memoryUsage.rss() > TIGHT_SHARE * memoryBytes;
          await (pool.size > 1 ? pool.run('runJob', { folder, job, freesMemory }) : runJob(folder, job, freesMemory));
          onFinished(++finished);
          await pause();
        }
      };
      await Promise.all(Array.from({ length: pool.size }, work));
    },
    close: pool.close,
  };
}
