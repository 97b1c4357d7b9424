import { WORLD, yToLatitude } from '../../source/mercator.ts';
import type { Chains } from '../arcs/arcs.ts';
import type { Insertions } from './insert.ts';

/** How near, in lattice units, a vertex must be to count as on an edge. It covers the rounding of all three. */
export const TOUCH_DISTANCE = 4;

/** The farthest that an edge of this height, if straight in degrees, lies from one that is straight on the lattice. */
export function bendOf(height: number): number {
  return (height * height * Math.PI) / 4 / WORLD;
}

/**
 * Collects the vertices that lie on another edge.
 *
 *     a───────────────b      An edge that is straight in degrees is bent in Mercator. So v also counts if it is
 *     a──────v────────b      on a-b in degrees, provided that a border runs along a-b from it.
 *            │
 */
export class TJunctions {
  private readonly xy: Float64Array;
  private readonly startsArc: Uint8Array;
  private readonly northings: Float64Array;
  private readonly verticesByEdge = new Map<number, Set<number>>();

  constructor({ xy, arcStart }: Chains) {
    this.xy = xy;
    this.northings = new Float64Array(xy.length / 2);
    this.startsArc = new Uint8Array(xy.length / 2 + 1);
    for (let arc = 0; arc < arcStart.length; arc++) this.startsArc[arcStart[arc]] = 1;
  }

  test(edge: number, vertex: number): void {
    const { xy } = this;
    const dx = xy[2 * edge + 2] - xy[2 * edge];
    const dy = xy[2 * edge + 3] - xy[2 * edge + 1];
    const x = xy[2 * vertex] - xy[2 * edge];
    const y = xy[2 * vertex + 1] - xy[2 * edge + 1];
    if (x * dx + y * dy <= 0 || (x - dx) * dx + (y - dy) * dy >= 0) return;
    const squaredDistance = (dx * y - dy * x) ** 2 / (dx * dx + dy * dy);
    if (squaredDistance > (TOUCH_DISTANCE + bendOf(dy)) ** 2) return;
    if (squaredDistance > TOUCH_DISTANCE ** 2 && !(isBeside(x, dx) && isBeside(y, dy) && this.runsAlong(edge, vertex)))
      return;
    this.verticesByEdge.set(edge, (this.verticesByEdge.get(edge) ?? new Set<number>()).add(vertex));
  }

  insertions(): Insertions {
    const { xy } = this;
    const insertions: Insertions = new Map();
    for (const [edge, vertices] of this.verticesByEdge) {
      const dx = xy[2 * edge + 2] - xy[2 * edge];
      const dy = xy[2 * edge + 3] - xy[2 * edge + 1];
      const places = [...vertices].map((v) => [xy[2 * v], xy[2 * v + 1]]);
      places.sort(([px, py], [qx, qy]) => (px - qx) * dx + (py - qy) * dy || px - qx || py - qy);
      // Several arcs may end in one place, and no edge may be left without length.
      const distinct = places.filter(([x, y], n) => n === 0 || x !== places[n - 1][0] || y !== places[n - 1][1]);
      insertions.set(edge, distinct.flat());
    }
    return insertions;
  }

  private runsAlong(edge: number, vertex: number): boolean {
    const { startsArc } = this;
    if (!this.isInLineInDegrees(edge, vertex)) return false;
    if (!startsArc[vertex] && this.isInLineInDegrees(edge, vertex - 1)) return true;
    return !startsArc[vertex + 1] && this.isInLineInDegrees(edge, vertex + 1);
  }

  private isInLineInDegrees(edge: number, vertex: number): boolean {
    const { xy } = this;
    const dx = xy[2 * edge + 2] - xy[2 * edge];
    const dy = this.northing(edge + 1) - this.northing(edge);
    const across = dx * (this.northing(vertex) - this.northing(edge)) - dy * (xy[2 * vertex] - xy[2 * edge]);
    return across * across <= TOUCH_DISTANCE * TOUCH_DISTANCE * (dx * dx + dy * dy);
  }

  /** A vertex's latitude in the unit of x. It is kept, since in a fan each vertex is tested against every edge. */
  northing(vertex: number): number {
    this.northings[vertex] ||= (yToLatitude(this.xy[2 * vertex + 1]) / 360) * WORLD;
    return this.northings[vertex];
  }
}

/** Whether, along one axis, a vertex at `offset` from an edge's start is within touch of the edge's extent. */
function isBeside(offset: number, extent: number): boolean {
  return offset >= Math.min(0, extent) - TOUCH_DISTANCE && offset <= Math.max(0, extent) + TOUCH_DISTANCE;
}
