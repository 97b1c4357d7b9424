import { MOST_PREPARING_THREADS } from '../spill/memory-plan.ts';

/** How far the threads may run ahead of the writer, for each thread. This bounds the memory that results hold. */
const BATCHES_AHEAD = 8;
const ZOOMS_AHEAD = 2;
const DEEP_BATCHES_AHEAD = 24;
/** The deep zooms that may be in preparation at once. How many batches they have is not known until then. */
const OPEN_DEEP_ZOOMS = 2;
/** A drawer makes so many batches before a thread that has never drawn would have compiled the code. */
const FEW_BATCHES = 4;

export type Work<Result> = () => Promise<Result>;

/** It starts only when a thread is free for it, and then lets go of its work and of all that this holds. */
interface Task<Result> {
  work: Work<Result> | undefined;
  result?: Result;
}

/**
 * Prepares each zoom, which gives its batches, and makes those, on two or more threads. Results come in the order of
 * zooms and batches, so neither the number of threads nor their timing changes a byte.
 *
 * Each thread compiles what it runs, so half of them prepare and the others draw, for as long as they have such work.
 * Early zooms are slow to prepare and have few tiles, and deep ones have most. So the drawers begin by preparing the
 * last zoom, those before it follow as far as memory allows, and their tiles fill the drawers' gaps.
 */
export async function* inOrder<Result extends object>(
  preparations: Work<Work<Result>[]>[],
  threads: number,
): AsyncGenerator<Result> {
  const zooms: Task<Task<Result>[]>[] = preparations.map((prepare) => ({
    work: async () => (await prepare()).map((work) => ({ work })),
  }));
  const lastZoom = zooms[zooms.length - 1];
  const batches: Task<Result>[] = [];
  const preparers = new Crew(threads >> 1);
  const drawers = new Crew(threads - preparers.size);
  let allDraw = false;

  const handOut = (): void => {
    while (batches.length < BATCHES_AHEAD * threads && zooms[0]?.result) {
      for (const batch of zooms[0].result.splice(0)) batches.push(batch);
      zooms.shift();
    }
    const deep = deepEndOf(zooms, DEEP_BATCHES_AHEAD * threads);
    const nextBatches = [...batches.slice(0, BATCHES_AHEAD * threads), ...deep.batches];
    const wanted = new Set([...deep.zooms, ...zooms.slice(0, ZOOMS_AHEAD * threads - 1)]);
    const busy = zooms.filter((zoom) => zoom !== lastZoom && !zoom.work && !zoom.result).length;
    const nextZooms = [...wanted].filter((zoom) => zoom !== lastZoom && zoom.work);
    nextZooms.splice(MOST_PREPARING_THREADS - 1 - busy);
    preparers.fill(nextZooms);
    drawers.fill([lastZoom, ...nextBatches, ...nextZooms]);
    const backlog = nextBatches.filter(({ work }) => work);
    allDraw ||= preparers.running.size < preparers.size && backlog.length > FEW_BATCHES * drawers.size;
    if (allDraw) preparers.fill(backlog);
  };

  while (zooms.length + batches.length > 0) {
    handOut();
    const running = [...preparers.running, ...drawers.running];
    if (batches[0]?.result) yield batches.shift()?.result as Result;
    else if (running.length > 0) await Promise.race(running);
  }
}

/** From the last zoom back: up to so many batches, and if there are fewer, the zooms to prepare for more. */
function deepEndOf<Batch>(zooms: Task<Batch[]>[], mostBatches: number): { zooms: Task<Batch[]>[]; batches: Batch[] } {
  const batches: Batch[] = [];
  const open: Task<Batch[]>[] = [];
  for (let n = zooms.length - 1; n >= 0 && batches.length < mostBatches && open.length < OPEN_DEEP_ZOOMS; n--) {
    const { result } = zooms[n];
    if (result) for (const batch of result.slice(0, mostBatches - batches.length)) batches.push(batch);
    else if (batches.length > 0) open.push(zooms[n]);
    else break;
  }
  return { zooms: open, batches };
}

/** Threads that prefer the same kind of task. */
class Crew {
  readonly size: number;
  /** A task that failed stays here, so that the next wait meets its error. */
  readonly running = new Set<Promise<void>>();

  constructor(size: number) {
    this.size = size;
  }

  /** Starts these tasks in turn, until all its threads are busy. */
  fill(tasks: Task<unknown>[]): void {
    for (const task of tasks) {
      if (!task.work || this.running.size >= this.size) continue;
      const run = task.work().then((result) => {
        task.result = result;
        this.running.delete(run);
      });
      task.work = undefined;
      run.catch(() => {});
      this.running.add(run);
    }
  }
}
