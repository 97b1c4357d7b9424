import { MessageChannel, type ResourceLimits, Worker, workerData } from 'node:worker_threads';
import { type Endpoint, expose, wrap } from 'comlink';
import { type Outcome, outcomeOf, resultOf } from '../../core/base/outcome.ts';

export interface ThreadOptions {
  /** A compiled module that calls `offerTasks`. */
  script: URL;
  /** What the thread's tasks are made from, when it starts. */
  setup?: unknown;
  /** A thread's `process.stdin` is empty unless the real one is passed on. */
  needsStdin?: boolean;
  resourceLimits?: ResourceLimits;
}

type RunTask = (name: PropertyKey, argument: unknown) => Promise<Outcome<unknown>>;

const IDLE_MILLISECONDS = 60_000;

/** A file of `dist/`. Threads run compiled code, even where their caller runs from `src/`. */
export function compiled(path: string): URL {
  return new URL(`../../../dist/${path}`, import.meta.url);
}

/** For a thread's script. Each method of the object that `makeTasks` returns is a task, and takes one argument. */
export function offerTasks<Setup>(makeTasks: (setup: Setup) => object): void {
  const tasks = makeTasks(workerData.setup);
  const run: RunTask = (name, argument) => outcomeOf(() => Reflect.get(tasks, name).call(tasks, argument));
  expose(run, workerData.port);
}

/** A worker thread that ends when it has long been idle. However it ends, its unfinished tasks reject. */
export class Thread {
  hasEnded = false;
  private readonly worker: Worker;
  private readonly runTask: RunTask;
  private readonly unfinished = new Set<(error: unknown) => void>();
  private idleTimer?: NodeJS.Timeout;

  constructor({ script, setup, needsStdin = false, resourceLimits }: ThreadOptions) {
    const { port1: ours, port2: port } = new MessageChannel();
    this.worker = new Worker(script, {
      workerData: { port, setup },
      transferList: [port],
      // Some of the host's flags, such as --input-type, keep a worker from starting.
      execArgv: [],
      stdin: needsStdin,
      resourceLimits,
    });
    if (this.worker.stdin) process.stdin.pipe(this.worker.stdin);
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', (status) => this.fail(new Error(`a worker thread ended with status ${status}`)));
    this.runTask = wrap<RunTask>(ours as unknown as Endpoint);
    ours.unref();
    this.restIfIdle();
  }

  get taskCount(): number {
    return this.unfinished.size;
  }

  run(name: PropertyKey, argument: unknown): Promise<unknown> {
    clearTimeout(this.idleTimer);
    this.worker.ref();
    return new Promise((resolve, reject) => {
      this.unfinished.add(reject);
      this.runTask(name, argument)
        .finally(() => {
          this.unfinished.delete(reject);
          this.restIfIdle();
        })
        .then(resultOf)
        .then(resolve, reject);
    });
  }

  async end(): Promise<void> {
    this.fail(new Error('a worker thread was stopped'));
    await this.worker.terminate();
  }

  private restIfIdle(): void {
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
