import { CELL_RADIUS } from '../base/cells.ts';
import type { HotCells } from '../base/hot-cells.ts';
import { FloatList, IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import { squaredDistance } from '../base/predicates.ts';
import type { Segment } from '../simplify/guards/strategy.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Simplified } from '../simplify/simplify-arcs.ts';
import type { SimplifiedZoom } from '../simplify/simplify-zoom.ts';
import { arcOf } from '../topology/arcs/arcs.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import { isIndependent } from '../topology/arcs/sheets.ts';
import type { Topology } from '../topology/topology.ts';
import { Repeats } from './repeats.ts';
import type { Routes } from './routes.ts';
import { stopX, stopY } from './routes.ts';

/** Two segments this close to their chains can round together only where the source is thinner than two steps. */
const FINE_STEPS = 1 - CELL_RADIUS;

/** How far along its ring, in moves each way, a vanished stretch looks for outline that is still drawn. */
const WINDOW_MOVES = 24;

// What a move has in place of an edge's number.
const STAYS_IN_CELL = -1;
/** Its edge is drawn, since no other move has either of its cells. */
const ALONE = -2;

/**
 * Finds where rounding closes up a part of a polygon that only simplification made thin.
 *
 *      ──╮   ╭──        ──╮ ╭──         ──┬──       An inlet becomes a needle, whose sides round
 *        │   │     →       ╲╱      →                together and cancel. Its tip is then too far
 *        ╰───╯                                      from all that is drawn.
 *
 * A ring is read as a list of moves from cell to cell. The instance holds those of one feature at a time.
 */
export class LossFinder {
  /** By feature: 1 where the last look found that no cell comes twice in its rings. */
  readonly isPlain: Uint8Array;
  private readonly pointCells: HotCells;
  private readonly topology: Topology;
  private readonly sourceXY: Float64Array;
  private readonly simplified: Simplified;
  private readonly shapes: Shapes;
  private readonly routes: Routes;
  private readonly precision: Precision;
  /** Whether the tolerance leaves no segment that could be to blame, as at the last zoom. */
  private readonly areAllFine: boolean;
  private readonly cells = new PairTable();
  private readonly edges = new PairTable();
  private readonly repeats = new Repeats();
  /** By move: the cell it leaves, its edge, and its segment as (arc, from, to). */
  private readonly moveXY = new FloatList();
  private readonly moveEdge = new IntList();
  private readonly moveSegment = new IntList();
  /** Ring n of the feature has the moves from `ringStart[n]` up to `ringStart[n + 1]`. */
  private readonly ringStart = new IntList();
  /** By edge: how much more often the feature follows it one way than the other. Zero means that it cancels. */
  private readonly edgeBalance = new IntList();
  /** The drawn edges near the segment under test, as ax, ay, bx, by. */
  private readonly nearby = new FloatList();

  constructor(simplified: SimplifiedZoom, routes: Routes) {
    const { topology, pointCells, precision } = simplified;
    const { arcs, shapes } = topology;
    this.topology = topology;
    this.sourceXY = arcs.xy;
    this.simplified = simplified;
    this.shapes = shapes;
    this.routes = routes;
    this.pointCells = pointCells;
    this.isPlain = new Uint8Array(shapes.featureSpan.length);
    this.precision = precision;
    this.areAllFine = precision.tolerance.chord * precision.stepsPerUnit < FINE_STEPS;
  }

  /** The segments that need another vertex before the polygons along these arcs keep the promise. */
  along(arcs: Int32Array): Segment[] {
    const coarse = new Map<number, Segment>();
    this.findAlong(marksOf(arcs, this.routes.start.length), coarse);
    return [...coarse.values()];
  }

  /** The same for one polygon. */
  within(feature: number): Segment[] {
    const coarse = new Map<number, Segment>();
    if (this.leastSpanKept(feature) !== Infinity) this.find(feature, coarse);
    return [...coarse.values()];
  }

  private findAlong(isListed: Uint8Array, coarse: Map<number, Segment>): void {
    for (let feature = 0; feature < this.isPlain.length; feature++) {
      if (this.leastSpanKept(feature) !== Infinity && this.follows(feature, isListed)) this.find(feature, coarse);
    }
  }

  private follows(feature: number, isListed: Uint8Array): boolean {
    const { featureStart, pathStart, references } = this.shapes;
    const end = pathStart[featureStart[feature + 1]];
    for (let r = pathStart[featureStart[feature]]; r < end; r++) if (isListed[arcOf(references[r])]) return true;
    return false;
  }

  private find(feature: number, coarse: Map<number, Segment>): void {
    const firstPath = this.shapes.featureStart[feature];
    const endPath = this.shapes.featureStart[feature + 1];
    const leastSpan = this.leastSpanKept(feature);
    const isPlain = this.keepsToItsCells(feature) || !this.foldsOntoItself(firstPath, endPath);
    this.isPlain[feature] = isPlain ? 1 : 0;
    if (isPlain || this.areAllFine) return;
    this.readMoves(firstPath, endPath);
    const isDrawnCell = this.balanceEdges();
    const { moveEdge, moveSegment, ringStart } = this;

    const keepsPoints = !isIndependent(this.topology, feature);
    const lostMoves: number[] = [];
    for (let ring = 0; ring + 1 < ringStart.length; ring++) {
      if (this.shapes.pathSpan[firstPath + ring] < leastSpan) continue;
      let tested = -1;
      let isLost = false;
      for (let move = ringStart.data[ring]; move < ringStart.data[ring + 1]; move++) {
        if (this.isDrawn(move)) continue;
        const isCellDrawn = this.leavesDrawnCell(ring, move, isDrawnCell);
        if (isCellDrawn && moveEdge.data[move] === STAYS_IN_CELL) continue;
        if (moveSegment.data[3 * move + 1] !== tested) isLost = !this.isCovered(ring, move);
        tested = moveSegment.data[3 * move + 1];
        if (isLost || (keepsPoints && !isCellDrawn && this.leavesPoint(move))) lostMoves.push(move);
      }
    }
    if (lostMoves.length > 0) this.blame(lostMoves, coarse);
  }

  /** Rings under a pixel across may close up, unless the feature is larger than that and has nothing else to show. */
  private leastSpanKept(feature: number): number {
    const { smallRing } = this.precision;
    const { featureSpan, largestRingArea } = this.shapes;
    if (featureSpan[feature] < smallRing) return Infinity;
    return largestRingArea[feature] < smallRing * smallRing ? 0 : smallRing;
  }

  /** Whether rounding already knows that the feature's rings do not fold. */
  private keepsToItsCells(feature: number): boolean {
    const { shapes, routes } = this;
    if (!shapes.ringsAreApart[feature]) return false;
    for (let path = shapes.featureStart[feature]; path < shapes.featureStart[feature + 1]; path++) {
      let segments = 0;
      for (let r = shapes.pathStart[path]; r < shapes.pathStart[path + 1]; r++) {
        const arc = arcOf(shapes.references[r]);
        if (routes.isPinched[arc]) return false;
        segments += routes.end[arc] - routes.start[arc] - 1;
      }
      if (segments < 3) return false;
    }
    return true;
  }

  /** Whether a move leaves the cell of a point feature, which is stranded if the border that it was drawn on cancels. */
  private leavesPoint(move: number): boolean {
    const [x, y] = this.moveXY.data.subarray(2 * move, 2 * move + 2);
    return this.pointCells.grid.near(x, y, x, y, 0.5).length > 0;
  }

  /** Whether a cell comes twice in the feature's rings, or a ring has fewer than three. If not, nothing cancels. */
  private foldsOntoItself(firstPath: number, endPath: number): boolean {
    const { shapes, routes, cells } = this;
    const stopCells = routes.cells();
    cells.clear(64);
    for (let path = firstPath; path < endPath; path++) {
      const firstCell = cells.count;
      let isBackAtStart = false;
      for (let r = shapes.pathStart[path]; r < shapes.pathStart[path + 1]; r++) {
        const reference = shapes.references[r];
        const start = routes.start[arcOf(reference)];
        const end = routes.end[arcOf(reference)];
        for (let n = 0; n < end - start; n++) {
          const stop = routes.stops.data[reference < 0 ? end - 1 - n : start + n];
          const known = cells.count;
          const cell = cells.number(stopX(stopCells, stop), stopY(stopCells, stop));
          if (cell < firstCell || (isBackAtStart && cell !== firstCell)) return true;
          if (cell >= known - 1) continue;
          if (cell !== firstCell) return true;
          isBackAtStart = true;
        }
      }
      if (cells.count - firstCell < 3) return true;
    }
    return false;
  }

  private readMoves(firstPath: number, endPath: number): void {
    const { shapes, routes, moveXY, moveSegment, ringStart } = this;
    const stops = routes.stops.data;
    const stopCells = routes.cells();
    moveXY.length = moveSegment.length = ringStart.length = 0;
    for (let path = firstPath; path < endPath; path++) {
      ringStart.push(moveXY.length / 2);
      for (let r = shapes.pathStart[path]; r < shapes.pathStart[path + 1]; r++) {
        const arc = arcOf(shapes.references[r]);
        const step = shapes.references[r] < 0 ? -1 : 1;
        const last = step < 0 ? routes.start[arc] : routes.end[arc] - 1;
        for (let at = step < 0 ? routes.end[arc] - 1 : routes.start[arc]; at !== last; ) {
          let next = at + step;
          while (stops[next] < 0) next += step;
          const from = Math.min(stops[at], stops[next]);
          const to = Math.max(stops[at], stops[next]);
          for (; at !== next; at += step) {
            moveXY.pushPair(stopX(stopCells, stops[at]), stopY(stopCells, stops[at]));
            moveSegment.push(arc);
            moveSegment.pushPair(from, to);
          }
        }
      }
    }
    ringStart.push(moveXY.length / 2);
  }

  /** Finds each move's edge and each edge's balance. Returns, by cell, whether a drawn edge ends there. */
  private balanceEdges(): Uint8Array {
    const { cells, edges, moveXY, moveEdge, edgeBalance, ringStart } = this;
    this.repeats.sift(moveXY.data, moveXY.length / 2);
    cells.clear(64);
    edges.clear(64);
    moveEdge.length = edgeBalance.length = 0;
    for (let ring = 0; ring + 1 < ringStart.length; ring++) {
      this.balanceRing(ringStart.data[ring], ringStart.data[ring + 1]);
    }
    const isDrawnCell = new Uint8Array(cells.count);
    for (let edge = 0; edge < edges.count; edge++) {
      if (edgeBalance.data[edge] !== 0) isDrawnCell[edges.pairs[2 * edge]] = isDrawnCell[edges.pairs[2 * edge + 1]] = 1;
    }
    return isDrawnCell;
  }

  private balanceRing(start: number, end: number): void {
    const { cells, edges, repeats, moveEdge, edgeBalance } = this;
    const xy = this.moveXY.data;
    for (let move = start; move < end; move++) {
      const next = move + 1 < end ? move + 1 : start;
      // An edge can cancel only if one of its cells comes twice, or if its ring has no other.
      if (end - start > 2 && !repeats.mayRepeat(move) && !repeats.mayRepeat(next)) {
        moveEdge.push(ALONE);
        continue;
      }
      const from = cells.number(xy[2 * move], xy[2 * move + 1]);
      const to = cells.number(xy[2 * next], xy[2 * next + 1]);
      const edge = from === to ? STAYS_IN_CELL : edges.number(Math.min(from, to), Math.max(from, to));
      moveEdge.push(edge);
      if (edge === edgeBalance.length) edgeBalance.push(0);
      if (edge !== STAYS_IN_CELL) edgeBalance.data[edge] += from < to ? 1 : -1;
    }
  }

  private isDrawn(move: number): boolean {
    const edge = this.moveEdge.data[move];
    return edge === ALONE || (edge !== STAYS_IN_CELL && this.edgeBalance.data[edge] !== 0);
  }

  /** Whether a move that is not drawn leaves a cell that is. */
  private leavesDrawnCell(ring: number, move: number, isDrawnCell: Uint8Array): boolean {
    const { ringStart, moveXY } = this;
    const before = move > ringStart.data[ring] ? move - 1 : ringStart.data[ring + 1] - 1;
    return this.isDrawn(before) || isDrawnCell[this.cells.find(moveXY.data[2 * move], moveXY.data[2 * move + 1])] === 1;
  }

  /** Whether all of the chain that this move's segment replaces is within the limit of drawn outline. */
  private isCovered(ring: number, move: number): boolean {
    const { moveXY, moveSegment, nearby } = this;
    const start = this.ringStart.data[ring];
    const length = this.ringStart.data[ring + 1] - start;
    const from = moveSegment.data[3 * move + 1];
    const to = moveSegment.data[3 * move + 2];
    nearby.length = 0;
    const span = Math.min(length, 2 * WINDOW_MOVES + 1);
    for (let n = 0; n < span; n++) {
      const at = (move - start - (span >> 1) + n + length) % length;
      if (!this.isDrawn(start + at)) continue;
      const a = 2 * (start + at);
      const b = 2 * (start + ((at + 1) % length));
      nearby.pushPair(moveXY.data[a], moveXY.data[a + 1]);
      nearby.pushPair(moveXY.data[b], moveXY.data[b + 1]);
    }
    const xy = this.sourceXY;
    const scale = this.precision.stepsPerUnit;
    for (let i = 2 * from; i < 2 * to; i += 2) {
      const ax = xy[i] * scale;
      const ay = xy[i + 1] * scale;
      if (!isWithin(nearby, this.precision.limitSteps, ax, ay, xy[i + 2] * scale, xy[i + 3] * scale)) return false;
    }
    return true;
  }

  /** Of the segments that cancel along each lost move, picks the one that strays most from its chain. */
  private blame(lostMoves: number[], coarse: Map<number, Segment>): void {
    const { moveEdge, moveSegment, routes } = this;
    const movesByEdge = new Map<number, number[]>(lostMoves.map((move) => [moveEdge.data[move], []]));
    for (let move = 0; move < moveEdge.length; move++) movesByEdge.get(moveEdge.data[move])?.push(move);
    for (const lost of lostMoves) {
      const edge = moveEdge.data[lost];
      let worst: Segment | undefined;
      let worstError = FINE_STEPS / routes.stepsPerUnit;
      for (const move of edge === STAYS_IN_CELL ? [lost] : (movesByEdge.get(edge) ?? [])) {
        const [arc, from, to] = moveSegment.data.subarray(3 * move, 3 * move + 3);
        const error = this.simplified.errorOf(from, to);
        if (error <= worstError) continue;
        worst = { arc, from, to };
        worstError = error;
      }
      if (worst) coarse.set(worst.from, worst);
    }
  }
}

function marksOf(arcs: Int32Array, arcCount: number): Uint8Array {
  const isListed = new Uint8Array(arcCount);
  for (let n = 0; n < arcs.length; n++) isListed[arcs[n]] = 1;
  return isListed;
}

/**
 * Whether every point of a-b is within `limit` of one of the edges. Distance to one edge peaks at an end of a-b. The edge
 * that covers it is moved to the front, since it mostly covers the next as well.
 */
function isWithin(edges: FloatList, limit: number, ax: number, ay: number, bx: number, by: number): boolean {
  const { data } = edges;
  let coversA = false;
  let coversB = false;
  for (let i = 0; i < edges.length; i += 4) {
    const nearA = squaredDistance(data[i], data[i + 1], data[i + 2], data[i + 3], ax, ay) <= limit * limit;
    const nearB = squaredDistance(data[i], data[i + 1], data[i + 2], data[i + 3], bx, by) <= limit * limit;
    if (nearA && nearB) {
      for (let k = 0; i > 0 && k < 4; k++) [data[k], data[i + k]] = [data[i + k], data[k]];
      return true;
    }
    coversA ||= nearA;
    coversB ||= nearB;
  }
  if (!coversA || !coversB || Math.abs(bx - ax) + Math.abs(by - ay) < 0.01) return false;
  const x = (ax + bx) / 2;
  const y = (ay + by) / 2;
  return isWithin(edges, limit, ax, ay, x, y) && isWithin(edges, limit, x, y, bx, by);
}
