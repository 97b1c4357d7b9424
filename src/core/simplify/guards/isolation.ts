import { BLOCK_BITS, BLOCK_EDGES, type BlockBoxes } from '../../base/block-boxes.ts';
import type { PointGrid } from '../../base/point-grid.ts';
import { type Arcs, vertexGridOf } from '../../topology/arcs/arcs.ts';
import { findingsOf } from '../../topology/arcs/findings.ts';
import { edgeLengthQuantile } from '../../topology/arcs/measures.ts';
import { ChordBox, SLACK } from './chord-box.ts';

/** A block's window has so many more vertices at either end. */
const MARGIN = 8;
const WINDOW_VERTICES = BLOCK_EDGES + 2 * MARGIN + 1;
/** Looking farther than this share of a block's length would find little but the vertices just past its window. */
const REACH_SHARE = 1 / 3;
/** A block of more than so many typical edges may have any amount of detail beside it, and is not measured. */
const LONGEST_RUN = 256;
/** A share is stored in so many parts. */
const GAP_UNITS = 255;

const UNKNOWN = 0;
const NOT_ISOLATED = -1;

const isolations = new WeakMap<Arcs, Isolation>();

/** Made once for the arcs, since it serves every zoom. */
export function isolationOf(arcs: Arcs, blockBoxes: BlockBoxes): Isolation {
  const isolation = isolations.get(arcs) ?? new Isolation(arcs, blockBoxes);
  isolations.set(arcs, isolation);
  return isolation;
}

/** The first vertex in the window of a chain that starts at `from`. */
export function windowStart(from: number): number {
  return Math.max(0, ((from >> BLOCK_BITS) << BLOCK_BITS) - MARGIN);
}

/** The last vertex in the window of a chain that ends at `to`. */
export function windowEnd(to: number, xy: Float64Array): number {
  return Math.min((xy.length >> 1) - 1, ((((to - 1) >> BLOCK_BITS) + 1) << BLOCK_BITS) + MARGIN);
}

/**
 * How far each block of 16 edges of a long arc is, at least, from every vertex outside its window. At deep zooms that is
 * mostly farther than anything is sought. The window then stands in for a search of the grid, at a fraction of its cost.
 *
 *              ○──○──○──○──○──○──○  another arc
 *                     ↕
 *     ──○──[○──○──•──•──•──•──○──○]──○──
 *            margin    block    margin
 */
export class Isolation {
  private readonly typicalEdge: number;
  private readonly grid: PointGrid;
  private readonly xy: Float64Array;
  private readonly blockBoxes: Float64Array;
  private readonly box: ChordBox;
  /** By block, measured when first asked for. */
  private readonly distances: Float32Array;
  /** By block: the least that an edge of its window advances along it. */
  private readonly gaps: Float32Array;
  /** By edge of a block that has no such gap: how far it is from the rest of the window, as a share of the block's distance. */
  private readonly edgeGaps: Uint8Array;
  /** By vertex of the window that is measured: its place along the block, and the least of those from it on. */
  private readonly places = new Float64Array(WINDOW_VERTICES);
  private readonly earliest = new Float64Array(WINDOW_VERTICES + 1);

  constructor(arcs: Arcs, { levels }: BlockBoxes) {
    this.typicalEdge = edgeLengthQuantile(arcs, 1 / 2);
    this.grid = vertexGridOf(arcs);
    this.xy = arcs.xy;
    this.blockBoxes = levels[0] ?? new Float64Array(0);
    this.box = new ChordBox(arcs.xy);
    const { isolations, edgeGaps } = findingsOf(arcs);
    this.edgeGaps = edgeGaps;
    this.distances = isolations.subarray(0, isolations.length / 2);
    this.gaps = isolations.subarray(isolations.length / 2);
  }

  /** Whether all vertices within `distance` of the chain are known to be in its window. */
  exceeds(from: number, to: number, distance: number): boolean {
    const { distances } = this;
    for (let block = from >> BLOCK_BITS; block << BLOCK_BITS < to; block++) {
      if (distances[block] === UNKNOWN) distances[block] = this.measure(block);
      if (distances[block] <= distance) return false;
    }
    return true;
  }

  /**
   * For a chain that `exceeds` some distance: how far it and its chord are, at least, from the rest of its window. That
   * is known where the arc never turns back, and the chain is short.
   */
  gapOf(from: number, to: number): number {
    const firstRun = from >> BLOCK_BITS;
    const lastRun = (to - 1) >> BLOCK_BITS;
    if (firstRun === lastRun) return this.gaps[firstRun];
    const joint = lastRun << BLOCK_BITS;
    return from >= joint - MARGIN && to <= joint + MARGIN ? Math.min(this.gaps[firstRun], this.gaps[lastRun]) : 0;
  }

  /**
   * How far a chain and its chord are known to be, at least, from all other vertices, without measuring anything. That is
   * 0 unless the chain is in one block.
   */
  knownClearanceOf(from: number, to: number): number {
    const block = from >> BLOCK_BITS;
    const isolation = this.distances[block];
    if (isolation <= 0 || (to - 1) >> BLOCK_BITS !== block) return 0;
    const gap = this.gaps[block];
    if (gap > 0) return Math.min(isolation, gap);
    // All before the first edge is behind the whole chain, and all after the last is ahead of it.
    return (Math.min(this.edgeGaps[from], this.edgeGaps[to - 1]) * isolation) / GAP_UNITS;
  }

  private measure(block: number): number {
    const { box, grid, blockBoxes } = this;
    // A block of a short arc, or of two arcs, has a box that holds everything.
    if (4 * block >= blockBoxes.length || blockBoxes[4 * block] === -Infinity) return NOT_ISOLATED;
    const from = block << BLOCK_BITS;
    const to = (block + 1) << BLOCK_BITS;
    box.measure(from, to);
    if (box.size() > LONGEST_RUN * this.typicalEdge) return NOT_ISOLATED;
    let least = REACH_SHARE * box.size();
    const found = box.search(grid, least);
    const first = windowStart(from);
    const last = windowEnd(to, this.xy);
    for (let n = 0; n < found.length; n++) {
      const vertex = found.data[n];
      if (vertex < first || vertex > last) least = Math.min(least, box.distanceTo(vertex));
    }
    if (least <= 1) return NOT_ISOLATED;
    box.placeAlong(first, last, this.places);
    const gap = leastAdvance(this.places, last - first) - SLACK;
    // Both less what storing them may round up.
    if (gap > 0) this.gaps[block] = 0.999 * gap;
    else this.measureEdges(from, first, last, GAP_UNITS / least);
    return 0.999 * least;
  }

  /** Where an arc turns back, most edges still come after all earlier vertices and before all later ones. */
  private measureEdges(from: number, first: number, last: number, scale: number): void {
    const { places, earliest, edgeGaps } = this;
    earliest[last - first + 1] = Infinity;
    for (let n = last - first; n >= 0; n--) earliest[n] = Math.min(places[n], earliest[n + 1]);
    let latest = -Infinity;
    for (let n = 0; n < from - first; n++) latest = Math.max(latest, places[n]);
    for (let n = from - first; n < from - first + BLOCK_EDGES; n++) {
      const behind = Math.min(places[n], places[n + 1]) - latest;
      const ahead = earliest[n + 2] - Math.max(places[n], places[n + 1]);
      edgeGaps[first + n] = Math.max(0, Math.min(GAP_UNITS, scale * (Math.min(behind, ahead) - SLACK)));
      latest = Math.max(latest, places[n]);
    }
  }
}

function leastAdvance(places: Float64Array, edges: number): number {
  let least = Infinity;
  for (let n = 0; n < edges; n++) if (places[n + 1] - places[n] < least) least = places[n + 1] - places[n];
  return least;
}
