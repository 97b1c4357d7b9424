import type { BlockBoxes } from '../base/block-boxes.ts';
import { BoxIndex } from '../base/box-index.ts';
import { IntList } from '../base/lists.ts';
import { PointGrid } from '../base/point-grid.ts';
import { isSamePlace } from '../base/predicates.ts';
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

/** The arrays that the indexes of several threads can share. They need no lock, since all that is written is true. */
export interface IndexTables {
  sortedVertices: Omit<SortedPoints, 'xy'>;
  verdicts: Int16Array;
  /** By edge: a distance within which no other vertex was found. */
  clearances: Float32Array;
}

/** Tells what is where in a topology, for all stages and zooms. Grids and trees are made when they are first asked for. */
export class TopologyIndex implements ArcIndex {
  /** Find the arcs and the paths whose boxes meet a box. */
  readonly arcs: BoxIndex;
  readonly paths: BoxIndex;
  readonly blockBoxes: BlockBoxes;
  readonly verdicts: Int16Array;
  private readonly chains: Chains;
  private readonly clearances: Float32Array;
  private readonly none = new IntList(0);
  private grid: PointGrid | undefined;
  private planarIndex: PlanarIndex | undefined;

  constructor(chains: Chains, { arcBoxes, pathBoxes, blockBoxes }: Shapes, tables?: IndexTables) {
    const { xy } = chains;
    this.arcs = new BoxIndex(arcBoxes);
    this.paths = new BoxIndex(pathBoxes);
    this.blockBoxes = blockBoxes;
    this.chains = chains;
    this.grid = tables && new PointGrid({ ...tables.sortedVertices, xy });
    this.verdicts = tables?.verdicts ?? new Int16Array(xy.length / 2);
    this.clearances = tables?.clearances ?? new Float32Array(xy.length / 2);
  }

  get vertices(): PointGrid {
    this.grid ??= new PointGrid(this.chains.xy);
    return this.grid;
  }

  get planar(): PlanarIndex {
    this.planarIndex ??= new PlanarIndex(this.chains);
    return this.planarIndex;
  }

  /**
   * The vertices within `distance` of the segment between two vertices of an arc, and a few beyond its ends. Those at its
   * ends may be left out. The result holds until the next call.
   */
  verticesNear(from: number, to: number, distance: number): IntList {
    const isEdge = to === from + 1;
    // Each deeper zoom asks about most edges again, with half the distance.
    if (isEdge && distance < this.clearances[from]) return this.none;
    const { xy } = this.chains;
    const near = this.vertices.near(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], distance);
    // Less what single precision may round up.
    if (isEdge && areAllAtEnds(xy, near, from, to)) this.clearances[from] = 0.999 * distance;
    return near;
  }

  tables(): IndexTables {
    const { xy, ...sortedVertices } = this.vertices.sorted;
    return { sortedVertices, verdicts: this.verdicts, clearances: this.clearances };
  }
}

function areAllAtEnds(xy: Float64Array, { data, length }: IntList, from: number, to: number): boolean {
  for (let n = 0; n < length; n++) if (!isSamePlace(xy, data[n], from) && !isSamePlace(xy, data[n], to)) return false;
  return true;
}
