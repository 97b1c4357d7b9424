import { IntList } from '../../base/lists.ts';
import { isSamePlace } from '../../base/predicates.ts';
import { type Arcs, arcAt, vertexGridOf } from '../../topology/arcs/arcs.ts';
import { findingsOf } from '../../topology/arcs/findings.ts';
import { edgeLengthQuantile } from '../../topology/arcs/measures.ts';
import { ChordBox, SLACK } from './chord-box.ts';

// With more of either, scanning them all costs more than a search of the grid.
const MOST_EDGES = 96;
const MOST_NEIGHBOURS = 48;
/** Of a typical edge. */
const MARGIN_SHARE = 1 / 2;
/** Listing stops once the grid has found more vertices than this for each arc, as it does round the hub of a fan. */
const MOST_FOUND = 256;

const UNKNOWN = 0;
const UNLISTED = -1;

const byArcs = new WeakMap<Arcs, Neighbourhoods>();

/** Made once for the arcs, since it serves every zoom. */
export function neighbourhoodsOf(arcs: Arcs): Neighbourhoods {
  const neighbourhoods = byArcs.get(arcs) ?? new Neighbourhoods(arcs);
  byArcs.set(arcs, neighbourhoods);
  return neighbourhoods;
}

/**
 * The vertices of other arcs that are near each short arc, listed when first asked for. No segment that a zoom makes of
 * the arc leaves its box. So all that is near one is in the list or on the arc itself, and the grid is searched only once.
 *
 *           ○   ┌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌┐
 *            ╲  ┆      ○───○          ┆     ×  a neighbour
 *             ╲ ┆     ╱     ╲     ×───┆─○
 *              ╲┆×───•       ○───•    ┆
 *               └╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌╌┘ box and margin
 */
export class Neighbourhoods {
  /** How far from an arc its neighbours are known. */
  readonly margin: number;
  /** The result of `findRound`. */
  readonly found = new IntList(MOST_EDGES + MOST_NEIGHBOURS + 2);
  private readonly arcs: Arcs;
  private readonly box: ChordBox;
  /** By arc: where in `lists` its neighbours start. Their count stands before them. */
  private readonly listStart: Int32Array;
  /** Shared by all threads. The first number is how much room they have taken after it. */
  private readonly lists: Int32Array;
  /** The arc that was last asked about, its vertices, and where its list starts. */
  private arc = 0;
  private first = 0;
  private last = -1;
  private start = UNLISTED;
  private credit = 1024 * MOST_FOUND;

  constructor(arcs: Arcs) {
    this.arcs = arcs;
    this.margin = MARGIN_SHARE * edgeLengthQuantile(arcs, 1 / 2);
    this.box = new ChordBox(arcs.xy);
    this.listStart = findingsOf(arcs).neighbourStart;
    this.lists = findingsOf(arcs).neighbours;
  }

  /**
   * Fills `found` with the vertices within `distance` of a chain's convex hull, and some more. It leaves out the chain's
   * own, and those of other arcs that are at this arc's ends. Returns false if only the grid can tell.
   */
  findRound(from: number, to: number, distance: number): boolean {
    if (distance > this.margin) return false;
    if (from < this.first || from > this.last) this.enter(from);
    const { found, lists, start } = this;
    if (start === UNLISTED) return false;
    const { xy } = this.arcs;
    const centreX = (xy[2 * from] + xy[2 * to]) / 2;
    const centreY = (xy[2 * from + 1] + xy[2 * to + 1]) / 2;
    let farthest = 0;
    for (let v = from; v < to; v++) {
      const squared = squaredDistanceTo(xy, v, centreX, centreY);
      if (squared > farthest) farthest = squared;
    }
    const radius = Math.sqrt(farthest) + distance + SLACK;

    found.length = 0;
    for (let v = this.first; v < from; v++) {
      if (squaredDistanceTo(xy, v, centreX, centreY) <= radius * radius) found.data[found.length++] = v;
    }
    for (let v = to + 1, { last } = this; v <= last; v++) {
      if (squaredDistanceTo(xy, v, centreX, centreY) <= radius * radius) found.data[found.length++] = v;
    }
    for (let n = start, end = n + lists[n - 1]; n < end; n++) {
      if (squaredDistanceTo(xy, lists[n], centreX, centreY) <= radius * radius) found.data[found.length++] = lists[n];
    }
    return true;
  }

  /** Turns to the arc of a vertex, which is mostly the next. */
  private enter(vertex: number): void {
    const { arcStart } = this.arcs;
    this.arc = arcAt(arcStart, vertex, this.arc);
    this.first = arcStart[this.arc];
    this.last = arcStart[this.arc + 1] - 1;
    this.start = Atomics.load(this.listStart, this.arc);
    if (this.start !== UNKNOWN) return;
    this.start = this.findNeighbours() ? this.store() : UNLISTED;
    Atomics.store(this.listStart, this.arc, this.start);
  }

  /** Fills `found` with those of the current arc. Returns false if it is not worth a list. */
  private findNeighbours(): boolean {
    const { box, found, margin, first, last } = this;
    if (last - first > MOST_EDGES || this.credit < 0) return false;
    const { xy } = this.arcs;
    box.measure(first, last);
    const { data: near, length } = box.search(vertexGridOf(this.arcs), margin);
    this.credit = Math.min(this.credit + MOST_FOUND - length, 1 << 24);
    found.length = 0;
    for (let n = 0; n < length && found.length <= MOST_NEIGHBOURS; n++) {
      const vertex = near[n];
      if ((vertex >= first && vertex <= last) || isSamePlace(xy, vertex, first) || isSamePlace(xy, vertex, last))
        continue;
      if (box.distanceTo(vertex) <= margin) found.data[found.length++] = vertex;
    }
    return found.length <= MOST_NEIGHBOURS;
  }

  /** Adds `found` to the lists if there is room, and returns where it starts. */
  private store(): number {
    const { lists, found } = this;
    if (lists[0] >= lists.length) return UNLISTED;
    const start = Atomics.add(lists, 0, found.length + 1) + 2;
    if (start + found.length > lists.length) return UNLISTED;
    lists[start - 1] = found.length;
    for (let n = 0; n < found.length; n++) lists[start + n] = found.data[n];
    return start;
  }
}

function squaredDistanceTo(xy: Float64Array, vertex: number, x: number, y: number): number {
  const dx = xy[2 * vertex] - x;
  const dy = xy[2 * vertex + 1] - y;
  return dx * dx + dy * dy;
}
