import { FloatList, IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import type { Segment } from '../simplify/guards/strategy.ts';
import { arcOf } from '../topology/arcs/arcs.ts';
import type { Shapes } from '../topology/arcs/shapes.ts';
import { Repeats } from './repeats.ts';
import { cellAt, type Routes } from './routes/routes.ts';

/** In place of the number of a cell or an edge that is known to come only once. */
const ALONE = -1;

/**
 * One polygon's rounded rings as moves from cell to cell. An edge that they follow as often one way as the other cancels,
 * and is not drawn. A ring within one cell has one move, which cancels. The instance holds one polygon at a time.
 *
 * A leg is the way from one stop of a route to the next. It is either a move, or stays in the cell that one leaves.
 */
export class RingMoves {
  /** By move: the cell that it leaves, its edge, and its leg. The legs between two moves' stay in the second one's cell. */
  readonly xy = new FloatList();
  readonly edgeOf = new IntList();
  readonly legOf = new IntList();
  /** Ring n has the moves from `ringStart[n]` up to `ringStart[n + 1]`, and likewise the legs. */
  readonly ringStart = new IntList();
  private readonly firstLegs = new IntList();
  /** Whether no cell comes twice, and each ring has three. Nothing cancels then. */
  isPlain = true;
  private readonly shapes: Shapes;
  private readonly routes: Routes;
  /** By leg: its arc, and the index in the routes of the earlier of its two stops. */
  private readonly legs = new IntList();
  private readonly cellOf = new IntList();
  private readonly repeats = new Repeats();
  private readonly cells = new PairTable();
  /** By cell: how many moves leave it. */
  private readonly visits = new IntList();
  private readonly edges = new PairTable();
  /** By edge: how much more often it is followed one way than the other. */
  private readonly balances = new IntList();
  /** By cell: 1 where a drawn edge ends. */
  private readonly isDrawnCell = new IntList();

  constructor(shapes: Shapes, routes: Routes) {
    this.shapes = shapes;
    this.routes = routes;
  }

  read(feature: number): void {
    const { featureStart } = this.shapes;
    const { legOf, ringStart, firstLegs, legs } = this;
    this.xy.length = legOf.length = legs.length = ringStart.length = firstLegs.length = 0;
    ringStart.push(0);
    firstLegs.push(0);
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      this.followRing(path);
      ringStart.push(legOf.length);
      firstLegs.push(legs.length / 2);
    }
    this.numberCells();
    if (!this.isPlain) this.balanceEdges();
  }

  /** This and `leavesDrawnCell` hold only if the polygon is not plain. */
  isDrawn(move: number): boolean {
    const edge = this.edgeOf.data[move];
    return edge === ALONE || this.balances.data[edge] !== 0;
  }

  leavesDrawnCell(move: number): boolean {
    const cell = this.cellOf.data[move];
    return cell === ALONE || this.isDrawnCell.data[cell] === 1;
  }

  leavesRepeatedCell(move: number): boolean {
    const cell = this.cellOf.data[move];
    return cell !== ALONE && this.visits.data[cell] > 1;
  }

  /** The segments that stay in the cell that a move leaves, from where its ring enters that. */
  staysBefore(ring: number, move: number): Segment[] {
    const { legOf, ringStart, firstLegs } = this;
    const isFirst = move === ringStart.data[ring];
    const stays: Segment[] = [];
    const addLegs = (first: number, end: number): void => {
      for (let leg = first; leg < end; leg++) stays.push(this.segmentOf(leg));
    };
    if (isFirst) addLegs(legOf.data[ringStart.data[ring + 1] - 1] + 1, firstLegs.data[ring + 1]);
    addLegs(isFirst ? firstLegs.data[ring] : legOf.data[move - 1] + 1, legOf.data[move]);
    return stays;
  }

  /** The kept segment that a leg is part of. */
  segmentOf(leg: number): Segment {
    const stops = this.routes.stops.data;
    let before = this.legs.data[2 * leg + 1];
    let after = before + 1;
    while (stops[before] < 0) before--;
    while (stops[after] < 0) after++;
    return { arc: this.legs.data[2 * leg], from: stops[before], to: stops[after] };
  }

  private followRing(path: number): void {
    const { xy, legOf, legs, routes } = this;
    const { pathStart, references } = this.shapes;
    const { xy: vertices, stepsPerUnit } = routes;
    const stops = routes.stops.data;
    const waypoints = routes.waypoints.data;
    const firstMove = legOf.length;
    let x = 0;
    let y = 0;
    for (let r = pathStart[path]; r < pathStart[path + 1]; r++) {
      const arc = arcOf(references[r]);
      const step = references[r] < 0 ? -1 : 1;
      const last = step < 0 ? routes.start[arc] : routes.end[arc] - 1;
      let at = step < 0 ? routes.end[arc] - 1 : routes.start[arc];
      if (r === pathStart[path]) {
        x = cellAt(vertices, waypoints, stepsPerUnit, stops[at], 0);
        y = cellAt(vertices, waypoints, stepsPerUnit, stops[at], 1);
      }
      for (; at !== last; at += step) {
        const nextX = cellAt(vertices, waypoints, stepsPerUnit, stops[at + step], 0);
        const nextY = cellAt(vertices, waypoints, stepsPerUnit, stops[at + step], 1);
        if (nextX !== x || nextY !== y) {
          xy.pushPair(x, y);
          legOf.push(legs.length >> 1);
        }
        legs.pushPair(arc, step < 0 ? at - 1 : at);
        x = nextX;
        y = nextY;
      }
    }
    if (legOf.length > firstMove || pathStart[path] === pathStart[path + 1]) return;
    xy.pushPair(x, y);
    legOf.push((legs.length >> 1) - 1);
  }

  private numberCells(): void {
    const { cells, cellOf, visits, repeats, ringStart } = this;
    const xy = this.xy.data;
    repeats.sift(xy, this.legOf.length);
    cells.clear(this.legOf.length >> 2);
    cellOf.length = visits.length = 0;
    this.isPlain = true;
    for (let ring = 0; ring + 1 < ringStart.length; ring++) {
      const start = ringStart.data[ring];
      const end = ringStart.data[ring + 1];
      for (let move = start, before = end - 1; move < end; before = move++) {
        const after = move + 1 < end ? move + 1 : start;
        // An edge can cancel only if both of its cells come twice, or if the ring turns back at one.
        const turnsBack = xy[2 * before] === xy[2 * after] && xy[2 * before + 1] === xy[2 * after + 1];
        const known = cells.count;
        const cell = turnsBack || repeats.mayRepeat(move) ? cells.number(xy[2 * move], xy[2 * move + 1]) : ALONE;
        if (turnsBack || (cell !== ALONE && cell < known)) this.isPlain = false;
        cellOf.push(cell);
        if (cell === known) visits.push(0);
        if (cell !== ALONE) visits.data[cell]++;
      }
    }
  }

  private balanceEdges(): void {
    const { edges, edgeOf, balances, isDrawnCell, ringStart } = this;
    const cellOf = this.cellOf.data;
    edges.clear(this.cells.count);
    edgeOf.length = balances.length = isDrawnCell.length = 0;
    for (let cell = 0; cell < this.cells.count; cell++) isDrawnCell.push(0);
    for (let ring = 0; ring + 1 < ringStart.length; ring++) {
      for (let move = ringStart.data[ring], end = ringStart.data[ring + 1]; move < end; move++) {
        const from = cellOf[move];
        const to = cellOf[move + 1 < end ? move + 1 : ringStart.data[ring]];
        const edge = from === ALONE || to === ALONE ? ALONE : edges.number(Math.min(from, to), Math.max(from, to));
        edgeOf.push(edge);
        if (edge === balances.length) balances.push(0);
        if (edge !== ALONE) balances.data[edge] += Math.sign(to - from);
        else if (from !== to) isDrawnCell.data[Math.max(from, to)] = 1;
      }
    }
    for (let i = 0; i < 2 * edges.count; i++) if (balances.data[i >> 1] !== 0) isDrawnCell.data[edges.pairs[i]] = 1;
  }
}
