import type { Arcs } from '../arcs/arcs.ts';
import { WORLD, yToLatitude } from '../project/mercator.ts';
import type { Insertions } from './insert.ts';

/** How near, in lattice units, a vertex must be to count as on an edge. It covers the rounding of all three. */
export const TOUCH_DISTANCE = 4;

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
  private readonly verticesByEdge = new Map<number, Set<number>>();

  constructor({ xy, arcStart }: Arcs) {
    this.xy = xy;
    this.startsArc = new Uint8Array(xy.length / 2 + 1);
    for (const start of arcStart) this.startsArc[start] = 1;
  }

  test(edge: number, vertex: number): void {
    const { xy } = this;
    const dx = xy[2 * edge + 2] - xy[2 * edge];
    const dy = xy[2 * edge + 3] - xy[2 * edge + 1];
    const x = xy[2 * vertex] - xy[2 * edge];
    const y = xy[2 * vertex + 1] - xy[2 * edge + 1];
    if (x * dx + y * dy <= 0 || (x - dx) * dx + (y - dy) * dy >= 0) return;
    const squaredDistance = (dx * y - dy * x) ** 2 / (dx * dx + dy * dy);
    const bend = (dy * dy * Math.PI) / 4 / WORLD;
    if (squaredDistance > (TOUCH_DISTANCE + bend) ** 2) return;
    if (squaredDistance > TOUCH_DISTANCE ** 2 && !this.runsAlong(edge, vertex)) return;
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
      insertions.set(edge, places.flat());
    }
    return insertions;
  }

  private runsAlong(edge: number, vertex: number): boolean {
    const isInLine = (v: number): boolean => isInLineInDegrees(this.xy, edge, v);
    const { startsArc } = this;
    return (
      isInLine(vertex) &&
      ((!startsArc[vertex] && isInLine(vertex - 1)) || (!startsArc[vertex + 1] && isInLine(vertex + 1)))
    );
  }
}

function isInLineInDegrees(xy: Float64Array, edge: number, vertex: number): boolean {
  const northing = (v: number): number => (yToLatitude(xy[2 * v + 1]) / 360) * WORLD;
  const dx = xy[2 * edge + 2] - xy[2 * edge];
  const dy = northing(edge + 1) - northing(edge);
  const across = dx * (northing(vertex) - northing(edge)) - dy * (xy[2 * vertex] - xy[2 * edge]);
  return across * across <= TOUCH_DISTANCE * TOUCH_DISTANCE * (dx * dx + dy * dy);
}
