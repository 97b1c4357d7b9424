import { nameOfJob } from '../build/pieces/job.ts';
import { QueueWorker } from '../build/queue/worker.ts';
import { createBuildPool } from '../build/threads/pool.ts';
import { nextSignal } from './interruption.ts';
import { counted } from './summary-text.ts';

interface WorkerFlags {
  redis: string;
  workDir?: string;
  threads?: number;
  quiet?: boolean;
}

export async function runWorker({ redis, workDir = '.', threads, quiet }: WorkerFlags): Promise<void> {
  const say = (line: string): void => void (quiet || console.log(line));
  const pool = createBuildPool(threads);
  const worker = await QueueWorker.start(redis, {
    workDir,
    concurrency: pool.size,
    runJob: (folder, job) => pool.run('runJob', { folder, job }),
    onFinished: ({ folder, job }, seconds) => say(`Did ${nameOfJob(job)} of ${folder} in ${seconds.toFixed(1)} s.`),
    onWarning: (message) => console.error(`warning: ${message}`),
  });

  const stopping = nextSignal();
  const threadCount = counted(pool.size, 'thread');
  say(`Working in ${worker.workDir} for ${worker.shownUrl} on ${threadCount} (Ctrl-C stops it).`);
  await stopping;

  if (worker.runningCount > 0) say(`Finishing ${counted(worker.runningCount, 'job')} (Ctrl-C again stops at once).`);
  await worker.stop();
  await pool.close();
  // If Redis is away, BullMQ is still waiting to say goodbye to it.
  process.exit();
}
