import type { Topology } from '../arcs/topology.ts';
import { chordError, farthestVertex } from '../geometry/chains.ts';
import type { HotCells } from '../geometry/hot-cells.ts';
import { IntList } from '../geometry/lists.ts';
import type { Settings } from '../options.ts';
import { METHODS, STRATEGIES } from './choices.ts';
import { Obstacles } from './obstacles.ts';
import type { Precision } from './precision.ts';

/** A stretch of one arc, by its first and last vertex. */
export interface Segment {
  arc: number;
  from: number;
  to: number;
}

/** The simplified arcs of one zoom, before rounding. */
export interface Simplified {
  /** By arc vertex. An arc's first vertex is always kept, and need not be marked. */
  isKept: Uint8Array;
  /** Where the kept vertices are drawn: the arcs' own array, unless the method moves vertices. */
  xy: Float64Array;
  /** How far a kept segment strays from the chain that it replaces, in lattice units. */
  errorOf(from: number, to: number): number;
  /** Brings each of these kept segments nearer to its chain. Returns every stretch that changed. */
  refine(coarse: Segment[]): Segment[];
}

/** Simplifies each of the given arcs once, with the chosen method and topology strategy. */
export function simplifyZoom(
  { arcs, shapes }: Topology,
  drawnArcs: Int32Array,
  pointCells: HotCells,
  precision: Precision,
  settings: Settings,
): Simplified {
  const { xy, arcStart } = arcs;
  const obstacles = new Obstacles(arcs, shapes.runBoxes, pointCells, precision.stepsPerUnit);
  const { tolerance } = precision;
  const simplifyChain = STRATEGIES[settings.topology](METHODS[settings.method], { xy, tolerance, obstacles });

  const isKept = new Uint8Array(xy.length / 2);
  const kept = new IntList();
  const simplify = (first: number, last: number): void => {
    kept.length = 0;
    simplifyChain(first, last, kept);
    for (let n = 0; n < kept.length; n++) isKept[kept.data[n]] = 1;
  };
  for (const arc of drawnArcs) simplify(arcStart[arc], arcStart[arc + 1] - 1);

  const refine = (coarse: Segment[]): Segment[] => {
    for (const { from, to } of coarse) {
      const farthest = farthestVertex(xy, from, to);
      simplify(from, farthest);
      simplify(farthest, to);
    }
    return coarse;
  };
  return { isKept, xy, errorOf: (from, to) => chordError(xy, from, to), refine };
}
