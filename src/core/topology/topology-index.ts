import type { BlockBoxes } from '../base/block-boxes.ts';
import { BoxIndex } from '../base/box-index.ts';
import type { IntList } from '../base/lists.ts';
import { PointGrid } from '../base/point-grid.ts';
import { type SortedPoints, sortPoints } from '../base/sort-points.ts';
import type { Shapes } from './arcs/shapes.ts';
import { chainsOfSheet, SHARED_SHEET, type SheetArcs } from './arcs/sheets.ts';
import { PlanarIndex } from './planar-index.ts';

/** What the guards of simplifying ask about a set of arcs. */
export interface ArcIndex {
  /** Finds the vertices near a segment. */
  readonly vertices: PointGrid;
  readonly vertexCount: number;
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
}

/** A tree costs about as much as this many scans, and after an edit there may be no more queries than that. */
const SCANS_FIRST = 24;

/** Tells what is where in a topology, for all stages and zooms. Grids and trees are made when they are first asked for. */
export class TopologyIndex {
  /** Finds the paths whose boxes meet a box. */
  readonly paths: BoxIndex;
  /** The same for arcs, drawn or not. */
  readonly arcsByBox: BoxIndex;
  private readonly arcs: SheetArcs;
  private readonly blockBoxes: BlockBoxes;
  private knownVerdicts: Int16Array | undefined;
  private grid: PointGrid | undefined;
  private sharedIndex: SheetIndex | undefined;

  constructor(arcs: SheetArcs, { pathBoxes, arcBoxes, blockBoxes }: Shapes, tables?: IndexTables) {
    this.paths = new BoxIndex(pathBoxes, SCANS_FIRST);
    this.arcsByBox = new BoxIndex(arcBoxes, SCANS_FIRST);
    this.arcs = arcs;
    this.blockBoxes = blockBoxes;
    this.grid = tables && new PointGrid({ ...tables.sortedVertices, xy: arcs.xy });
    this.knownVerdicts = tables?.verdicts;
  }

  get shared(): SheetIndex {
    this.sharedIndex ??= this.ofSheet(SHARED_SHEET);
    return this.sharedIndex;
  }

  ofSheet(sheet: number): SheetIndex {
    return new SheetIndex(this.arcs, sheet, this.vertices.over(sheet), this.blockBoxes, this.verdicts);
  }

  tables(): IndexTables {
    const { xy, ...sortedVertices } = this.vertices.sorted;
    return { sortedVertices, verdicts: this.verdicts };
  }

  private get verdicts(): Int16Array {
    const { arcStart, sheetStart } = this.arcs;
    const onSheets = arcStart[sheetStart[sheetStart.length - 1]];
    this.knownVerdicts ??= new Int16Array(onSheets);
    return this.knownVerdicts;
  }

  private get vertices(): PointGrid {
    if (this.grid) return this.grid;
    const { xy, arcStart, sheetStart } = this.arcs;
    const firstVertices = sheetStart.map((arc) => arcStart[arc]);
    this.grid = new PointGrid(sortPoints(xy.subarray(0, 2 * firstVertices[sheetStart.length - 1]), firstVertices));
    return this.grid;
  }
}

/** The part of the index that knows one sheet alone. */
export class SheetIndex implements ArcIndex {
  readonly vertices: PointGrid;
  readonly vertexCount: number;
  readonly blockBoxes: BlockBoxes;
  readonly verdicts: Int16Array;
  private readonly arcs: SheetArcs;
  private readonly sheet: number;
  private planarIndex: PlanarIndex | undefined = undefined;

  constructor(arcs: SheetArcs, sheet: number, vertices: PointGrid, blockBoxes: BlockBoxes, verdicts: Int16Array) {
    this.arcs = arcs;
    this.sheet = sheet;
    this.vertices = vertices;
    this.vertexCount = arcs.arcStart[arcs.sheetStart[sheet + 1]] - arcs.arcStart[arcs.sheetStart[sheet]];
    this.blockBoxes = blockBoxes;
    this.verdicts = verdicts;
  }

  get planar(): PlanarIndex {
    this.planarIndex ??= new PlanarIndex(chainsOfSheet(this.arcs, this.sheet));
    return this.planarIndex;
  }

  /**
   * The vertices within `distance` of the segment between two vertices of an arc, and a few beyond its ends. The result
   * holds until the next call.
   */
  verticesNear(from: number, to: number, distance: number): IntList {
    const { xy } = this.arcs;
    return this.vertices.near(xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], distance);
  }
}
