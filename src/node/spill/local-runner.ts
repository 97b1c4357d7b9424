import { createPause } from '../pause.ts';
import type { ThreadPool } from '../threads/pool.ts';
import type { JobRunner } from './job.ts';
import { runJob } from './run-job.ts';

/** Runs jobs on the pool, or on this thread if that is the only one. */
export function localRunner(pool: ThreadPool, signal?: AbortSignal): JobRunner {
  const pause = createPause(signal);
  return {
    async runAll(folder, jobs, onFinished) {
      const waiting = jobs.values();
      let finished = 0;
      const work = async (): Promise<void> => {
        for (const job of waiting) {
          await (pool.size > 1 ? pool.run('runJob', { folder, job }) : runJob(folder, job));
          onFinished(++finished);
          await pause();
        }
      };
      await Promise.all(Array.from({ length: pool.size }, work));
    },
    close: pool.close,
  };
}
