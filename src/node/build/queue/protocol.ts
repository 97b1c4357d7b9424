// What builds and workers agree on. Versions that differ must still understand each other's refusals, so the names
// here, and an order's `version` and `build`, stay as they are.
//
// Each step of a build is one BullMQ flow. Its children are the jobs, on a queue that all builds and workers share. Its
// parent, on a queue that no worker serves, gathers their outcomes for the build to read. BullMQ keeps a failure as text,
// so it travels as the JSON of a `Failure`.

import type { Job } from '../pieces/job.ts';

export const PREFIX = 'dovetile';
export const JOBS_QUEUE = 'jobs';
export const STEPS_QUEUE = 'steps';

/** A job as it is queued. */
export interface Order {
  version: string;
  /** Random, and new for each run of a build, resumed or not. */
  build: string;
  /** The work folder's name in the shared directory, which each machine may mount where it likes. */
  folder: string;
  job: Job;
  /** For a job that gzips tiles: the build's `gzipSignature`. A worker with another leaves the job to the build. */
  gzipSignature?: string;
}

/** A file that a build leaves in its work folder, by which a worker tells that folder from another of the same name. */
export function markerOf(build: string): string {
  return `queue-${build}`;
}

/**
 * A process shows that it is alive by listening on a channel, which ends with it however it dies. A build also hears
 * on its own why workers refuse its jobs.
 */
export function channelOfBuild(build: string): string {
  return `${PREFIX}:build:${build}`;
}

/** Unlike keys, channels are common to all databases of a server. */
export function channelOfWorkers(db: number): string {
  return `${PREFIX}:workers:${db}`;
}
