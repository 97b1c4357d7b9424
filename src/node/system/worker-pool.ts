import { Thread, type ThreadOptions } from './thread.ts';

export interface PoolOptions extends ThreadOptions {
  threads: number;
  /** For short tasks: a thread that holds several need not wait for a busy main thread between two. */
  tasksPerThread?: number;
  newestFirst?: boolean;
  /** Closes the pool. Its tasks then reject with the signal's reason. */
  signal?: AbortSignal;
}

type ArgumentOf<Task> = Task extends (argument: infer Argument) => unknown ? Argument : never;
type ResultOf<Task> = Task extends (argument: never) => infer Result ? Awaited<Result> : never;

/**
 * Threads that do the `Tasks` of one script, started as they are needed. Piscina would do, but a pool of its that may
 * shrink to no threads leaves tasks waiting for ever if a thread dies as it starts.
 */
export class WorkerPool<Tasks> {
  readonly size: number;
  private readonly options: PoolOptions;
  private readonly waiting: (() => void)[] = [];
  private threads: Thread[] = [];
  private freePlaces: number;
  private closed: Promise<unknown> | undefined;

  constructor(options: PoolOptions) {
    this.size = options.threads;
    this.options = options;
    this.freePlaces = options.threads * (options.tasksPerThread ?? 1);
  }

  /** Starts all threads ahead of their first tasks. */
  warmUp(): void {
    this.options.signal?.throwIfAborted();
    while (!this.closed && this.threads.length < this.size) this.startThread();
  }

  async run<Name extends keyof Tasks>(name: Name, argument: ArgumentOf<Tasks[Name]>): Promise<ResultOf<Tasks[Name]>> {
    const { signal, newestFirst } = this.options;
    if (this.freePlaces > 0) this.freePlaces--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      if (this.closed || signal?.aborted) throw new Error('the worker threads have been stopped');
      return (await this.leastBusyThread().run(name, argument)) as ResultOf<Tasks[Name]>;
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      const next = newestFirst ? this.waiting.pop() : this.waiting.shift();
      if (next) next();
      else this.freePlaces++;
    }
  }

  /** Ends the threads at once, and unfinished tasks reject. Every call waits until the threads have ended. */
  readonly close = async (): Promise<void> => {
    this.options.signal?.removeEventListener('abort', this.close);
    this.closed ??= Promise.all(this.threads.map((thread) => thread.end()));
    await this.closed;
  };

  private leastBusyThread(): Thread {
    this.threads = this.threads.filter((thread) => !thread.hasEnded).sort((a, b) => a.taskCount - b.taskCount);
    if (this.threads[0]?.taskCount !== 0 && this.threads.length < this.size) this.startThread();
    return this.threads[0];
  }

  private startThread(): void {
    this.options.signal?.addEventListener('abort', this.close);
    this.threads.unshift(new Thread(this.options));
  }
}
