import type { SharedTiler } from '../../tiler.ts';
import type { TileRun } from '../../tileset-info.ts';
import type { StoreOptions } from '../../write/store-tile.ts';
import type { ThreadPool } from './pool.ts';

/** How far the threads may run ahead of the writer, for each thread. This bounds the memory that results hold. */
const BATCHES_AHEAD = 8;
const ZOOMS_AHEAD = 2;

/** About what it costs a thread to take up preparing zooms, in compiling and in slow first runs. */
const LEARNING_MS = 1500;
/** Paths with more vertices than this, on average, take far longer to simplify than to draw. */
const LONG_PATH = 256;

/** A task that is handed to the pool only when a thread is free for it. */
interface Task<Result> {
  start(): Promise<Result>;
  isStarted?: boolean;
  result?: Result;
}

/**
 * All tiles as they are stored, in order, made by the pool. Results are taken in the order of the tiles, so neither
 * the number of threads nor their timing changes a byte.
 *
 * Each thread compiles the code that it runs, and remembers what it learned of the arcs. So some keep to preparing
 * zooms and the others to making tiles. More turn to preparing only once that has fallen well behind.
 */
export async function* storedRunsFromThreads(
  shared: SharedTiler,
  storeOptions: StoreOptions,
  pool: ThreadPool,
): AsyncGenerator<TileRun[]> {
  const { minZoom, maxZoom } = shared.info;
  const prepare = async (zoom: number): Promise<Task<TileRun[]>[]> => {
    const { prepared, batches } = await pool.run('prepareZoom', { shared, zoom, storeOptions });
    return batches.map((squares) => ({
      start: () => pool.run('makeTiles', { shared, zoom, prepared, squares, storeOptions }),
    }));
  };
  const zooms = new Lane(
    Array.from({ length: maxZoom - minZoom + 1 }, (_, n) => ({ start: () => prepare(minZoom + n) })),
  );
  const batches = new Lane<TileRun[]>([]);

  const { arcs, shapes } = shared.topology;
  const expectedShare = arcs.xy.length / 2 > LONG_PATH * shapes.pathFeature.length ? 1 : 1 / 2;
  const handOut = (): void => {
    while (batches.tasks.length < BATCHES_AHEAD * pool.size && zooms.tasks[0]?.result) {
      for (const batch of zooms.take()) batches.tasks.push(batch);
    }
    const isPreparingBehind = zooms.busyMs - batches.busyMs > LEARNING_MS;
    const share = isPreparingBehind ? zooms.busyMs / (zooms.busyMs + batches.busyMs) : expectedShare;
    const mustMake = Math.max(Math.min(1, batches.tasks.length), batches.running.size);
    zooms.fill(Math.min(Math.ceil(pool.size * share), pool.size - mustMake), ZOOMS_AHEAD * pool.size);
    batches.fill(pool.size - zooms.running.size, BATCHES_AHEAD * pool.size);
  };

  while (zooms.tasks.length + batches.tasks.length > 0) {
    handOut();
    if (batches.tasks[0]?.result) yield batches.take();
    else if (zooms.running.size + batches.running.size > 0) await Promise.race([...zooms.running, ...batches.running]);
  }
}

/** Tasks of one kind, whose results are taken in order. */
class Lane<Result> {
  readonly tasks: Task<Result>[];
  /** A task that failed stays here, so that the next wait meets its error. */
  readonly running = new Set<Promise<void>>();
  busyMs = 0;

  constructor(tasks: Task<Result>[]) {
    this.tasks = tasks;
  }

  /** Starts tasks, from among the first `ahead`, until `count` are running. */
  fill(count: number, ahead: number): void {
    for (const task of this.tasks.slice(0, ahead)) {
      if (task.isStarted || this.running.size >= count) continue;
      task.isStarted = true;
      const startedAt = performance.now();
      const run = task.start().then((result) => {
        task.result = result;
        this.busyMs += performance.now() - startedAt;
        this.running.delete(run);
      });
      run.catch(() => {});
      this.running.add(run);
    }
  }

  take(): Result {
    return this.tasks.shift()?.result as Result;
  }
}
