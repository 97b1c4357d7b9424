import { type Arcs, arcAt, arcCount, vertexGridOf } from '../arcs/arcs.ts';
import { edgeLengthQuantile } from '../arcs/measures.ts';
import { IntList } from '../geometry/lists.ts';
import { isSamePlace } from '../geometry/predicates.ts';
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
  private readonly lists = new IntList();
  private arc = 0;
  private credit = 1024 * MOST_FOUND;

  constructor(arcs: Arcs) {
    this.arcs = arcs;
    this.margin = MARGIN_SHARE * edgeLengthQuantile(arcs, 1 / 2);
    this.box = new ChordBox(arcs.xy);
    this.listStart = new Int32Array(arcCount(arcs));
  }

  /**
   * Fills `found` with the vertices within `distance` of a chain's convex hull, and some more. It leaves out the chain's
   * own, and those of other arcs that are at this arc's ends. Returns false if only the grid can tell.
   */
  findRound(from: number, to: number, distance: number): boolean {
    const listStart = distance <= this.margin ? this.enter(from) : UNLISTED;
    if (listStart === UNLISTED) return false;
    const { xy, arcStart } = this.arcs;
    const centreX = (xy[2 * from] + xy[2 * to]) / 2;
    const centreY = (xy[2 * from + 1] + xy[2 * to + 1]) / 2;
    let farthest = 0;
    for (let v = from; v < to; v++) {
      const squared = squaredDistanceTo(xy, v, centreX, centreY);
      if (squared > farthest) farthest = squared;
    }
    const radius = Math.sqrt(farthest) + distance + SLACK;

    const { found } = this;
    const lists = this.lists.data;
    found.length = 0;
    for (let v = arcStart[this.arc]; v < from; v++) {
      if (squaredDistanceTo(xy, v, centreX, centreY) <= radius * radius) found.data[found.length++] = v;
    }
    for (let v = to + 1, end = arcStart[this.arc + 1]; v < end; v++) {
      if (squaredDistanceTo(xy, v, centreX, centreY) <= radius * radius) found.data[found.length++] = v;
    }
    for (let n = listStart, end = n + lists[n - 1]; n < end; n++) {
      if (squaredDistanceTo(xy, lists[n], centreX, centreY) <= radius * radius) found.data[found.length++] = lists[n];
    }
    return true;
  }

  /** Turns to the arc of a vertex, which is mostly the last one or the next, and returns where its list starts. */
  private enter(vertex: number): number {
    const { arcStart } = this.arcs;
    if (vertex < arcStart[this.arc] || vertex >= arcStart[this.arc + 1]) this.arc = arcAt(arcStart, vertex, this.arc);
    const { arc, listStart } = this;
    if (listStart[arc] === UNKNOWN) listStart[arc] = this.list(arcStart[arc], arcStart[arc + 1] - 1);
    return listStart[arc];
  }

  private list(first: number, last: number): number {
    if (last - first > MOST_EDGES || this.credit < 0) return UNLISTED;
    const { box, lists, margin } = this;
    const { xy } = this.arcs;
    box.measure(first, last);
    const { data: found, length } = box.search(vertexGridOf(this.arcs), margin);
    this.credit = Math.min(this.credit + MOST_FOUND - length, 1 << 24);
    lists.push(0);
    const start = lists.length;
    for (let n = 0; n < length; n++) {
      const vertex = found[n];
      if ((vertex >= first && vertex <= last) || isSamePlace(xy, vertex, first) || isSamePlace(xy, vertex, last))
        continue;
      if (box.distanceTo(vertex) <= margin) lists.push(vertex);
    }
    lists.data[start - 1] = lists.length - start;
    if (lists.length - start <= MOST_NEIGHBOURS) return start;
    lists.length = start - 1;
    return UNLISTED;
  }
}

function squaredDistanceTo(xy: Float64Array, vertex: number, x: number, y: number): number {
  const dx = xy[2 * vertex] - x;
  const dy = xy[2 * vertex + 1] - y;
  return dx * dx + dy * dy;
}
