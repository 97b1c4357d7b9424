import { randomUUID } from 'node:crypto';
import type { Job as QueuedJob } from 'bullmq';
import { DovetileError } from '../../../core/base/errors.ts';
import type { Failure } from '../../../core/base/outcome.ts';
import { nameOfJob } from '../pieces/job.ts';
import type { Connection } from './connection.ts';
import { JOBS_QUEUE, type Order, STEPS_QUEUE } from './protocol.ts';

const JOB_OPTIONS = {
  attempts: 3,
  backoff: { type: 'exponential', delay: 500 },
  // The parent keeps each outcome, so that a job need not outlive its run.
  ignoreDependencyOnFailure: true,
  removeOnComplete: true,
  removeOnFail: true,
};

/** Queues the jobs of one step, all or none, and returns their parent. */
export async function addFlow({ flows }: Connection, orders: Order[]): Promise<QueuedJob> {
  const [{ build, job }] = orders;
  const id = randomUUID();
  const children = orders.map((order) => {
    const name = nameOfJob(order.job);
    return { name, queueName: JOBS_QUEUE, data: order, opts: { ...JOB_OPTIONS, jobId: `${id}-${name}` } };
  });
  const parent = { name: job.step, queueName: STEPS_QUEUE, data: { build }, opts: { jobId: id } };
  return (await flows.add({ ...parent, children })).job;
}

/** How many jobs have finished, or undefined if Redis no longer holds the flow. Throws if one has failed for good. */
export async function countFinished(parent: QueuedJob, total: number): Promise<number | undefined> {
  const { processed = 0, unprocessed = 0, ignored = 0 } = await parent.getDependenciesCount();
  const [failed] = ignored > 0 ? Object.entries(await parent.getIgnoredChildrenFailures()) : [];
  if (failed) {
    const [key, reason] = failed;
    const { code, message } = failureOf(reason);
    throw new DovetileError(code, `job ${key.split(`${parent.id}-`).at(-1)} failed ${message}`);
  }
  return processed + unprocessed >= total ? processed : undefined;
}

/** Removes a flow but for the jobs that are running, which go when they end. */
export async function removeFlow(parent: QueuedJob): Promise<void> {
  await parent.removeUnprocessedChildren();
  await parent.remove({ removeChildren: false });
}

function failureOf(reason: string): Failure {
  if (reason.startsWith('{')) return JSON.parse(reason);
  const stalled = 'because each worker that took it died or lost Redis; check that the workers have enough memory';
  return { code: 'QUEUE', message: reason.includes('stalled') ? stalled : `because ${reason}` };
}
