import { CELL_RADIUS } from '../base/cells.ts';
import type { HotCells } from '../base/hot-cells.ts';
import { FloatList } from '../base/lists.ts';
import { squaredDistance } from '../base/predicates.ts';
import type { Segment } from '../simplify/guards/strategy.ts';
import type { Precision } from '../simplify/precision.ts';
import type { Simplified } from '../simplify/simplify-arcs.ts';
import type { SimplifiedZoom } from '../simplify/simplify-zoom.ts';
import { arcOf } from '../topology/arcs/arcs.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import { isIndependent } from '../topology/arcs/sheets.ts';
import type { Topology } from '../topology/topology.ts';
import { RingMoves } from './ring-moves.ts';
import type { Routes } from './routes/routes.ts';

/** Two segments this close to their chains can round together only where the source is thinner than two steps. */
const FINE_STEPS = 1 - CELL_RADIUS;

/** How far along its ring, in moves each way, a vanished stretch looks for outline that is still drawn. */
const WINDOW_MOVES = 24;
/** Nor does it look on once the ring is this many grid steps away, so a repair depends only on what is near. */
export const WINDOW_STEPS = 256;

/**
 * Finds where rounding closes up a part of a polygon that only simplification made thin.
 *
 *      ──╮   ╭──        ──╮ ╭──         ──┬──       An inlet becomes a needle, whose sides round
 *        │   │     →       ╲╱      →                together and cancel. Its tip is then too far
 *        ╰───╯                                      from all that is drawn.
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
  private readonly moves: RingMoves;
  /** The drawn edges near the segment under test, as ax, ay, bx, by. */
  private readonly nearby = new FloatList();

  constructor(simplified: SimplifiedZoom, routes: Routes) {
    const { topology, shapes, pointCells, precision } = simplified;
    this.topology = topology;
    this.sourceXY = topology.arcs.xy;
    this.simplified = simplified;
    this.shapes = shapes;
    this.routes = routes;
    this.moves = new RingMoves(shapes, routes);
    this.pointCells = pointCells;
    this.isPlain = new Uint8Array(shapes.featureSpan.length);
    this.precision = precision;
    this.areAllFine = !mayNeedRepair(precision);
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
    const { moves } = this;
    this.isPlain[feature] = +this.keepsToItsCells(feature);
    if (this.isPlain[feature] || this.areAllFine) return;
    moves.read(feature);
    this.isPlain[feature] = +moves.isPlain;
    if (moves.isPlain) return;

    const { featureStart, pathSpan } = this.shapes;
    const leastSpan = this.leastSpanKept(feature);
    const keepsPoints = this.pointCells.xy.length > 0 && !isIndependent(this.topology, feature);
    const lostMoves: number[] = [];
    for (let ring = 0; ring + 1 < moves.ringStart.length; ring++) {
      if (pathSpan[featureStart[feature] + ring] < leastSpan) continue;
      for (let move = moves.ringStart.data[ring]; move < moves.ringStart.data[ring + 1]; move++) {
        if (moves.isDrawn(move)) continue;
        const isCellDrawn = moves.leavesDrawnCell(move);
        const strandsPoint = keepsPoints && !isCellDrawn && this.leavesPoint(move);
        if (strandsPoint || !this.isCovered(ring, move, moves.segmentOf(moves.legOf.data[move]))) lostMoves.push(move);
        if (isCellDrawn) continue;
        for (const stay of moves.staysBefore(ring, move)) {
          if (strandsPoint || !this.isCovered(ring, move, stay)) this.blameOneOf([stay], coarse);
        }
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
      if (segments > 0 && segments < 3) return false;
    }
    return true;
  }

  /** Whether a move leaves the cell of a point feature, which is stranded if the border that it was drawn on cancels. */
  private leavesPoint(move: number): boolean {
    const [x, y] = this.moves.xy.data.subarray(2 * move, 2 * move + 2);
    return this.pointCells.grid.near(x, y, x, y, 0.5).length > 0;
  }

  /** Whether all of the chain that a segment replaces is within the limit of the drawn outline round a move. */
  private isCovered(ring: number, move: number, { from, to }: Segment): boolean {
    const { nearby } = this;
    nearby.length = 0;
    this.addDrawnEdges(ring, move, 1);
    this.addDrawnEdges(ring, move, -1);
    const xy = this.sourceXY;
    const scale = this.precision.stepsPerUnit;
    for (let i = 2 * from; i < 2 * to; i += 2) {
      const ax = xy[i] * scale;
      const ay = xy[i + 1] * scale;
      if (!isWithin(nearby, this.precision.limitSteps, ax, ay, xy[i + 2] * scale, xy[i + 3] * scale)) return false;
    }
    return true;
  }

  /** Adds to `nearby` those of the window that come after a move, or before it. */
  private addDrawnEdges(ring: number, move: number, step: 1 | -1): void {
    const { moves, nearby } = this;
    const cells = moves.xy.data;
    const start = moves.ringStart.data[ring];
    const length = moves.ringStart.data[ring + 1] - start;
    const cellAfter = (at: number): number => 2 * (start + ((at + 1) % length));
    const own = step > 0 ? cellAfter(move - start) : 2 * move;
    for (let n = 1; n <= WINDOW_MOVES && n < length; n++) {
      const at = (move - start + step * n + length) % length;
      const [a, b] = [2 * (start + at), cellAfter(at)];
      const nearer = step > 0 ? a : b;
      if (Math.max(Math.abs(cells[nearer] - cells[own]), Math.abs(cells[nearer + 1] - cells[own + 1])) > WINDOW_STEPS)
        return;
      if (!moves.isDrawn(start + at)) continue;
      const [staysA, staysB] = [this.stays(a / 2), this.stays(b / 2)];
      if (!staysA && !staysB) continue;
      const [from, to] = [staysA ? a : b, staysB ? b : a];
      nearby.pushPair(cells[from], cells[from + 1]);
      nearby.pushPair(cells[to], cells[to + 1]);
    }
  }

  /** Compacting may yet move the cell that a move leaves, unless the polygon comes there twice. Only what stays can cover. */
  private stays(move: number): boolean {
    return !this.precision.isCompacted || this.moves.leavesRepeatedCell(move);
  }

  /** Blames one of the segments that cancel along each lost move. */
  private blame(lostMoves: number[], coarse: Map<number, Segment>): void {
    const { moves } = this;
    const segmentsByEdge = new Map<number, Segment[]>(lostMoves.map((move) => [moves.edgeOf.data[move], []]));
    for (let move = 0; move < moves.edgeOf.length; move++) {
      if (!moves.isDrawn(move))
        segmentsByEdge.get(moves.edgeOf.data[move])?.push(moves.segmentOf(moves.legOf.data[move]));
    }
    for (const segments of segmentsByEdge.values()) this.blameOneOf(segments, coarse);
  }

  /** Picks the one that strays most from its chain, unless all are fine. */
  private blameOneOf(segments: Segment[], coarse: Map<number, Segment>): void {
    let worst: Segment | undefined;
    let worstError = FINE_STEPS / this.routes.stepsPerUnit;
    for (const segment of segments) {
      const error = this.simplified.errorOf(segment.from, segment.to);
      if (error <= worstError) continue;
      worst = segment;
      worstError = error;
    }
    if (worst) coarse.set(worst.from, worst);
  }
}

export function mayNeedRepair({ tolerance, stepsPerUnit }: Precision): boolean {
  return tolerance.chord * stepsPerUnit >= FINE_STEPS;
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
