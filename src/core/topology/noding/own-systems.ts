import { FloatList } from '../../base/lists.ts';
import { PointGrid } from '../../base/point-grid.ts';
import { POINT, type SourceGeometry } from '../../source/source.ts';
import { bendOf, TOUCH_DISTANCE } from './t-junctions.ts';

/** Takes a place on the lattice back to the coordinate system of a file. */
export type OwnSystem = (x: number, y: number) => readonly number[];

/** Mercator bends a great circle by up to `bendOf`. A file's own projection may add a few times as much. */
const BEND_FACTOR = 4;

/** How far from an edge of this length a vertex may be that was on it in the file. */
export function reachOfBend(length: number): number {
  return BEND_FACTOR * bendOf(length);
}

/**
 * Puts each vertex that was on an edge in its file's own system back into that edge.
 *
 *     a───────────────b          a───────────────b        A raster turned into polygons has a T-junction at most
 *     a──────v────────b    →     a╌╌╌╌╌╌v╌╌╌╌╌╌╌╌b        corners. Only vertices are reprojected, so v leaves the
 *            │                          │                 edge a-b, by 2 cm if that is 1 km long.
 *
 * An edge's result depends only on the vertices near it. A piece of a source is given the `foreign` ones.
 */
export function keepTJunctions(
  geometry: SourceGeometry,
  systems: OwnSystem[],
  foreign: Float64Array = new Float64Array(0),
): Pick<SourceGeometry, 'xy' | 'pathStart'> {
  const { xy: given, pathStart: givenStart, featureStart, featureType } = geometry;
  const finder = new OnEdgeFinder(verticesOf(geometry, foreign), systems);
  const xy = new FloatList(given.length + 64);
  const pathStart = new Int32Array(givenStart.length);
  featureType.forEach((type, feature) => {
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      for (let v = givenStart[path]; v < givenStart[path + 1]; v++) {
        if (type !== POINT && v > givenStart[path]) finder.addBetween(given, 2 * v - 2, xy);
        xy.pushPair(given[2 * v], given[2 * v + 1]);
      }
      pathStart[path + 1] = xy.length / 2;
    }
  });
  return { xy: xy.view(), pathStart };
}

/** Those of the lines and rings, and the foreign ones. */
function verticesOf({ xy, pathStart, featureStart, featureType }: SourceGeometry, foreign: Float64Array): Float64Array {
  if (foreign.length === 0 && !featureType.includes(POINT)) return xy;
  const vertices = new FloatList(xy.length + 2);
  featureType.forEach((type, f) => {
    if (type !== POINT)
      vertices.append(xy.subarray(2 * pathStart[featureStart[f]], 2 * pathStart[featureStart[f + 1]]));
  });
  vertices.append(foreign);
  return vertices.view();
}

class OnEdgeFinder {
  private readonly vertices: Float64Array;
  private readonly grid: PointGrid;
  private readonly systems: OwnSystem[];

  constructor(vertices: Float64Array, systems: OwnSystem[]) {
    this.vertices = vertices;
    this.grid = new PointGrid(vertices);
    this.systems = systems;
  }

  /** Appends, in order, the places that the edge starting at `edges[at]` gains. They are the same in either direction. */
  addBetween(edges: Float64Array, at: number, out: FloatList): void {
    const isForwards = (edges[at + 2] - edges[at] || edges[at + 3] - edges[at + 1]) > 0;
    const [a, b] = isForwards ? [at, at + 2] : [at + 2, at];
    const places = this.placesOn(edges[a], edges[a + 1], edges[b], edges[b + 1]);
    for (const [x, y] of isForwards ? places : places.reverse()) out.pushPair(x, y);
  }

  private placesOn(ax: number, ay: number, bx: number, by: number): number[][] {
    const { vertices } = this;
    const dx = bx - ax;
    const dy = by - ay;
    const length = Math.sqrt(dx * dx + dy * dy);
    // Noding finds those that are nearer than this.
    if (reachOfBend(length) < TOUCH_DISTANCE / 2) return [];
    const near = this.grid.near(ax, ay, bx, by, reachOfBend(length) + TOUCH_DISTANCE);
    const beside: number[][] = [];
    for (let n = 0; n < near.length; n++) {
      const x = vertices[2 * near.data[n]];
      const y = vertices[2 * near.data[n] + 1];
      if ((x - ax) * dx + (y - ay) * dy > 0 && (x - bx) * dx + (y - by) * dy < 0) beside.push([x, y]);
    }
    if (beside.length === 0) return beside;

    const tests = this.systems.map((system) => inLineTest(system, system(ax, ay), system(bx, by), length));
    return beside
      .sort(([px, py], [qx, qy]) => (px - qx) * dx + (py - qy) * dy || px - qx || py - qy)
      .filter(([x, y], n) => n === 0 || x !== beside[n - 1][0] || y !== beside[n - 1][1])
      .filter(([x, y]) => tests.some((isInLine) => isInLine(x, y)));
  }
}

/** For an edge whose ends are a and b in the system, and which has this length on the lattice. */
function inLineTest(
  system: OwnSystem,
  [ax, ay]: readonly number[],
  [bx, by]: readonly number[],
  length: number,
): (x: number, y: number) => boolean {
  const slack = (((bx - ax) ** 2 + (by - ay) ** 2) * TOUCH_DISTANCE) / length;
  return (x, y) => {
    const [ownX, ownY] = system(x, y);
    return Math.abs((bx - ax) * (ownY - ay) - (by - ay) * (ownX - ax)) <= slack;
  };
}
