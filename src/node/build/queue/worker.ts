import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job as QueuedJob, Worker } from 'bullmq';
import { DovetileError } from '../../../core/base/errors.ts';
import type { Failure } from '../../../core/base/outcome.ts';
import { gzipSignature } from '../../archive/gzip.ts';
import { causeOf } from '../../system/system-error.ts';
import { type Job, nameOfJob } from '../pieces/job.ts';
import { reasonToRefuse } from './admit.ts';
import { Connection } from './connection.ts';
import { channelOfBuild, channelOfWorkers, JOBS_QUEUE, type Order } from './protocol.ts';
import { settlesWithin, withoutRepeats } from './waiting.ts';

/** A job may run twice at no harm, so its lock is short, and a dead worker's job is soon taken up. */
const RECOVERY = { lockDuration: 10_000, lockRenewTime: 4000, stalledInterval: 1000, maxStalledCount: 3 };
/** How long a build may take to find Redis again after a restart, and Redis to hear of a worker's last job. */
const GRACE_MS = 2000;
/** A refused job waits this long for another worker. */
const REFUSED_JOB_MS = 1000;
/** A worker that refuses all jobs must not snatch them as fast as they come back. */
const REFUSING_MS = 50;

export interface WorkerOptions {
  /** The directory that holds the builds' work folders. Nothing is written outside it. */
  workDir: string;
  /** How many jobs run at once. */
  concurrency: number;
  /** Must do its work off this thread, which renews the locks. */
  runJob(folder: string, job: Job): Promise<void>;
  onFinished?(order: Order, seconds: number): void;
  onWarning?(message: string): void;
}

/** Runs the jobs of any build on one Redis whose work folder it can see. */
export class QueueWorker {
  readonly workDir: string;
  private readonly connection: Connection;
  private readonly options: WorkerOptions;
  private readonly warn: (message: string) => void;
  private readonly worker: Worker<Order>;
  private readonly running = new Set<Promise<void>>();
  private readonly gzipSignature = gzipSignature();

  /** Rejects at once if Redis is not there. Once started, it waits for Redis however long that is away. */
  static async start(url: string, options: WorkerOptions): Promise<QueueWorker> {
    const workDir = checkWorkDir(options.workDir);
    const connection = await Connection.open(url);
    try {
      await connection.listen(channelOfWorkers(connection.address.db));
      for (const warning of await connection.checkServer()) options.onWarning?.(warning);
    } catch (error) {
      connection.close();
      throw connection.explain(error);
    }
    return new QueueWorker(connection, workDir, options);
  }

  private constructor(connection: Connection, workDir: string, options: WorkerOptions) {
    const { address, bullmq, redis } = connection;
    this.connection = connection;
    this.workDir = workDir;
    this.options = options;
    this.warn = withoutRepeats(options.onWarning);
    this.worker = new bullmq.Worker<Order>(JOBS_QUEUE, (queued) => this.take(queued), {
      ...RECOVERY,
      ...connection.clientOptions,
      concurrency: options.concurrency,
      runRetryDelay: GRACE_MS,
    });
    // A job may outlast its build, which then cannot tidy up after it.
    const tidy = () => connection.tidy().catch(() => {});
    this.worker.on('completed', tidy).on('failed', tidy);
    this.worker.on('error', (error) => {
      // A lost connection is told once, below. A lost lock means only that the job runs again.
      const isTold = redis.status !== 'ready' || 'syscall' in error || /lock|Missing key/i.test(error.message);
      if (!isTold) this.warn(connection.explain(error).message);
    });
    redis.on('reconnecting', () => this.warn(`Redis at ${address.shown} does not answer. The worker waits for it.`));
    redis.on('ready', () => this.warn(`Redis at ${address.shown} answers again.`));
  }

  get shownUrl(): string {
    return this.connection.address.shown;
  }

  get runningCount(): number {
    return this.running.size;
  }

  /** Takes no more jobs, and resolves when those in hand are done, with Redis or without. */
  async stop(): Promise<void> {
    const closed = this.worker.close().then(() => this.connection.tidy());
    closed.catch(() => {});
    do await Promise.allSettled(this.running);
    while (!(await settlesWithin(closed, GRACE_MS).catch(() => true)) && this.running.size > 0);
    this.connection.close();
  }

  private async take(queued: QueuedJob<Order>): Promise<void> {
    if (!(await this.isWanted(queued))) throw new this.connection.bullmq.UnrecoverableError('its build is gone');
    const reason = reasonToRefuse(queued.data, this.workDir);
    if (reason) return this.refuse(queued, reason);
    if ((queued.data.gzipSignature ?? this.gzipSignature) !== this.gzipSignature) return this.leaveToBuild(queued.data);
    const run = this.run(queued.data);
    this.running.add(run);
    await run.finally(() => this.running.delete(run));
  }

  /** The first job to find its build gone removes the flow's parent, so that the others need not wait to be sure. */
  private async isWanted({ data, parent }: QueuedJob<Order>): Promise<boolean> {
    const { steps } = this.connection;
    const isBuildAlive = async () => (await this.connection.countListeners(channelOfBuild(data?.build))) > 0;
    if (!parent?.id || !(await steps.getJob(parent.id))) return false;
    if ((await isBuildAlive()) || (await sleep(GRACE_MS).then(isBuildAlive))) return true;
    await steps.remove(parent.id, { removeChildren: false });
    return false;
  }

  /** A refusal costs the job no attempt, since another worker may be fit for it. */
  private async refuse(queued: QueuedJob<Order>, reason: string): Promise<never> {
    const message = `The worker on ${hostname()} refuses a build's jobs: ${reason}.`;
    this.warn(message);
    await this.connection.redis.publish(channelOfBuild(queued.data.build), message);
    await queued.moveToDelayed(Date.now() + REFUSED_JOB_MS, queued.token);
    await sleep(REFUSING_MS);
    throw new this.connection.bullmq.DelayedError();
  }

  /** A refusal would hold the build up for good where no worker has its Node. So the job ends, with nothing written. */
  private async leaveToBuild({ build }: Order): Promise<void> {
    const problem = `The worker on ${hostname()} gzips otherwise than the build, with Node ${process.versions.node}`;
    const message = `${problem}, so the build gzips its share itself, which is slower: install the same Node on both.`;
    this.warn(message);
    await this.connection.redis.publish(channelOfBuild(build), message);
  }

  private async run(order: Order): Promise<void> {
    const startedAt = performance.now();
    try {
      await this.options.runJob(join(this.workDir, order.folder), order.job);
    } catch (error) {
      const { code, message } =
        error instanceof DovetileError ? error : { code: 'QUEUE' as const, message: `${error}` };
      this.warn(`Job ${nameOfJob(order.job)} of ${order.folder} failed: ${message}`);
      throw new Error(JSON.stringify({ code, message: `on ${hostname()}: ${message}` } satisfies Failure));
    }
    this.options.onFinished?.(order, (performance.now() - startedAt) / 1000);
  }
}

function checkWorkDir(name: string): string {
  let cause = 'it is not a folder';
  try {
    accessSync(name, constants.R_OK | constants.W_OK);
    if (statSync(name).isDirectory()) return realpathSync(name);
  } catch (error) {
    cause = causeOf(error as NodeJS.ErrnoException);
  }
  throw new DovetileError('WORK_FOLDER', `cannot work in ${name}: ${cause}; give --work-dir the builds' shared folder`);
}
