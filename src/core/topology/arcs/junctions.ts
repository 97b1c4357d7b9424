import { WORLD } from '../../source/mercator.ts';
import { POLYGON } from '../../source/source.ts';
import type { Mesh } from './weld.ts';

/**
 * Marks the vertices that no simplification may remove: where paths meet or part, where a line ends or a path
 * turns back, and where a path reaches the antimeridian. A ring with none of these gets its westmost vertex.
 */
export function findJunctions(mesh: Mesh): Uint8Array {
  const { vertices, pathStart, pathType } = mesh;
  const finder = new JunctionFinder(mesh);
  const { isJunction } = finder;
  for (let path = 0; path < pathType.length; path++) {
    const first = pathStart[path];
    const last = pathStart[path + 1] - 1;
    if (last < first) continue;
    if (pathType[path] === POLYGON) finder.visit(vertices[first], vertices[last - 1], vertices[first + 1]);
    else isJunction[vertices[first]] = isJunction[vertices[last]] = 1;
    finder.visitBetween(first, last);
  }
  for (let path = 0; path < pathType.length; path++) finder.ensureJunction(pathStart[path], pathStart[path + 1]);
  return isJunction;
}

class JunctionFinder {
  readonly isJunction: Uint8Array;
  private readonly mesh: Mesh;
  private readonly isVisited: Uint8Array;
  /** By repeated vertex: the lower and the higher of those beside it at its first visit. */
  private readonly neighbours: Int32Array;

  constructor(mesh: Mesh) {
    this.mesh = mesh;
    this.isJunction = new Uint8Array(mesh.xy.length / 2);
    this.isVisited = new Uint8Array(mesh.xy.length / 2);
    this.neighbours = new Int32Array(mesh.xy.length);
  }

  visitBetween(first: number, last: number): void {
    const { vertices } = this.mesh;
    for (let i = first + 1; i < last; i++) this.visit(vertices[i], vertices[i - 1], vertices[i + 1]);
  }

  visit(vertex: number, before: number, after: number): void {
    const { isJunction, isVisited, neighbours } = this;
    const { xy, isRepeated } = this.mesh;
    if (isRepeated[vertex]) {
      const low = Math.min(before, after);
      const high = Math.max(before, after);
      if (isVisited[vertex]) {
        if (neighbours[2 * vertex] !== low || neighbours[2 * vertex + 1] !== high) isJunction[vertex] = 1;
        return;
      }
      isVisited[vertex] = 1;
      neighbours[2 * vertex] = low;
      neighbours[2 * vertex + 1] = high;
    }
    const x = xy[2 * vertex];
    const leavesSeam = (x === 0 || x === WORLD) && (xy[2 * before] !== x || xy[2 * after] !== x);
    if (before === after || leavesSeam) isJunction[vertex] = 1;
  }

  ensureJunction(first: number, end: number): void {
    const { xy, vertices } = this.mesh;
    if (first === end) return;
    for (let i = first; i < end; i++) if (this.isJunction[vertices[i]]) return;
    let westmost = vertices[first];
    for (let i = first; i < end; i++) if (comparePlaces(xy, vertices[i], westmost) < 0) westmost = vertices[i];
    this.isJunction[westmost] = 1;
  }
}

/** Orders vertices west to east, then north to south. */
export function comparePlaces(xy: Float64Array, a: number, b: number): number {
  return xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1];
}
