import { metresPerUnit } from '../../source/mercator.ts';
import { arcAt } from '../arcs/arcs.ts';
import { SHARED_SHEET } from '../arcs/sheets.ts';
import { NOBODY, Sides } from '../sides.ts';
import type { Topology } from '../topology.ts';

/** Gaps wider than this, or than this share of the edge beside them, may well be meant. */
const WIDEST_MISS_METRES = 2;
const WIDEST_MISS_SHARE = 1 / 20;
/** Gaps this many times as wide are counted too. Where they are as common, the narrow ones are no mistakes. */
export const CONTROL_FACTOR = 4;
/** Larger data is sampled. */
const MOST_EDGES = 10_000;

/** Gaps are counted by the least of these widths that they are within. */
const WIDTHS_METRES = [1000, 100, 10, 1].flatMap((parts) => [1, 1.5, 2, 3, 5, 8].map((step) => step / parts));

/**
 * The edges whose gap to a neighbour is within a width, and not within the one before. Large data gives estimates. An edge
 * weighs as much as the widest miss that it can have, so the scraps that noding leaves round a corner count for little.
 */
export interface Gaps extends Record<Measure, number> {
  metres: number;
  /** Where one miss is, on the lattice. */
  place?: [x: number, y: number];
}

/** How many look like mistakes, and the weights of all, of those, and of those that simplifying cannot open wider. */
export type Measure = 'misses' | 'weight' | 'missWeight' | 'pinnedWeight';

/** From the narrowest to the widest. */
export type NearMisses = Gaps[];

export function joinNearMisses(parts: NearMisses[]): NearMisses {
  return WIDTHS_METRES.map((metres, n) => {
    const sum = (measure: Measure): number => parts.reduce((sum, part) => sum + part[n][measure], 0);
    const weights = { weight: sum('weight'), missWeight: sum('missWeight'), pinnedWeight: sum('pinnedWeight') };
    return { metres, misses: sum('misses'), ...weights, place: parts.find((part) => part[n].place)?.[n].place };
  });
}

/** Measures the edges that have a polygon on one side only, to such vertices of other polygons in their layer. */
export function findNearMisses(topology: Topology): NearMisses {
  const { xy, arcStart } = topology.arcs;
  const lonePolygons = lonePolygonsOf(topology);
  const loneEdges = lonePolygons.reduce(
    (sum, polygon, arc) => (polygon === NOBODY ? sum : sum + arcStart[arc + 1] - arcStart[arc] - 1),
    0,
  );
  const stride = Math.ceil(loneEdges / MOST_EDGES);
  const all = joinNearMisses([]);
  for (let arc = 0, skipped = 0; arc < lonePolygons.length; arc++) {
    if (lonePolygons[arc] === NOBODY) continue;
    const last = arcStart[arc + 1] - 1;
    let edge = arcStart[arc] + skipped;
    for (; edge < last; edge += stride) {
      const { metres, widestMissMetres } = gapBeside(topology, lonePolygons, arc, edge);
      const gaps = all.find((width) => metres <= width.metres);
      if (!gaps) continue;
      const weight = stride * widestMissMetres;
      gaps.weight += weight;
      if (metres > widestMissMetres) continue;
      gaps.misses += stride;
      gaps.missWeight += weight;
      if (last === arcStart[arc] + 1) gaps.pinnedWeight += weight;
      gaps.place ??= [(xy[2 * edge] + xy[2 * edge + 2]) / 2, (xy[2 * edge + 1] + xy[2 * edge + 3]) / 2];
    }
    skipped = edge - last;
  }
  return all;
}

/** By arc of the shared sheet: the one polygon along it. One that is shared with a foreign path has its other side there. */
function lonePolygonsOf(topology: Topology): Int32Array {
  const { sheetStart, isShared } = topology.arcs;
  const sides = new Sides(topology, () => true);
  return new Int32Array(sheetStart[SHARED_SHEET + 1]).map((_, arc) => {
    const isLone = !isShared?.[arc] && (sides.along(arc) === NOBODY) !== (sides.along(~arc) === NOBODY);
    return isLone ? Math.max(sides.along(arc), sides.along(~arc)) : NOBODY;
  });
}

function gapBeside(
  { arcs: { xy, arcStart }, index, featureLayer }: Topology,
  lonePolygons: Int32Array,
  arc: number,
  edge: number,
): { metres: number; widestMissMetres: number } {
  const polygon = lonePolygons[arc];
  const [ax, ay, bx, by] = xy.subarray(2 * edge, 2 * edge + 4);
  const length = Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2);
  const widestMiss = Math.min(WIDEST_MISS_METRES / metresPerUnit(ay), WIDEST_MISS_SHARE * length);
  const near = index.shared.vertices.near(ax, ay, bx, by, CONTROL_FACTOR * widestMiss);
  let gap = Infinity;
  for (let n = 0; n < near.length; n++) {
    const vertex = near.data[n];
    const [x, y] = [xy[2 * vertex] - ax, xy[2 * vertex + 1] - ay];
    const isBeside = x * (bx - ax) + y * (by - ay) >= 0 && (x - bx + ax) * (bx - ax) + (y - by + ay) * (by - ay) <= 0;
    const other = isBeside ? lonePolygons[arcAt(arcStart, vertex)] : NOBODY;
    if (other === NOBODY || other === polygon || featureLayer[other] !== featureLayer[polygon]) continue;
    gap = Math.min(gap, Math.abs(x * (by - ay) - y * (bx - ax)) / length || Infinity);
  }
  return { metres: gap * metresPerUnit(ay), widestMissMetres: widestMiss * metresPerUnit(ay) };
}
