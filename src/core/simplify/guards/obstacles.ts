import type { BlockBoxes } from '../../base/block-boxes.ts';
import { CELL_RADIUS, passesCell } from '../../base/cells.ts';
import type { HotCells } from '../../base/hot-cells.ts';
import type { IntList } from '../../base/lists.ts';
import type { PointGrid } from '../../base/point-grid.ts';
import { type Arcs, vertexGridOf } from '../../topology/arcs/arcs.ts';
import { findingsOf } from '../../topology/arcs/findings.ts';
import { ChordBox } from './chord-box.ts';
import { type Isolation, isolationOf, windowEnd, windowStart } from './isolation.ts';
import { type Neighbourhoods, neighbourhoodsOf } from './neighbourhoods.ts';
import { PlanarIndex } from './planar-index.ts';
import type { ArcsToSimplify } from './strategy.ts';
import { encloses, reachOf, sweepsOver } from './sweep.ts';

const LONG_CHAIN = 48;
/** After so many vertices in a chain's box that do not block it, and one more for every 32 edges, a closer outline pays. */
const MISSES_BEFORE_SLICING = 6;
/** For so many tests after a blocked one, the next is likely to be blocked too. */
const WARY_TESTS = 4;
/** In vertices found, for each coordinate of the arcs. */
const PLANAR_INDEX_COST = 1 / 16;
/** The most edges that a stored verdict can name. */
const LONGEST_REMEMBERED = 0x7fff;

/** What serves long shortcuts at every zoom. */
interface LongSearch {
  /** It is made once the grid has found as many vertices for them as that takes time. */
  planar: PlanarIndex | undefined;
  foundInGrid: number;
}
const longSearches = new WeakMap<Arcs, LongSearch>();

/**
 * What a shortcut must not sweep over: the other source vertices, and the point features.
 *
 *        ○───○          De Berg, van Kreveld and Schirra (1995), section 2: if nothing lies between a
 *       ╱  ×  ╲         chain and its chord, the chord crosses no other chain and no other chord. The test
 *      •───────•        looks at the source alone, so arcs can be simplified in any order.
 */
export class Obstacles {
  private readonly arcs: Arcs;
  private readonly planarArcs: number;
  private readonly xy: Float64Array;
  private readonly vertices: PointGrid;
  private readonly blockBoxes: BlockBoxes;
  private readonly pointCells: HotCells;
  private readonly stepsPerUnit: number;
  private readonly box: ChordBox;
  private readonly isolation: Isolation;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly longSearch: LongSearch;
  private readonly verdicts: Int16Array;
  private lastBlocker = -1;
  private sinceBlocked = WARY_TESTS;

  constructor({ arcs, planarArcs, blockBoxes, pointCells, stepsPerUnit }: ArcsToSimplify) {
    this.longSearch = longSearches.get(arcs) ?? { planar: undefined, foundInGrid: 0 };
    longSearches.set(arcs, this.longSearch);
    this.verdicts = findingsOf(arcs).verdicts;
    this.arcs = arcs;
    this.planarArcs = planarArcs;
    this.xy = arcs.xy;
    this.vertices = vertexGridOf(arcs);
    this.box = new ChordBox(arcs.xy);
    this.isolation = isolationOf(arcs, blockBoxes);
    this.neighbourhoods = neighbourhoodsOf(arcs);
    this.blockBoxes = blockBoxes;
    this.pointCells = pointCells;
    this.stepsPerUnit = stepsPerUnit;
  }

  isSafe(from: number, to: number): boolean {
    if (this.sweepsAnyPoint(from, to)) return false;
    if (this.isolation.knownClearanceOf(from, to) > 0) return true;
    const edges = to - from;
    if (edges > LONGEST_REMEMBERED) return !this.isLongBlocked(from, to);
    const middle = from + (edges >> 1);
    // Read once, since another thread may write it.
    const verdict = this.verdicts[middle];
    if (Math.abs(verdict) === edges) return verdict > 0;
    const isBlocked = edges > LONG_CHAIN ? this.isLongBlocked(from, to) : this.isShortBlocked(from, to);
    this.verdicts[middle] = isBlocked ? -edges : edges;
    return !isBlocked;
  }

  private sweepsAnyPoint(from: number, to: number): boolean {
    return this.pointCells.xy.length > 0 && this.sweepsPoint(from, to, reachOf(this.xy, from, to));
  }

  private isLongBlocked(from: number, to: number): boolean {
    const { longSearch } = this;
    if (this.planarArcs > 0 && longSearch.foundInGrid > PLANAR_INDEX_COST * this.xy.length) {
      longSearch.planar ??= new PlanarIndex(this.arcs, this.planarArcs);
      return this.isBlockedAmong(longSearch.planar, from, to);
    }
    // What was in the way of one shortcut is mostly in the way of the next.
    if (this.lastBlocker >= 0 && this.blocks(from, to, this.lastBlocker)) return true;
    this.box.measure(from, to);
    // Among close borders a long chord has thousands of vertices in its box, and one right beside it settles the matter.
    const isWary = this.sinceBlocked++ < WARY_TESTS;
    if (isWary && this.findsBlocker(from, to, this.box.besideChord(this.vertices))) return true;
    const found = this.box.search(this.vertices, 0);
    longSearch.foundInGrid += found.length;
    return this.findsBlocker(from, to, found);
  }

  private isBlockedAmong(planar: PlanarIndex, from: number, to: number): boolean {
    if (planar.isCrossed(from, to)) return true;
    const { box } = this;
    box.measure(from, to, this.blockBoxes.levels[0]);
    return this.findsBlocker(from, to, planar.ends) || this.findsBlocker(from, to, box.search(planar.starts, 0));
  }

  private isShortBlocked(from: number, to: number): boolean {
    const { box, neighbourhoods } = this;
    const isListed = neighbourhoods.findRound(from, to, 0);
    if (isListed && neighbourhoods.found.length === 0) return false;
    box.measure(from, to);
    if (isListed) return this.findsBlocker(from, to, neighbourhoods.found);
    if (!this.isolation.exceeds(from, to, box.reach()))
      return this.findsBlocker(from, to, box.search(this.vertices, 0));
    if (this.isolation.gapOf(from, to) > 0) return false;
    return (
      this.hasBlocker(from, to, windowStart(from), from - 1) ||
      this.hasBlocker(from, to, to + 1, windowEnd(to, this.xy))
    );
  }

  /** Looks among the vertices from `first` to `last`. */
  private hasBlocker(from: number, to: number, first: number, last: number): boolean {
    for (let v = this.box.firstHeld(first, last); v <= last; v = this.box.firstHeld(v + 1, last)) {
      if (this.blocks(from, to, v)) return true;
    }
    return false;
  }

  private findsBlocker(from: number, to: number, { data: found, length }: IntList): boolean {
    for (let n = 0, misses = 0; n < length; n++) {
      const vertex = found[n];
      if ((vertex >= from && vertex <= to) || !this.box.holds(vertex)) continue;
      if (this.blocks(from, to, vertex)) {
        this.lastBlocker = vertex;
        this.sinceBlocked = 0;
        return true;
      }
      if (++misses === MISSES_BEFORE_SLICING + ((to - from) >> 5)) this.box.slice(from, to);
    }
    return false;
  }

  private blocks(from: number, to: number, vertex: number): boolean {
    return (vertex < from || vertex > to) && sweepsOver(this.xy, this.blockBoxes, from, to, vertex);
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
    const count = pointCells.grid.near(ax, ay, bx, by, reach * stepsPerUnit + CELL_RADIUS);
    for (let n = 0; n < count; n++) {
      const x = pointCells.xy[2 * pointCells.grid.found.data[n]];
      const y = pointCells.xy[2 * pointCells.grid.found.data[n] + 1];
      const isOnChord = passesCell(ax, ay, bx, by, x, y);
      if (isOnChord !== this.chainPassesCell(from, to, x, y)) return true;
      if (!isOnChord && encloses(xy, this.blockBoxes, from, to, x / stepsPerUnit, y / stepsPerUnit)) return true;
    }
    return false;
  }

  private chainPassesCell(from: number, to: number, x: number, y: number): boolean {
    const { xy, stepsPerUnit: scale } = this;
    for (let i = from, next: number; i < to; i = next) {
      next = this.blockBoxes.next(i, to, (x - 1) / scale, (y - 1) / scale, (x + 1) / scale, (y + 1) / scale);
      if (passesCell(xy[2 * i] * scale, xy[2 * i + 1] * scale, xy[2 * next] * scale, xy[2 * next + 1] * scale, x, y)) {
        return true;
      }
    }
    return false;
  }
}
