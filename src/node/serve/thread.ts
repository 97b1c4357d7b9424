import { MessageChannel, Worker } from 'node:worker_threads';
import { type Endpoint, wrap } from 'comlink';
import type { Tasks } from './source-worker.ts';

export type Task = keyof Tasks;
export type Argument<T extends Task> = Parameters<Tasks[T]>[0];
export type Result<T extends Task> = Awaited<ReturnType<Tasks[T]>>;

type RemoteTasks = { [T in Task]: (argument: Argument<T>) => Promise<Result<T>> };

export interface ThreadOptions {
  /** What the thread is given when it starts. */
  shared?: unknown;
  /** A thread's `process.stdin` is empty unless the real one is passed on. */
  needsStdin?: boolean;
}

const IDLE_MILLISECONDS = 60_000;

/** A worker thread that ends when it has long been idle. However it ends, its unfinished tasks reject. */
export class Thread {
  hasEnded = false;
  private readonly worker: Worker;
  private readonly tasks: RemoteTasks;
  private readonly unfinished = new Set<(error: Error) => void>();
  private idleTimer?: NodeJS.Timeout;

  constructor({ shared, needsStdin = false }: ThreadOptions) {
    const { port1: ours, port2: port } = new MessageChannel();
    this.worker = new Worker(new URL('./source-worker.js', import.meta.url), {
      workerData: { port, shared },
      transferList: [port],
      // Some of the host's flags, such as --input-type, keep a worker from starting.
      execArgv: [],
      stdin: needsStdin,
    });
    if (this.worker.stdin) process.stdin.pipe(this.worker.stdin);
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', (status) => this.fail(new Error(`a worker thread ended with status ${status}`)));
    this.tasks = wrap(ours as unknown as Endpoint) as unknown as RemoteTasks;
    ours.unref();
  }

  get taskCount(): number {
    return this.unfinished.size;
  }

  run<T extends Task>(task: T, argument: Argument<T>): Promise<Result<T>> {
    clearTimeout(this.idleTimer);
    this.worker.ref();
    return new Promise((resolve, reject) => {
      this.unfinished.add(reject);
      this.tasks[task](argument)
        .finally(() => this.finish(reject))
        .then(resolve, reject);
    });
  }

  async end(): Promise<void> {
    this.fail(new Error('a worker thread was stopped'));
    await this.worker.terminate();
  }

  private finish(reject: (error: Error) => void): void {
    this.unfinished.delete(reject);
    if (this.unfinished.size > 0 || this.hasEnded) return;
    this.worker.unref();
    this.idleTimer = setTimeout(() => this.end(), IDLE_MILLISECONDS).unref();
  }

  private fail(error: Error): void {
    this.hasEnded = true;
    clearTimeout(this.idleTimer);
    for (const reject of this.unfinished) reject(error);
    this.unfinished.clear();
  }
}
