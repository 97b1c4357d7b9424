import { type CheckedOptions, MAX_ZOOM, type MethodName } from '../../../core/base/options.ts';
import { blankDraft, type Draft, fillDraft } from '../../../core/simplify/guards/draft.ts';
import { METHODS, movesVertices } from '../../../core/simplify/methods/choices.ts';
import { precisionAt } from '../../../core/simplify/precision.ts';
import type { Arcs, Chains } from '../../../core/topology/arcs/arcs.ts';
import { findingsOf } from '../../../core/topology/arcs/findings.ts';
import type { ThreadPool } from './pool.ts';

export interface DraftTask {
  chains: Chains;
  method: MethodName;
  drafts: Draft[];
  /** One number on shared memory, which turns 1 when the thread is to stop. */
  stop: Int32Array;
}

/** Has threads draft the first zooms, which would else be idle while this one joins borders. */
export class Drafter {
  private readonly pool: ThreadPool;
  private readonly options: CheckedOptions;
  private readonly tasks: Promise<void>[] = [];
  private stopFlag: Int32Array | undefined;

  constructor(pool: ThreadPool, options: CheckedOptions) {
    this.pool = pool;
    this.options = options;
  }

  /**
   * Drops the arcs that it was given before. The pool cannot hear that their threads are free while this one is busy, so
   * each start takes half of them.
   */
  readonly start = (arcs: Arcs): void => {
    const { method, minZoom, maxZoom = MAX_ZOOM } = this.options;
    if (movesVertices(method)) return;
    this.raiseStopFlag();
    const stop = new Int32Array(new SharedArrayBuffer(4));
    this.stopFlag = stop;
    const { drafts } = findingsOf(arcs);
    for (let zoom = minZoom; zoom <= maxZoom; zoom++) {
      drafts.push(blankDraft(arcs, precisionAt(zoom, { ...this.options, maxZoom }).tolerance));
    }
    const chains = { xy: arcs.xy, arcStart: arcs.arcStart };
    const threads = this.pool.size >> 1;
    for (let thread = 0; thread < threads; thread++) {
      const own = drafts.filter((_, n) => n % threads === thread);
      this.tasks.push(this.pool.run('draft', { chains, method, drafts: own, stop }));
    }
  };

  /** Waits for the threads to stop, since no two may write one draft at once. */
  async stop(): Promise<void> {
    this.raiseStopFlag();
    await Promise.all(this.tasks);
  }

  private raiseStopFlag(): void {
    if (this.stopFlag) Atomics.store(this.stopFlag, 0, 1);
  }
}

/** A worker's part. */
export function draft({ chains, method, drafts, stop }: DraftTask): void {
  for (const one of drafts) fillDraft(one, chains, METHODS[method], () => Atomics.load(stop, 0) === 0);
}
