// Contacts among long edges that lie side by side or fan out. Their boxes all meet, though the edges do not.
import { IntList } from '../../base/lists.ts';
import { PairTable } from '../../base/pair-table.ts';
import { PointGrid } from '../../base/point-grid.ts';
import { isSamePlace, side } from '../../base/predicates.ts';
import { addCrossing } from './crossings.ts';
import { type TJunctions, TOUCH_DISTANCE } from './t-junctions.ts';

const FEW_EDGES = 12;
/** A split must leave at most this share of the pairs. */
const MOST_PAIRS_LEFT = 0.85;
/** Where in a list the edges stand that are tried for splitting it. */
const TRIED_SHARES = [0.5, 0.19, 0.81, 0.31, 0.69, 0.07, 0.93, 0.43, 0.57];

/** Tests each edge against the ends of the others that are near it, on the map or in degrees. */
export function findTJunctionsInBundle(xy: Float64Array, edges: Int32Array, tJunctions: TJunctions): void {
  const places = new PairTable(edges.length);
  /** By place: the vertices in it. In a fan there are as many as edges. */
  const vertices: number[][] = [];
  for (const edge of edges) {
    for (const vertex of [edge, edge + 1]) {
      const place = places.number(xy[2 * vertex], xy[2 * vertex + 1]);
      vertices[place] ??= [];
      vertices[place].push(vertex);
    }
  }
  for (const yOf of [(vertex: number) => xy[2 * vertex + 1], (vertex: number) => tJunctions.northing(vertex)]) {
    const grid = new PointGrid(places.view().map((x, i) => (i % 2 === 0 ? x : yOf(vertices[i >> 1][0]))));
    for (const edge of edges) {
      const near = grid.near(xy[2 * edge], yOf(edge), xy[2 * edge + 2], yOf(edge + 1), TOUCH_DISTANCE + 1);
      for (let n = 0; n < near.length; n++) {
        const here = vertices[near.data[n]];
        if (isSamePlace(xy, here[0], edge) || isSamePlace(xy, here[0], edge + 1)) continue;
        for (const vertex of here) tJunctions.test(edge, vertex);
      }
    }
  }
}

/**
 * Splits the edges again and again along the line of one of them (Paterson and Yao 1990), since edges on opposite
 * sides of a line cannot cross. That takes about n log n for a fan or a bundle, and never more than testing all pairs.
 */
export function findCrossingsInBundle(xy: Float64Array, all: Int32Array, crossings: PairTable): void {
  const waiting = [all];
  for (let edges = waiting.pop(); edges; edges = waiting.pop()) {
    const halves = edges.length > FEW_EDGES ? split(xy, edges) : undefined;
    if (halves) waiting.push(...halves);
    else
      for (let n = 0; n < edges.length; n++) for (let k = 0; k < n; k++) addCrossing(xy, edges[n], edges[k], crossings);
  }
}

function split(xy: Float64Array, edges: Int32Array): Int32Array[] | undefined {
  for (const share of TRIED_SHARES) {
    const at = 2 * edges[Math.floor(share * edges.length)];
    const [ax, ay, bx, by] = xy.subarray(at, at + 4);
    const halves =
      splitAlong(xy, edges, ax, ay, bx, by) ??
      splitAlong(xy, edges, ax, ay, ax + 1, ay) ??
      splitAlong(xy, edges, ax, ay, ax, ay + 1);
    if (halves) return halves;
  }
  return undefined;
}

/** The edges that reach each side of the line a-b, if that leaves few enough pairs. */
function splitAlong(
  xy: Float64Array,
  edges: Int32Array,
  ax: number,
  ay: number,
  bx: number,
  by: number,
): Int32Array[] | undefined {
  const [left, right, onLine] = [new IntList(), new IntList(), new IntList()];
  for (const edge of edges) {
    const from = side(ax, ay, bx, by, xy[2 * edge], xy[2 * edge + 1]);
    const to = side(ax, ay, bx, by, xy[2 * edge + 2], xy[2 * edge + 3]);
    if (from > 0 || to > 0) left.push(edge);
    if (from < 0 || to < 0) right.push(edge);
    if (from === 0 && to === 0) onLine.push(edge);
  }
  // An edge on the line can be crossed only by those that reach both sides.
  const someReachBoth = left.length + right.length + onLine.length > edges.length;
  if (someReachBoth) (left.length < right.length ? left : right).append(onLine.view());
  const pays = left.length ** 2 + right.length ** 2 <= MOST_PAIRS_LEFT * edges.length ** 2;
  return pays ? [left.view(), right.view()] : undefined;
}
