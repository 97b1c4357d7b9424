import { type Argument, type Result, type Task, Thread, type ThreadOptions } from './thread.ts';

interface PoolOptions extends ThreadOptions {
  threads: number;
  /** For short tasks: a thread that holds several need not wait for a busy main thread between two. */
  tasksPerThread?: number;
  newestFirst?: boolean;
}

/**
 * Threads for one kind of task, started as they are needed. Piscina would do, but a pool of its that may shrink to
 * no threads leaves tasks waiting for ever if a thread dies as it starts.
 */
export class WorkerPool<T extends Task> {
  private readonly task: T;
  private readonly options: PoolOptions;
  private readonly waiting: (() => void)[] = [];
  private threads: Thread[] = [];
  private freePlaces: number;
  private isClosed = false;

  constructor(task: T, options: PoolOptions) {
    this.task = task;
    this.options = options;
    this.freePlaces = options.threads * (options.tasksPerThread ?? 1);
  }

  async run(argument: Argument<T>): Promise<Result<T>> {
    if (this.freePlaces > 0) this.freePlaces--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.isClosed) throw new Error('the worker threads have been stopped');
      return await this.leastBusyThread().run(this.task, argument);
    } finally {
      const next = this.options.newestFirst ? this.waiting.pop() : this.waiting.shift();
      if (next) next();
      else this.freePlaces++;
    }
  }

  /** Ends the threads at once. Unfinished tasks reject. */
  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.threads.map((thread) => thread.end()));
  }

  private leastBusyThread(): Thread {
    this.threads = this.threads.filter((thread) => !thread.hasEnded).sort((a, b) => a.taskCount - b.taskCount);
    const needsAnother = this.threads[0]?.taskCount !== 0 && this.threads.length < this.options.threads;
    if (needsAnother) this.threads.unshift(new Thread(this.options));
    return this.threads[0];
  }
}
