/** It is told the number of its thread, from 0. */
export type Work<Result> = (thread: number) => Promise<Result>;

/** It starts only when a thread is free for it, and then lets go of its work and of all that this holds. */
export class Task<Result = unknown> {
  state: 'waiting' | 'running' | 'done' = 'waiting';
  result: Result | undefined;
  private work: Work<Result> | undefined;

  constructor(work: Work<Result>) {
    this.work = work;
  }

  async run(thread: number): Promise<void> {
    const working = this.work?.(thread);
    this.work = undefined;
    this.state = 'running';
    this.result = await working;
    this.state = 'done';
  }
}

export function isWaiting({ state }: Task): boolean {
  return state === 'waiting';
}

/** Threads that prefer the same kinds of task. */
export class Crew {
  readonly size: number;
  /** A task that failed stays here, so that the next wait meets its error. */
  readonly running = new Set<Promise<void>>();
  /** The one that worked last is asked first, since it has compiled the code. */
  private readonly idle: number[];
  private readonly learned = new Set<string>();

  constructor(firstThread: number, size: number) {
    this.size = size;
    this.idle = Array.from({ length: size }, (_, n) => firstThread + n);
  }

  /** Starts the waiting ones of these tasks in turn: as many as it has idle threads, and no more than `most`. */
  take(tasks: Task[], most = Infinity): void {
    for (const task of tasks.filter(isWaiting).slice(0, Math.min(most, this.idle.length))) {
      const thread = this.idle.pop() as number;
      const run = task.run(thread).then(() => {
        this.running.delete(run);
        this.idle.push(thread);
      });
      run.catch(() => {});
      this.running.add(run);
    }
  }

  /** Whether it takes tasks of another crew's kind. It does for good, once more than a `few` wait while it is idle. */
  helpsWith(kind: string, tasks: Task[], few: number): boolean {
    if (this.idle.length > 0 && tasks.filter(isWaiting).length > few) this.learned.add(kind);
    return this.learned.has(kind);
  }
}
