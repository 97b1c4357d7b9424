import { MOST_PREPARING_THREADS } from '../pieces/memory-plan.ts';
import { Crew, isWaiting, Task, type Work } from './crew.ts';

/** How far the threads may run ahead of the writer, for each thread. This bounds the memory that results hold. */
const BATCHES_AHEAD = 8;
const ZOOMS_AHEAD = 2;
const DEEP_BATCHES_AHEAD = 24;
/** The deep zooms that may be in preparation at once. How many batches they have is not known until then. */
const OPEN_DEEP_ZOOMS = 2;
/** So many zooms may be simplified before they are due. Each then holds a byte for each vertex. */
const EARLY_ZOOMS = 6;
/** A drawer does so many tasks before a thread that has done none of their kind would have compiled the code. */
const FEW_BATCHES = 4;
const FEW_ROUNDINGS = 1;

/** The steps of one zoom. Each starts after the one before has ended. */
export interface ZoomWork<Result> {
  /** Does a part of simplifying, and may be left out. */
  draft: Work<void>;
  simplify: Work<void>;
  /** Gives the zoom's batches. */
  round: Work<Work<Result>[]>;
}

interface Zoom<Result> {
  draft: Task;
  simplify: Task;
  round: Task<Task<Result>[]>;
}

/**
 * Does the steps of each zoom, and makes its batches, on two or more threads. Results come in the order of zooms and
 * batches, so neither the number of threads nor their timing changes a byte.
 */
export function inOrder<Result>(zooms: ZoomWork<Result>[], threads: number): AsyncGenerator<Result> {
  return new Schedule(zooms, threads).results();
}

/**
 * Each thread compiles what it runs, so half of them simplify and the others round and draw, for as long as they have
 * such work. A drawer that has none drafts, which needs little compiling.
 *
 * Early zooms are slow to simplify and have few tiles, and deep ones have most. So the last zoom comes first, those before
 * it follow as far as memory allows, and their tiles fill the gaps.
 */
class Schedule<Result> {
  private readonly threads: number;
  private readonly simplifiers: Crew;
  private readonly drawers: Crew;
  /** What the writer gets next: these batches, and then those of these zooms. */
  private readonly batches: Task<Result>[] = [];
  private readonly zooms: Zoom<Result>[];

  constructor(zooms: ZoomWork<Result>[], threads: number) {
    this.threads = threads;
    this.simplifiers = new Crew(0, threads >> 1);
    this.drawers = new Crew(threads >> 1, threads - (threads >> 1));
    this.zooms = zooms.map(({ draft, simplify, round }) => ({
      draft: new Task(draft),
      simplify: new Task(simplify),
      round: new Task(async (thread) => (await round(thread)).map((work) => new Task(work))),
    }));
  }

  async *results(): AsyncGenerator<Result> {
    const { zooms, batches } = this;
    while (zooms.length + batches.length > 0) {
      while (batches.length < BATCHES_AHEAD * this.threads && zooms[0]?.round.result) {
        for (const batch of zooms[0].round.result.splice(0)) batches.push(batch);
        zooms.shift();
      }
      this.handOut();
      const running = [...this.simplifiers.running, ...this.drawers.running];
      if (batches[0]?.state === 'done') yield batches.shift()?.result as Result;
      else if (running.length > 0) await Promise.race(running);
    }
  }

  private handOut(): void {
    const { zooms, threads, simplifiers, drawers } = this;
    const deep = this.deepEnd();
    const due = [...new Set([...deep.zooms, ...zooms.slice(0, ZOOMS_AHEAD * threads - 1)])];
    const later = zooms.filter((zoom) => !due.includes(zoom) && isWaiting(zoom.round)).reverse();
    const inReach = [...due, ...later.slice(0, EARLY_ZOOMS)];
    const simplifyings = (): Task[] =>
      inReach.flatMap(({ draft, simplify }) => (draft.state === 'running' ? [] : simplify));
    const drafts = (): Task[] =>
      [...due, ...later].flatMap(({ draft, simplify }) => (isWaiting(simplify) ? draft : []));
    const roundings = due.flatMap(({ simplify, round }) => (simplify.state === 'done' ? round : []));
    const batches = [...this.batches.slice(0, BATCHES_AHEAD * threads), ...deep.batches];

    drawers.take(roundings, this.roomToPrepare());
    simplifiers.take(simplifyings(), this.roomToPrepare());
    drawers.take(batches);
    drawers.take(drafts());
    drawers.take(simplifyings(), this.roomToPrepare());
    if (simplifiers.helpsWith('drawing', batches, FEW_BATCHES * drawers.size)) simplifiers.take(batches);
    if (simplifiers.helpsWith('rounding', roundings, FEW_ROUNDINGS)) simplifiers.take(roundings, this.roomToPrepare());
  }

  /** From the last zoom back: its batches up to the allowance, and if there are fewer, the zooms to prepare for more. */
  private deepEnd(): { zooms: Zoom<Result>[]; batches: Task[] } {
    const { zooms } = this;
    const mostBatches = DEEP_BATCHES_AHEAD * this.threads;
    const batches: Task[] = [];
    const open: Zoom<Result>[] = [];
    for (let n = zooms.length - 1; n >= 0 && batches.length < mostBatches && open.length < OPEN_DEEP_ZOOMS; n--) {
      const { result } = zooms[n].round;
      if (result) for (const batch of result.slice(0, mostBatches - batches.length)) batches.push(batch);
      else if (batches.length > 0 || n === zooms.length - 1) open.push(zooms[n]);
      else break;
    }
    return { zooms: open, batches };
  }

  /** How many more zooms may be simplified or rounded at once, as far as memory was planned for that. */
  private roomToPrepare(): number {
    const busy = this.zooms.filter(({ simplify, round }) => simplify.state === 'running' || round.state === 'running');
    return MOST_PREPARING_THREADS - busy.length;
  }
}
