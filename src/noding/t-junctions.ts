import { type Arcs, arcCount, arcOf, vertexGridOf } from '../arcs/arcs.ts';
import { cut, pathsOf } from '../arcs/cut.ts';
import { FloatList } from '../geometry/lists.ts';
import { squaredDistance } from '../geometry/predicates.ts';
import { WORLD, yToLatitude } from '../project/mercator.ts';
import { POINT, type Source } from '../project/source.ts';
import { type Insertions, insert } from './insert.ts';

/** How near, in lattice units, a vertex must be to count as on an edge. It covers the rounding of all three. */
export const TOUCH_DISTANCE = 4;

/**
 * Finds the vertices that lie on another edge.
 *
 *     a───────────────b      An edge that is straight in degrees is bent in Mercator. So v also counts if it is
 *     a──────v────────b      on a-b in degrees, provided that a border runs along a-b from it.
 *            │
 */
export function findTJunctions(arcs: Arcs): Insertions {
  const { xy, arcStart } = arcs;
  const grid = vertexGridOf(arcs);
  const startsArc = new Uint8Array(xy.length / 2 + 1);
  for (const start of arcStart) startsArc[start] = 1;
  const runsAlong = (edge: number, v: number): boolean =>
    isInLineInDegrees(xy, edge, v) &&
    ((!startsArc[v] && isInLineInDegrees(xy, edge, v - 1)) ||
      (!startsArc[v + 1] && isInLineInDegrees(xy, edge, v + 1)));

  const insertions: Insertions = new Map();
  for (let edge = 0; edge < xy.length / 2; edge++) {
    if (startsArc[edge + 1]) continue;
    const ax = xy[2 * edge];
    const ay = xy[2 * edge + 1];
    const bx = xy[2 * edge + 2];
    const by = xy[2 * edge + 3];
    const bulge = Math.min(Math.abs(bx - ax), Math.abs(by - ay), ((by - ay) * (by - ay) * Math.PI) / 4 / WORLD);
    const count = grid.near(ax, ay, bx, by, TOUCH_DISTANCE + bulge);
    if (count <= 2) continue;

    let touching: { along: number; x: number; y: number }[] | undefined;
    for (let n = 0; n < count; n++) {
      const v = grid.found.data[n];
      const x = xy[2 * v];
      const y = xy[2 * v + 1];
      const along = (x - ax) * (bx - ax) + (y - ay) * (by - ay);
      if (along <= 0 || (x - bx) * (bx - ax) + (y - by) * (by - ay) >= 0) continue;
      if (squaredDistance(ax, ay, bx, by, x, y) > TOUCH_DISTANCE * TOUCH_DISTANCE && !runsAlong(edge, v)) continue;
      touching ??= [];
      touching.push({ along, x, y });
    }
    touching?.sort((p, q) => p.along - q.along || p.x - q.x || p.y - q.y);
    if (touching)
      insertions.set(
        edge,
        touching.flatMap(({ x, y }) => [x, y]),
      );
  }
  return insertions;
}

function isInLineInDegrees(xy: Float64Array, edge: number, vertex: number): boolean {
  const northing = (v: number): number => (yToLatitude(xy[2 * v + 1]) / 360) * WORLD;
  const dx = xy[2 * edge + 2] - xy[2 * edge];
  const dy = northing(edge + 1) - northing(edge);
  const across = dx * (northing(vertex) - northing(edge)) - dy * (xy[2 * vertex] - xy[2 * edge]);
  return across * across <= TOUCH_DISTANCE * TOUCH_DISTANCE * (dx * dx + dy * dy);
}

/** The source as the promise reads it: with each vertex that lies on an edge put into that edge. */
export function withTJunctions(source: Source): Source {
  const paths = pathsOf(source);
  const plain = cut(paths);
  const arcs = insert(plain, findTJunctions(plain));
  if (arcs === plain || arcCount(arcs) === 0) return source;

  const xy = new FloatList(source.xy.length);
  const pathStart = new Int32Array(source.pathStart.length);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let i = source.pathStart[path]; paths.pathType[path] === POINT && i < source.pathStart[path + 1]; i++) {
      xy.pushPair(source.xy[2 * i], source.xy[2 * i + 1]);
    }
    for (let r = arcs.pathStart[path]; r < arcs.pathStart[path + 1]; r++) {
      const reference = arcs.references[r];
      const first = arcs.arcStart[arcOf(reference)];
      const last = arcs.arcStart[arcOf(reference) + 1] - 1;
      for (let n = r === arcs.pathStart[path] ? 0 : 1; n <= last - first; n++) {
        const v = reference < 0 ? last - n : first + n;
        xy.pushPair(arcs.xy[2 * v], arcs.xy[2 * v + 1]);
      }
    }
    pathStart[path + 1] = xy.length / 2;
  }
  return { ...source, xy: xy.view(), pathStart };
}
