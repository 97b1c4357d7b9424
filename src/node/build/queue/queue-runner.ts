import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job as QueuedJob } from 'bullmq';
import { DovetileError } from '../../../core/base/errors.ts';
import { gzipSignature } from '../../archive/gzip.ts';
import { VERSION } from '../../system/manifest.ts';
import { createPause } from '../../system/pause.ts';
import { causeOf } from '../../system/system-error.ts';
import type { Job, JobRunner } from '../pieces/job.ts';
import { getPlan } from '../pieces/plans.ts';
import { WorkFolder } from '../pieces/work-folder.ts';
import { Connection } from './connection.ts';
import { channelOfBuild, channelOfWorkers, markerOf } from './protocol.ts';
import { addFlow, countFinished, removeFlow } from './step-flow.ts';
import { settlesWithin, withoutRepeats } from './waiting.ts';

const POLL_MS = 50;
/** How long Redis may be silent, or without a worker, before the user hears of it. */
const NOTICE_AFTER_MS = 3000;
const GIVE_UP_MINUTES = 10;
/** Far longer than a job takes. */
const STANDSTILL_MINUTES = 5;

interface RunnerOptions {
  signal?: AbortSignal;
  /** Hears what the build is waiting for. */
  onNotice?(message: string): void;
}

/** Runs a build's jobs on the workers of a Redis. Rejects at once if Redis is not there. */
export async function openQueueRunner(url: string, options: RunnerOptions = {}): Promise<JobRunner> {
  const runner = new QueueRunner(await Connection.open(url, options.signal), options);
  try {
    await runner.announce();
    return runner;
  } catch (error) {
    await runner.close();
    throw error;
  }
}

class QueueRunner implements JobRunner {
  private readonly build = randomUUID();
  private readonly connection: Connection;
  private readonly signal: AbortSignal | undefined;
  private readonly notify: (message: string) => void;
  private workerSeenAt = performance.now();
  private movedAt = performance.now();

  constructor(connection: Connection, { signal, onNotice }: RunnerOptions) {
    this.connection = connection;
    this.signal = signal;
    this.notify = withoutRepeats(onNotice);
  }

  async announce(): Promise<void> {
    await this.answerTo(this.connection.listen(channelOfBuild(this.build), this.notify));
    for (const warning of await this.answerTo(this.connection.checkServer())) this.notify(warning);
  }

  async runAll(folder: string, jobs: Job[], onFinished: (count: number) => void): Promise<void> {
    if (jobs.length === 0) return;
    this.mark(folder);
    const gzips = jobs[0].step === 'assemble' && getPlan(new WorkFolder(folder), 'outset').storeOptions.gzip;
    const common = { version: VERSION, build: this.build, folder: basename(folder) };
    const signature = gzips ? gzipSignature() : undefined;
    const orders = jobs.map((job) => ({ ...common, job, gzipSignature: signature }));
    let parent = await this.answerTo(addFlow(this.connection, orders));
    this.movedAt = performance.now();
    for (let reported = 0; reported < jobs.length; ) {
      await sleep(POLL_MS);
      const finished = await this.answerTo(countFinished(parent, jobs.length));
      if (finished === undefined) {
        this.notify(`Redis no longer holds the jobs of step ${jobs[0].step}, so they are queued again.`);
        parent = await this.answerTo(addFlow(this.connection, orders));
      } else if (finished > reported) {
        reported = finished;
        this.movedAt = performance.now();
        onFinished(finished);
      } else await this.explainWait(folder);
    }
    await this.answerTo(removeFlow(parent));
    if (gzips) await this.finishHere(folder, jobs);
  }

  /** Does the jobs that workers left undone, because their gzip would have changed the archive's bytes. */
  private async finishHere(folder: string, jobs: Job[]): Promise<void> {
    const [workFolder, pause] = [new WorkFolder(folder), createPause(this.signal)];
    for (const job of jobs.filter((job) => !workFolder.has(job))) {
      await (await import('../steps/run-job.ts')).runJob(folder, job, true);
      await pause();
    }
  }

  /** Without Redis it does not wait long: workers drop the jobs of a build that is gone. */
  async close(): Promise<void> {
    await settlesWithin(this.removeLeftovers(), NOTICE_AFTER_MS).catch(() => {});
    this.connection.close();
  }

  /** Removes this build's flow, and those of builds that were killed. */
  private async removeLeftovers(): Promise<void> {
    const { connection } = this;
    const parents: QueuedJob[] = await connection.steps.getJobs(['waiting-children', 'waiting']);
    for (const parent of parents) {
      const { build } = parent.data;
      const isOver = build === this.build || (await connection.countListeners(channelOfBuild(build))) === 0;
      if (isOver) await removeFlow(parent);
    }
    await connection.tidy();
  }

  private mark(folder: string): void {
    try {
      writeFileSync(join(folder, markerOf(this.build)), '');
    } catch (error) {
      const problem = `cannot write in ${folder}: ${causeOf(error as NodeJS.ErrnoException)}`;
      throw new DovetileError('WORK_FOLDER', `${problem}; check its space and its permissions`, { cause: error });
    }
  }

  private async explainWait(folder: string): Promise<void> {
    const { address } = this.connection;
    const workers = await this.answerTo(this.connection.countListeners(channelOfWorkers(address.db)));
    const now = performance.now();
    if (workers > 0) this.workerSeenAt = now;
    if (now - this.workerSeenAt > NOTICE_AFTER_MS) {
      const remedy = `start "dovetile worker --redis URL" in ${dirname(folder)}, on any machine that sees it`;
      this.notify(`No worker is connected to ${address.shown}. The build waits for one: ${remedy}.`);
    } else if (now - this.movedAt > STANDSTILL_MINUTES * 60_000) {
      this.notify(
        `No job has finished for ${STANDSTILL_MINUTES} minutes. The workers may be busy with other builds, or stuck.`,
      );
    }
  }

  /** Waits for Redis to answer, through a restart if need be, but neither silently nor for ever. */
  private async answerTo<Answer>(request: Promise<Answer>): Promise<Answer> {
    const { shown } = this.connection.address;
    const answer = request.catch((error) => Promise.reject(this.connection.explain(error)));
    for (let waitedMs = 0; waitedMs < GIVE_UP_MINUTES * 60_000; waitedMs += NOTICE_AFTER_MS) {
      if (await settlesWithin(answer, NOTICE_AFTER_MS, this.signal)) {
        if (waitedMs > 0) this.notify(`Redis at ${shown} answers again.`);
        return answer;
      }
      this.notify(`Redis at ${shown} does not answer. The build waits for it, up to ${GIVE_UP_MINUTES} minutes.`);
      // The workers, too, need a moment to find it again.
      this.workerSeenAt = performance.now() + NOTICE_AFTER_MS;
    }
    const problem = `Redis at ${shown} has not answered for ${GIVE_UP_MINUTES} minutes`;
    throw new DovetileError('QUEUE', `${problem}; start it, and go on with --resume`);
  }
}
