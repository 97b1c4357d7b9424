import type { PointGrid } from '../base/point-grid.ts';
import { squaredDistance } from '../base/predicates.ts';
import { type Neighbourhoods, neighbourhoodsOf } from '../simplify/guards/neighbourhoods.ts';
import { type Arcs, vertexGridOf } from '../topology/arcs/arcs.ts';
import { findingsOf } from '../topology/arcs/findings.ts';

/** Looking farther than this share of an edge's length would find little but its own neighbours. */
const REACH_SHARE = 1 / 2;

/** Measuring stops once it has found more vertices than this for each edge, as it does round the hub of a fan. */
const MOST_FOUND = 64;

const UNKNOWN = 0;
const SQUARED_DISTANCES = Float64Array.from({ length: 256 }, (_, code) => (code < 2 ? 0 : 2 ** (code - 2)));

/**
 * How far each edge is, at least, from every vertex but its own two. Most edges are so far from all others that no
 * deep zoom needs to look round them, so this is measured once, when first asked for, and kept as a power of two.
 */
export class Clearance {
  private readonly xy: Float64Array;
  private readonly grid: PointGrid;
  private readonly neighbourhoods: Neighbourhoods;
  private readonly codes: Uint8Array;
  private credit = 1024 * MOST_FOUND;

  constructor(arcs: Arcs) {
    this.xy = arcs.xy;
    this.grid = vertexGridOf(arcs);
    this.codes = findingsOf(arcs).clearances;
    this.neighbourhoods = neighbourhoodsOf(arcs);
  }

  /** Whether each edge of the chain is known to be farther than `distance` from all other vertices. */
  exceeds(from: number, to: number, distance: number): boolean {
    for (let edge = from; edge < to; edge++) {
      if (this.codes[edge] === UNKNOWN && this.credit >= 0) this.codes[edge] = this.measure(edge);
      if (!this.isKnownToExceed(edge, distance)) return false;
    }
    return true;
  }

  /** The same for one edge, without measuring it. */
  isKnownToExceed(edge: number, distance: number): boolean {
    return SQUARED_DISTANCES[this.codes[edge]] > distance * distance;
  }

  private measure(edge: number): number {
    const { xy, grid, neighbourhoods } = this;
    const ax = xy[2 * edge];
    const ay = xy[2 * edge + 1];
    const bx = xy[2 * edge + 2];
    const by = xy[2 * edge + 3];
    // The margin keeps a long edge from looking at all the detail beside it.
    const reach = Math.min(neighbourhoods.margin, REACH_SHARE * Math.max(Math.abs(bx - ax), Math.abs(by - ay)));
    let least = reach * reach;
    const isListed = neighbourhoods.findRound(edge, edge + 1, reach);
    if (!isListed) grid.near(ax, ay, bx, by, reach);
    const { data: found, length } = isListed ? neighbourhoods.found : grid.found;
    this.credit = Math.min(this.credit + MOST_FOUND - length, 1 << 24);
    for (let n = 0; n < length; n++) {
      const x = xy[2 * found[n]];
      const y = xy[2 * found[n] + 1];
      if ((x !== ax || y !== ay) && (x !== bx || y !== by))
        least = Math.min(least, squaredDistance(ax, ay, bx, by, x, y));
    }
    return least < 2 ? 1 : 2 + exponentOf(least * 0.999);
  }
}

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** The whole part of the logarithm to base 2, at a tenth of its cost. */
function exponentOf(positive: number): number {
  float[0] = positive;
  return (floatBits[0] >> 23) - 127;
}
