import type { SharedTiler } from '../../tiler.ts';
import type { TileRun } from '../../tileset-info.ts';
import type { StoreOptions } from '../../write/store-tile.ts';
import { MOST_PREPARING_THREADS } from '../spill/memory-plan.ts';
import type { ThreadPool } from './pool.ts';

/** How far the threads may run ahead of the writer, for each thread. This bounds the memory that results hold. */
const BATCHES_AHEAD = 8;
const ZOOMS_AHEAD = 2;
const LAST_BATCHES_AHEAD = 24;
/** So many of the last zoom's are saved for each thread, to make while one prepares the only zoom that is left. */
const SAVED_BATCHES = 10;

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
 * Half of the threads prepare zooms, and the others do so when they have no tiles to make. Early zooms are slow to
 * prepare and have few tiles, and the last has the most. So that is prepared first, and its tiles fill the gaps,
 * the one at the end included.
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
  const zooms = new Lane<Task<TileRun[]>[]>(
    Array.from({ length: maxZoom - minZoom + 1 }, (_, n) => ({ start: () => prepare(minZoom + n) })),
  );
  const lastZoom = zooms.tasks[maxZoom - minZoom];
  const batches = new Lane<TileRun[]>([]);

  const handOut = (): void => {
    while (batches.tasks.length < BATCHES_AHEAD * pool.size && zooms.tasks[0]?.result) {
      for (const batch of zooms.take().splice(0)) batches.tasks.push(batch);
    }
    const nextZooms = [lastZoom, ...zooms.tasks.slice(0, ZOOMS_AHEAD * pool.size - 1)];
    const prepareOn = (threads: number): void =>
      zooms.fill(Math.min(threads, MOST_PREPARING_THREADS, pool.size - batches.running.size), nextZooms);
    const drawAmong = (tasks: Task<TileRun[]>[]): void => batches.fill(pool.size - zooms.running.size, tasks);
    const spare = lastZoom.result ?? [];
    const lastAhead = LAST_BATCHES_AHEAD * pool.size;
    prepareOn(pool.size >> 1);
    drawAmong(batches.tasks.slice(0, BATCHES_AHEAD * pool.size));
    drawAmong(spare.slice(0, -SAVED_BATCHES * (pool.size - 1)).slice(0, lastAhead));
    prepareOn(pool.size);
    drawAmong(spare.slice(0, lastAhead));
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

  constructor(tasks: Task<Result>[]) {
    this.tasks = tasks;
  }

  /** Starts these tasks in turn, until `count` are running. */
  fill(count: number, tasks: Task<Result>[]): void {
    for (const task of tasks) {
      if (task.isStarted || this.running.size >= count) continue;
      task.isStarted = true;
      const run = task.start().then((result) => {
        task.result = result;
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
