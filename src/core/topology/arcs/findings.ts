import { lastingBuffer, lastingInts } from '../../base/memory.ts';
import type { Draft } from '../../simplify/guards/draft.ts';
import { type Arcs, arcCount } from './arcs.ts';

/** Room for listing so many neighbours of each arc, on average. What is not used is never touched, and takes no memory. */
const NEIGHBOURS_PER_ARC = 24;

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
  /** Lists one after another, and by arc where its list starts: see simplify/neighbourhoods.ts. */
  neighbours: Int32Array;
  neighbourStart: Int32Array;
  /** For some zooms, by the method of the build. */
  drafts: Draft[];
}

const findingsByArcs = new WeakMap<Arcs, Findings>();

/** They start blank, unless another thread's are `given`. */
export function findingsOf(arcs: Arcs, given?: Findings): Findings {
  const findings = findingsByArcs.get(arcs) ?? given ?? blankFindings(arcs.xy.length / 2, arcCount(arcs));
  findingsByArcs.set(arcs, findings);
  return findings;
}

function blankFindings(vertices: number, arcs: number): Findings {
  return {
    clearances: new Uint8Array(lastingBuffer(vertices)),
    isolations: new Float32Array(lastingBuffer(8 * ((vertices >> 4) + 1))),
    edgeGaps: new Uint8Array(lastingBuffer(vertices)),
    verdicts: new Int16Array(lastingBuffer(2 * vertices)),
    neighbours: lastingInts(NEIGHBOURS_PER_ARC * (arcs + 64)),
    neighbourStart: lastingInts(arcs),
    drafts: [],
  };
}
