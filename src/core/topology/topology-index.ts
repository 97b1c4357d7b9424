import type { BlockBoxes } from '../base/block-boxes.ts';
import { BoxIndex } from '../base/box-index.ts';
import { PointGrid } from '../base/point-grid.ts';
import type { SortedPoints } from '../base/sort-points.ts';
import type { Chains } from './arcs/arcs.ts';
import type { Shapes } from './arcs/shapes.ts';
import { PlanarIndex } from './planar-index.ts';
/** What the guards of simplifying ask about a set of arcs. */
export interface ArcIndex {
  /** Finds the vertices near a segment. */
  readonly vertices: PointGrid;
  readonly blockBoxes: BlockBoxes;
  /** Only arcs that meet at nothing but their ends have one. */
  readonly planar?: PlanarIndex;
  /**
   * By vertex: the edges of the last tested shortcut that has it in the middle, negated if a vertex was in its way. That
   * holds at every zoom, and one zoom asks about many shortcuts that another did.
   */
  readonly verdicts: Int16Array;
}

/** The arrays that the indexes of several threads can share. They need no lock, since any verdict in them is true. */
export interface IndexTables {
  sortedVertices: Omit<SortedPoints, 'xy'>;
  verdicts: Int16Array;
}

/** Tells what is where in a topology, for all stages and zooms. Each part is made when it is first asked for. */
export class TopologyIndex implements ArcIndex {
  /** Find the arcs and the paths whose boxes meet a box. */
  readonly arcs: BoxIndex;
  readonly paths: BoxIndex;
  readonly blockBoxes: BlockBoxes;
  private readonly chains: Chains;
  private readonly made: { vertices?: PointGrid; planar?: PlanarIndex; verdicts?: Int16Array };

  constructor(chains: Chains, { arcBoxes, pathBoxes, blockBoxes }: Shapes, tables?: IndexTables) {
    this.arcs = new BoxIndex(arcBoxes);
    this.paths = new BoxIndex(pathBoxes);
    this.blockBoxes = blockBoxes;
    this.chains = chains;
    this.made = {
      vertices: tables && new PointGrid({ ...tables.sortedVertices, xy: chains.xy }),
      verdicts: tables?.verdicts,
    };
  }

  get vertices(): PointGrid {
    this.made.vertices ??= new PointGrid(this.chains.xy);
    return this.made.vertices;
  }

  get planar(): PlanarIndex {
    this.made.planar ??= new PlanarIndex(this.chains);
    return this.made.planar;
  }

  get verdicts(): Int16Array {
    this.made.verdicts ??= new Int16Array(this.chains.xy.length / 2);
    return this.made.verdicts;
  }

  tables(): IndexTables {
    const { xy, ...sortedVertices } = this.vertices.sorted;
    return { sortedVertices, verdicts: this.verdicts };
  }
}
