import type { BlockBoxes } from '../../base/block-boxes.ts';
import { leap } from '../../base/block-boxes.ts';
import { CELL_RADIUS, passesCell } from '../../base/cells.ts';
import type { HotCells } from '../../base/hot-cells.ts';
import type { IntList } from '../../base/lists.ts';
import { PointGrid } from '../../base/point-grid.ts';
import type { ArcIndex } from '../../topology/topology-index.ts';
import { ChordBox } from './chord-box.ts';
import type { ArcsToSimplify } from './strategy.ts';
import { encloses, reachOf, sweepsOver } from './sweep.ts';

/** A chain of more edges may have thousands of vertices in its box. */
const LONG_CHAIN = 48;
/** After so many vertices in a chain's box that do not block it, and one more for every 32 edges, a closer outline pays. */
const MISSES_BEFORE_SLICING = 6;
/** For so many tests after a blocked one, the next is likely to be blocked too. */
const WARY_TESTS = 4;
/** In vertices found, for each vertex of the arcs. */
const PLANAR_INDEX_COST = 1 / 8;
/** The most edges that a stored verdict can name. */
const LONGEST_REMEMBERED = 0x7fff;

/**
 * What a shortcut must not sweep over: the other source vertices, foreign ones too, and the point features.
 *
 *        ○───○          De Berg, van Kreveld and Schirra (1995), section 2: if nothing lies between a
 *       ╱  ×  ╲         chain and its chord, the chord crosses no other chain and no other chord. The test
 *      •───────•        looks at the source alone, so arcs can be simplified in any order.
 */
export class Obstacles {
  private readonly xy: Float64Array;
  private readonly index: ArcIndex;
  private readonly vertices: PointGrid;
  private readonly blockBoxes: BlockBoxes;
  private readonly verdicts: Int16Array;
  private readonly foreign: PointGrid | undefined;
  private readonly pointCells: HotCells;
  private readonly stepsPerUnit: number;
  private readonly box: ChordBox;
  // How long shortcuts have fared so far.
  private foundForLong = 0;
  private lastBlocker = -1;
  private sinceBlocked = WARY_TESTS;

  constructor({ arcs: { xy }, index, foreignVertices, pointCells, stepsPerUnit }: ArcsToSimplify) {
    this.xy = xy;
    this.index = index;
    this.vertices = index.vertices;
    this.blockBoxes = index.blockBoxes;
    this.verdicts = index.verdicts;
    this.foreign = foreignVertices?.length ? new PointGrid(foreignVertices) : undefined;
    this.pointCells = pointCells;
    this.stepsPerUnit = stepsPerUnit;
    this.box = new ChordBox(xy);
  }

  isSafe(from: number, to: number): boolean {
    if (this.pointCells.xy.length > 0 && this.sweepsPoint(from, to, reachOf(this.xy, from, to))) return false;
    const edges = to - from;
    const middle = from + (edges >> 1);
    // Read once, since another thread may write it.
    const verdict = this.verdicts[middle];
    if (Math.abs(verdict) === edges) return verdict > 0;
    const isBlocked = this.sweepsVertex(from, to) || this.sweepsForeignVertex(from, to);
    if (edges <= LONGEST_REMEMBERED) this.verdicts[middle] = isBlocked ? -edges : edges;
    return !isBlocked;
  }

  private sweepsVertex(from: number, to: number): boolean {
    const { box, vertices } = this;
    // What was in the way of one shortcut is mostly in the way of the next.
    if (this.lastBlocker >= 0 && this.sweeps(this.lastBlocker, from, to)) return true;
    const isLong = to - from > LONG_CHAIN;
    const planar =
      isLong && this.foundForLong > PLANAR_INDEX_COST * this.index.vertexCount ? this.index.planar : undefined;
    if (planar) {
      if (planar.isCrossed(from, to)) return true;
      box.measure(from, to, this.blockBoxes[0]);
      return this.sweepsOneOf(planar.ends, from, to) || this.sweepsOneOf(box.search(planar.starts), from, to);
    }
    box.measure(from, to);
    // Among close borders, a vertex right beside the chord mostly settles the matter.
    if (this.sinceBlocked++ < WARY_TESTS && this.sweepsOneOf(box.besideChord(vertices), from, to)) return true;
    const found = box.search(vertices);
    if (isLong) this.foundForLong += found.length;
    return this.sweepsOneOf(found, from, to);
  }

  /** The box must be that of this chain. */
  private sweepsOneOf({ data: vertices, length }: IntList, from: number, to: number): boolean {
    for (let n = 0, misses = 0; n < length; n++) {
      const vertex = vertices[n];
      if ((vertex >= from && vertex <= to) || !this.box.holds(this.xy, vertex)) continue;
      if (this.sweeps(vertex, from, to)) {
        this.lastBlocker = vertex;
        this.sinceBlocked = 0;
        return true;
      }
      if (++misses === MISSES_BEFORE_SLICING + ((to - from) >> 5)) this.box.slice(from, to);
    }
    return false;
  }

  private sweeps(vertex: number, from: number, to: number): boolean {
    const { xy } = this;
    return (
      (vertex < from || vertex > to) && sweepsOver(xy, this.blockBoxes, from, to, xy[2 * vertex], xy[2 * vertex + 1])
    );
  }

  /** The box must be that of this chain. */
  private sweepsForeignVertex(from: number, to: number): boolean {
    const { foreign, box } = this;
    if (!foreign) return false;
    const { xy } = foreign.sorted;
    const { data, length } = box.search(foreign);
    for (let n = 0; n < length; n++) {
      const vertex = data[n];
      if (!box.holds(xy, vertex)) continue;
      if (sweepsOver(this.xy, this.blockBoxes, from, to, xy[2 * vertex], xy[2 * vertex + 1])) return true;
    }
    return false;
  }

  /**
   * A point is drawn at its cell's centre, and a border that passes that cell is drawn through it. So the chord must
   * pass the cell just when the chain does, and otherwise leave the centre on the same side.
   */
  sweepsPoint(from: number, to: number, reach: number): boolean {
    const { xy, pointCells, stepsPerUnit } = this;
    const ax = xy[2 * from] * stepsPerUnit;
    const ay = xy[2 * from + 1] * stepsPerUnit;
    const bx = xy[2 * to] * stepsPerUnit;
    const by = xy[2 * to + 1] * stepsPerUnit;
    const near = pointCells.grid.near(ax, ay, bx, by, reach * stepsPerUnit + CELL_RADIUS);
    for (let n = 0; n < near.length; n++) {
      const x = pointCells.xy[2 * near.data[n]];
      const y = pointCells.xy[2 * near.data[n] + 1];
      const isOnChord = passesCell(ax, ay, bx, by, x, y);
      if (isOnChord !== this.chainPassesCell(from, to, x, y)) return true;
      if (!isOnChord && encloses(xy, this.blockBoxes, from, to, x / stepsPerUnit, y / stepsPerUnit)) return true;
    }
    return false;
  }

  private chainPassesCell(from: number, to: number, x: number, y: number): boolean {
    const { xy, stepsPerUnit: scale } = this;
    for (let i = from, next: number; i < to; i = next) {
      next = leap(this.blockBoxes, i, to, (x - 1) / scale, (y - 1) / scale, (x + 1) / scale, (y + 1) / scale);
      if (passesCell(xy[2 * i] * scale, xy[2 * i + 1] * scale, xy[2 * next] * scale, xy[2 * next + 1] * scale, x, y)) {
        return true;
      }
    }
    return false;
  }
}
