import { douglasPeucker } from './douglas-peucker.ts';
import type { Method } from './method.ts';
import { Wedge } from './wedge.ts';

export type SleeveName = 'sleeve' | 'sleeve-wide' | 'sleeve-centred';

/**
 * How many vertices a sleeve may take past its best end: so many, and so many more for each one up to that end. The
 * next sleeve takes them again, so this is what keeps the cost linear. Only the wide sleeve needs many.
 */
const SHORT_PATIENCE = { free: 16, perVertex: 1 };
const LONG_PATIENCE = { free: 256, perVertex: 8 };

/**
 * One of Zhao and Saalfeld's sleeves: a strip that pivots on its start to hold as many vertices as it can.
 *
 *        ┌───────────○───────┐      `sleeve` is half as wide as the tolerance allows, so any vertex in it can end
 *  start •─ ─ ○ ─ ─ ─ ─ ─ ─ ─│      the segment. `sleeve-wide` ends at the last vertex that the centre line can be
 *        └────────────────○──┘      turned to. `sleeve-centred` moves the last vertex onto the centre line.
 *
 * The paper measures to the centre line, so a chain that turns back would lose its tip. Here a segment ends only at a
 * vertex that is the farthest so far, which makes the distance to the line the distance to the segment.
 */
export class Sleeve {
  /** How many vertices it has taken, and how many up to the best end. The first one taken is always an end. */
  taken = 0;
  takenToEnd = 0;
  private readonly name: SleeveName;
  private readonly tolerance: number;
  private readonly wedge = new Wedge();
  private readonly wedgeAtEnd = new Wedge();
  private startX = 0;
  private startY = 0;
  private squaredFarthest = 0;

  constructor(name: SleeveName, tolerance: number) {
    this.name = name;
    this.tolerance = tolerance;
  }

  begin(x: number, y: number): void {
    this.startX = x;
    this.startY = y;
    this.taken = this.takenToEnd = this.squaredFarthest = 0;
    this.wedge.reset();
  }

  /** Takes the next vertex, and returns whether the sleeve can go on. The chain's last vertex may not be moved. */
  take(x: number, y: number, isLast: boolean): boolean {
    const { name, tolerance, wedge } = this;
    const dx = x - this.startX;
    const dy = y - this.startY;
    const squared = dx * dx + dy * dy;
    const overshoots = this.squaredFarthest > Math.max(squared, tolerance * tolerance);
    const isAimable = wedge.contains(dx, dy);
    wedge.narrow(dx, dy, name === 'sleeve' ? tolerance / 2 : tolerance);
    this.squaredFarthest = Math.max(this.squaredFarthest, squared);
    this.taken++;
    if (wedge.isEmpty) return false;

    const canMove = name === 'sleeve-centred' && !isLast;
    if (!overshoots && (name === 'sleeve' || canMove || isAimable)) {
      this.takenToEnd = this.taken;
      if (canMove) this.wedgeAtEnd.copy(wedge);
      else this.wedgeAtEnd.reset();
    }
    const { free, perVertex } = name === 'sleeve-wide' ? LONG_PATIENCE : SHORT_PATIENCE;
    return !isLast && this.taken - this.takenToEnd < free + perVertex * this.takenToEnd;
  }

  /** Where the best end is drawn, given where it is. */
  placeEnd(x: number, y: number): [number, number] {
    if (this.takenToEnd === 1 || this.wedgeAtEnd.isWhole) return [x, y];
    const [dx, dy] = this.wedgeAtEnd.ontoCentreLine(x - this.startX, y - this.startY);
    return [this.startX + dx, this.startY + dy];
  }
}

/** Covers a chain with sleeves, in O(n). A stretch whose shortcut is refused is left to Douglas-Peucker. */
export function sleeveMethod(name: SleeveName): Method {
  return (xy, first, last, tolerance, allows, kept, placed) => {
    const sleeve = new Sleeve(name === 'sleeve-centred' && !placed ? 'sleeve-wide' : name, tolerance.chord);
    const moves = name === 'sleeve-centred' ? placed : undefined;
    let x = xy[2 * first];
    let y = xy[2 * first + 1];
    for (let from = first, to: number; from < last; from = to) {
      sleeve.begin(x, y);
      for (let i = from + 1; sleeve.take(xy[2 * i], xy[2 * i + 1], i === last); ) i++;
      to = from + sleeve.takenToEnd;
      const keptBefore = kept.length;
      if (to === from + 1 || allows(from, to)) {
        kept.push(to);
        [x, y] = sleeve.placeEnd(xy[2 * to], xy[2 * to + 1]);
      } else {
        // From a moved start, only the very next vertex is sure to be within the tolerance.
        const isMoved = x !== xy[2 * from] || y !== xy[2 * from + 1];
        if (isMoved) kept.push(from + 1);
        douglasPeucker(xy, isMoved ? from + 1 : from, to, tolerance, allows, kept);
        x = xy[2 * to];
        y = xy[2 * to + 1];
      }
      for (let n = keptBefore; moves && n < kept.length && kept.data[n] < last; n++) {
        const vertex = kept.data[n];
        moves[2 * vertex] = vertex === to ? x : xy[2 * vertex];
        moves[2 * vertex + 1] = vertex === to ? y : xy[2 * vertex + 1];
      }
    }
  };
}
