import type { Draft } from '../simplify/draft.ts';
import type { Arcs } from './arcs.ts';

/**
 * What the stages find out about the arcs as they go, which holds at every zoom. Zero is not known yet. Threads share
 * the arrays without a lock, since whatever one of them has written is true.
 */
export interface Findings {
  /** By edge: see round/clearance.ts. */
  clearances: Uint8Array;
  /** Two for each run of 16 edges, and one for each edge: see simplify/isolation.ts. */
  isolations: Float32Array;
  edgeGaps: Uint8Array;
  /**
   * By vertex: the edges of the last tested shortcut that has it in the middle, negated if that was blocked. One zoom
   * asks about many shortcuts that another did.
   */
  verdicts: Int16Array;
  /** For some zooms, by the method of the build. */
  drafts: Draft[];
}

const findingsByArcs = new WeakMap<Arcs, Findings>();

/** They start blank, unless another thread's are `given`. */
export function findingsOf(arcs: Arcs, given?: Findings): Findings {
  const vertices = arcs.xy.length / 2;
  const findings = findingsByArcs.get(arcs) ??
    given ?? {
      clearances: new Uint8Array(vertices),
      isolations: new Float32Array(2 * ((vertices >> 4) + 1)),
      edgeGaps: new Uint8Array(vertices),
      verdicts: new Int16Array(vertices),
      drafts: [],
    };
  findingsByArcs.set(arcs, findings);
  return findings;
}
