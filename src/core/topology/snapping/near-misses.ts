import { squaredDistance } from '../../base/predicates.ts';
import { metresPerUnit } from '../../source/mercator.ts';
import { arcAt, arcCount } from '../arcs/arcs.ts';
import { SHARED_SHEET } from '../arcs/sheets.ts';
import { NOBODY, Sides } from '../sides.ts';
import type { Topology } from '../topology.ts';

/** Gaps wider than this, or than this share of the edge beside them, may well be meant. */
const WIDEST_GAP_METRES = 2;
const WIDEST_GAP_SHARE = 1 / 20;
/** Larger data is sampled. */
const MOST_EDGES = 50_000;

export interface NearMisses {
  /** How many edges, estimated where the data is large. */
  edges: number;
  widestMetres: number;
  /** Where the widest is, on the lattice. */
  x: number;
  y: number;
}

export function joinNearMisses(parts: NearMisses[]): NearMisses | undefined {
  const [widest] = parts.toSorted((a, b) => b.widestMetres - a.widestMetres);
  return widest && { ...widest, edges: parts.reduce((sum, { edges }) => sum + edges, 0) };
}

/**
 * Finds the edges that have a polygon on one side only, and such a vertex of another one very near the other side.
 * An arc that is shared with a foreign path has its other side there.
 */
export function findNearMisses(topology: Topology): NearMisses | undefined {
  const { arcs, index, featureLayer } = topology;
  const { xy, arcStart, isShared } = arcs;
  const sides = new Sides(topology, () => true);
  /** By arc: the one polygon along it. */
  const lonePolygon = new Int32Array(arcCount(arcs)).fill(NOBODY);
  let loneVertices = 0;
  for (let arc = 0; arc < arcs.sheetStart[SHARED_SHEET + 1]; arc++) {
    if (isShared?.[arc] || (sides.along(arc) === NOBODY) === (sides.along(~arc) === NOBODY)) continue;
    lonePolygon[arc] = Math.max(sides.along(arc), sides.along(~arc));
    loneVertices += arcStart[arc + 1] - arcStart[arc];
  }

  const stride = Math.ceil(loneVertices / MOST_EDGES);
  const misses = { edges: 0, widestMetres: 0, x: 0, y: 0 };
  for (let arc = 0, skipped = 0; arc < arcCount(arcs); arc++) {
    const polygon = lonePolygon[arc];
    if (polygon === NOBODY) continue;
    const last = arcStart[arc + 1] - 1;
    let edge = arcStart[arc] + skipped;
    for (; edge < last; edge += stride) {
      const ax = xy[2 * edge];
      const ay = xy[2 * edge + 1];
      const bx = xy[2 * edge + 2];
      const by = xy[2 * edge + 3];
      const length = Math.sqrt((bx - ax) * (bx - ax) + (by - ay) * (by - ay));
      const reach = Math.min(WIDEST_GAP_METRES / metresPerUnit(ay), WIDEST_GAP_SHARE * length);
      const near = index.shared.vertices.near(ax, ay, bx, by, reach);
      let gap = Infinity;
      for (let n = near.length - 1; n >= 0; n--) {
        const vertex = near.data[n];
        if (vertex >= arcStart[arc] && vertex <= last) continue;
        const other = lonePolygon[arcAt(arcStart, vertex)];
        if (other === NOBODY || other === polygon || featureLayer[other] !== featureLayer[polygon]) continue;
        gap = Math.min(gap, Math.sqrt(squaredDistance(ax, ay, bx, by, xy[2 * vertex], xy[2 * vertex + 1])) || Infinity);
      }
      if (gap > reach) continue;
      misses.edges += stride;
      const metres = gap * metresPerUnit(ay);
      if (metres > misses.widestMetres)
        Object.assign(misses, { widestMetres: metres, x: (ax + bx) / 2, y: (ay + by) / 2 });
    }
    skipped = edge - last;
  }
  return misses.edges > 0 ? misses : undefined;
}
