import { Piscina } from 'piscina';
import type * as tasks from './source-worker.ts';

type Task = 'read' | 'prepare' | 'draw';
type Argument<T extends Task> = Parameters<(typeof tasks)[T]>[0];
type Result<T extends Task> = Awaited<ReturnType<(typeof tasks)[T]>>;

const IDLE_MILLISECONDS = 60_000;

interface PoolOptions {
  threads: number;
  workerData?: unknown;
  /** For short tasks: a thread that holds several need not wait for a busy main thread between two. */
  tasksPerThread?: number;
  newestFirst?: boolean;
}

/** Threads for one kind of task. They start when needed and end when idle, and one that dies is replaced. */
export class WorkerPool<T extends Task> {
  private readonly task: T;
  private readonly piscina: Piscina;
  private readonly newestFirst: boolean;
  /** Tasks wait here and not in Piscina, whose queue stands still once its last thread has died. */
  private readonly waiting: (() => void)[] = [];
  private freePlaces: number;
  private isClosed = false;

  constructor(task: T, { threads, workerData, tasksPerThread = 1, newestFirst = false }: PoolOptions) {
    this.task = task;
    this.newestFirst = newestFirst;
    this.freePlaces = threads * tasksPerThread;
    this.piscina = new Piscina({
      filename: new URL('./source-worker.js', import.meta.url).href,
      workerData,
      minThreads: 0,
      maxThreads: threads,
      concurrentTasksPerWorker: tasksPerThread,
      idleTimeout: IDLE_MILLISECONDS,
      recordTiming: false,
    });
    // A thread that dies between tasks has harmed nobody.
    this.piscina.on('error', () => {});
  }

  async run(argument: Argument<T>): Promise<Result<T>> {
    if (this.freePlaces > 0) this.freePlaces--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.isClosed) throw new Error('the worker threads have been stopped');
      return await this.piscina.run(argument, { name: this.task });
    } finally {
      const next = this.newestFirst ? this.waiting.pop() : this.waiting.shift();
      if (next) next();
      else this.freePlaces++;
    }
  }

  /** Ends the threads at once. Unfinished tasks reject. */
  close(): Promise<void> {
    this.isClosed = true;
    return this.piscina.destroy();
  }
}
