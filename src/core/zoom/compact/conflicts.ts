import { CELL_RADIUS } from '../../base/cells.ts';
import { FloatList, type IntList } from '../../base/lists.ts';
import { isBetween, squaredDistance, windingStep } from '../../base/predicates.ts';
import type { Chain } from './chain.ts';
import type { Neighbours } from './neighbours.ts';
import type { Stretches } from './stretches.ts';

/**
 * Finds the segments of a new path that would change the topology, whatever the other stretches become.
 *
 *          ○───○             A segment may not sweep over the cell of another route's vertex or of a point, as in de Berg,
 *      ○──╱──×──╲──○         van Kreveld and Schirra. The others' new vertices need no test: they keep out of the sway of
 *        ·───────·           this stretch, which holds all that it sweeps.
 */
export class Conflicts {
  private readonly chain: Chain;
  private readonly stretch: Stretches;
  private readonly neighbours: Neighbours;
  /** The outline of what one segment sweeps. */
  private readonly swept = new FloatList();

  constructor(chain: Chain, stretch: Stretches, neighbours: Neighbours) {
    this.chain = chain;
    this.stretch = stretch;
    this.neighbours = neighbours;
  }

  /** Lists the segments to blame, each by the place of its start in the path. */
  find(path: IntList, blamed: IntList): void {
    const { data, length } = path;
    blamed.length = 0;
    if (!this.neighbours.isOnSheet) return;
    for (let n = 0; n + 1 < length; n++) if (this.sweepsCell(data[n], data[n + 1])) blamed.push(n);
    if (blamed.length === 0) this.findContacts(path, blamed);
    if (blamed.length === 0 && this.losesFace(path)) blamed.push((length - 1) >> 1);
  }

  private sweepsCell(from: number, to: number): boolean {
    const { segments, start, sway } = this.neighbours;
    const xy = this.chain.places.data;
    const [ax, ay, bx, by] = [xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1]];
    const end = start.data[Math.min(this.chain.edgeAt(to) + 1, this.stretch.edges)];
    this.swept.length = 0;
    for (let i = start.data[this.chain.edgeAt(from)] + 4; i < end; i += i & 2 ? 6 : 2) {
      const [x, y] = [segments.data[i], segments.data[i + 1]];
      if ((x === ax && y === ay) || (x === bx && y === by)) continue;
      const squared = squaredDistance(ax, ay, bx, by, x, y);
      if (squared === 0 || (squared <= sway * sway && this.encloses(from, to, x, y))) return true;
    }
    return false;
  }

  private encloses(from: number, to: number, x: number, y: number): boolean {
    if (this.swept.length === 0) this.outline(from, to);
    const { data: xy, length } = this.swept;
    let winding = 0;
    for (let i = 0, before = length - 2; i < length; before = i, i += 2) {
      winding += windingStep(xy[before], xy[before + 1], xy[i], xy[i + 1], x, y);
    }
    return winding !== 0;
  }

  /** From one candidate to the nearest point of its edge, along the fallback, and to the other. */
  private outline(from: number, to: number): void {
    const { fallback } = this.chain;
    this.addPlace(from);
    this.addFoot(from);
    for (let n = this.chain.edgeAt(from) + 1; n <= this.chain.edgeAt(to); n++) this.addPlace(fallback.data[n]);
    this.addFoot(to);
    this.addPlace(to);
  }

  private addPlace(candidate: number): void {
    const xy = this.chain.places.data;
    this.swept.pushPair(xy[2 * candidate], xy[2 * candidate + 1]);
  }

  private addFoot(candidate: number): void {
    const xy = this.chain.places.data;
    const a = this.chain.fallback.data[this.chain.edgeAt(candidate)];
    if (a === candidate) return;
    const b = this.chain.fallback.data[this.chain.edgeAt(candidate) + 1];
    const [dx, dy] = [xy[2 * b] - xy[2 * a], xy[2 * b + 1] - xy[2 * a + 1]];
    const along = (xy[2 * candidate] - xy[2 * a]) * dx + (xy[2 * candidate + 1] - xy[2 * a + 1]) * dy;
    const share = Math.max(0, Math.min(1, along / (dx * dx + dy * dy)));
    this.swept.pushPair(xy[2 * a] + share * dx, xy[2 * a + 1] + share * dy);
  }

  /** Segments of the path that meet anywhere but at the vertex between them. */
  private findContacts({ data: path, length }: IntList, blamed: IntList): void {
    const xy = this.chain.places.data;
    const isClosed = this.isClosed();
    for (let n = 0; n + 2 < length; n++) {
      const [a, b] = [2 * path[n], 2 * path[n + 1]];
      for (let other = n + 1; other + 1 < length; other++) {
        const [c, d] = [2 * path[other], 2 * path[other + 1]];
        const meet =
          other === n + 1
            ? foldsBack(xy, a, b, d)
            : isClosed && n === 0 && other + 2 === length
              ? foldsBack(xy, c, a, b)
              : segmentsMeet(xy, a, b, c, d);
        if (meet) blamed.pushPair(n, other);
      }
    }
  }

  /** Whether a ring would turn over, or two ways between the same anchors could become one. */
  private losesFace(path: IntList): boolean {
    const { chain, neighbours, stretch } = this;
    const xy = chain.places.data;
    if (this.isClosed()) return doubleAreaOf(xy, path) * doubleAreaOf(xy, chain.fallback) <= 0;
    if (path.length > 2) return false;
    const [x, y] = [xy[2 * path.data[1]], xy[2 * path.data[1] + 1]];
    if (!stretch.isInPanel(stretch.cells.data[0] + x / 2, stretch.cells.data[1] + y / 2)) return true;
    // Of two ways that could both be straight, one is on each side. That on the left may be, if nothing is there already.
    const isLeft = doubleAreaOf(xy, chain.fallback) * (x || y) < 0;
    for (let edge = 0; edge < stretch.edges; edge++) {
      if (!neighbours.isClear(edge, x / 2, y / 2, isLeft ? CELL_RADIUS + 0.01 : neighbours.sway)) return true;
    }
    return false;
  }

  private isClosed(): boolean {
    const { data, length } = this.chain.places;
    return data[length - 2] === 0 && data[length - 1] === 0;
  }
}

// Places are small whole numbers, so all of this is exact. A vertex is given by where its x is.

function turn(xy: Int32Array, a: number, b: number, c: number): number {
  return Math.sign((xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[b + 1] - xy[a + 1]) * (xy[c] - xy[a]));
}

function foldsBack(xy: Int32Array, a: number, b: number, c: number): boolean {
  return turn(xy, a, b, c) === 0 && !isBetween(xy[a], xy[a + 1], xy[c], xy[c + 1], xy[b], xy[b + 1]);
}

function segmentsMeet(xy: Int32Array, a: number, b: number, c: number, d: number): boolean {
  for (let axis = 0; axis < 2; axis++) {
    if (Math.max(xy[a + axis], xy[b + axis]) < Math.min(xy[c + axis], xy[d + axis])) return false;
    if (Math.min(xy[a + axis], xy[b + axis]) > Math.max(xy[c + axis], xy[d + axis])) return false;
  }
  return turn(xy, a, b, c) * turn(xy, a, b, d) <= 0 && turn(xy, c, d, a) * turn(xy, c, d, b) <= 0;
}

/** Of a path from the origin, closed by its chord. */
function doubleAreaOf(xy: Int32Array, { data: path, length }: IntList): number {
  let sum = 0;
  for (let n = 1; n < length; n++)
    sum += xy[2 * path[n - 1]] * xy[2 * path[n] + 1] - xy[2 * path[n]] * xy[2 * path[n - 1] + 1];
  return sum;
}
