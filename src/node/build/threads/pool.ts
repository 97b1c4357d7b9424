import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { refuse } from '../../../core/base/options.ts';
import { unpackError } from './errors.ts';
import type { Tasks } from './worker.ts';

/** Few machines have more cores, and each thread costs memory. */
const MOST_THREADS = 1024;

/** Geometry lives outside the heap, so the engine's 48 would be wasted. */
const YOUNG_HEAP_MEGABYTES = 24;

/** Piscina's key for what a task tells its balancer. */
const QUEUE_OPTIONS = Symbol.for('Piscina.queueOptions');

export function checkThreads(count = availableParallelism()): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_THREADS) return count;
  return refuse('the number of threads', count, `a whole number from 1 to ${MOST_THREADS}`);
}

/** A build's worker threads. They start when the first task is given, so small inputs never pay for them. */
export class ThreadPool {
  readonly size: number;
  private readonly signal: AbortSignal | undefined;
  private started: Promise<Piscina> | undefined;
  /** Once it is known, tasks are posted at once, even by a caller that goes on without a pause. */
  private running: Piscina | undefined;
  private closed: Promise<void> | undefined;

  constructor(size?: number, signal?: AbortSignal) {
    this.size = checkThreads(size);
    this.signal = signal;
  }

  /** Starts the threads ahead of their first task. A failure to start is told to that task. */
  async open(): Promise<void> {
    this.started ??= this.start();
    await this.started.catch(() => {});
  }

  /**
   * Rejects at once when the signal is aborted. A rejection may go unheeded, as when an earlier task has failed. The task
   * goes to the `thread` of that number if it is idle, and else to the last that is.
   */
  run<Name extends keyof Tasks>(
    name: Name,
    task: Parameters<Tasks[Name]>[0],
    thread?: number,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    this.started ??= this.start();
    const addressed = { ...task, [QUEUE_OPTIONS]: { thread } };
    const post = (pool: Piscina): ReturnType<Piscina['run']> => pool.run(addressed, { name });
    const result = (this.running ? post(this.running) : this.started.then(post)).catch((error) => {
      this.signal?.throwIfAborted();
      throw unpackError(error);
    });
    result.catch(() => {});
    return result;
  }

  /** Every call waits until the threads have ended. */
  readonly close = async (): Promise<void> => {
    this.signal?.removeEventListener('abort', this.close);
    this.closed ??= this.started?.then((pool) => pool.destroy());
    await this.closed;
  };

  private async start(): Promise<Piscina> {
    const { Piscina } = await import('piscina');
    this.signal?.throwIfAborted();
    this.signal?.addEventListener('abort', this.close);
    this.running = new Piscina({
      // The same path from src/ and from dist/: threads run compiled code.
      filename: new URL('../../../../dist/bundle/worker.js', import.meta.url).href,
      minThreads: this.size,
      maxThreads: this.size,
      // Flags such as --input-type or --eval are not for workers.
      execArgv: [],
      recordTiming: false,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
      loadBalancer: (task, workers) => {
        const { thread } = Reflect.get(task, QUEUE_OPTIONS) as { thread?: number };
        const byAge = workers.toSorted((a, b) => a.id - b.id);
        const idle = byAge.filter((worker) => worker.currentUsage === 0);
        return idle.find((worker) => byAge.indexOf(worker) === thread) ?? idle.at(-1) ?? null;
      },
    });
    return this.running;
  }
}
