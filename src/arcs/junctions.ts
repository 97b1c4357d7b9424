import { WORLD } from '../project/mercator.ts';
import { POLYGON } from '../project/source.ts';
import type { Mesh } from './weld.ts';

/**
 * Marks the vertices that no simplification may remove: where paths meet or part, where a line ends or a path
 * turns back, and where a path reaches the antimeridian. A ring with none of these gets its westmost vertex.
 */
export function findJunctions({ xy, vertices, pathStart, pathType }: Mesh): Uint8Array {
  const isJunction = new Uint8Array(xy.length / 2);
  const neighbours = new Int32Array(xy.length).fill(-1);

  const visit = (vertex: number, before: number, after: number): void => {
    const low = Math.min(before, after);
    const high = Math.max(before, after);
    if (neighbours[2 * vertex] < 0) {
      neighbours[2 * vertex] = low;
      neighbours[2 * vertex + 1] = high;
      const x = xy[2 * vertex];
      const leavesSeam = (x === 0 || x === WORLD) && (xy[2 * before] !== x || xy[2 * after] !== x);
      if (low === high || leavesSeam) isJunction[vertex] = 1;
    } else if (neighbours[2 * vertex] !== low || neighbours[2 * vertex + 1] !== high) isJunction[vertex] = 1;
  };

  for (let path = 0; path < pathType.length; path++) {
    const first = pathStart[path];
    const last = pathStart[path + 1] - 1;
    if (last < first) continue;
    if (pathType[path] === POLYGON) visit(vertices[first], vertices[last - 1], vertices[first + 1]);
    else isJunction[vertices[first]] = isJunction[vertices[last]] = 1;
    for (let i = first + 1; i < last; i++) visit(vertices[i], vertices[i - 1], vertices[i + 1]);
  }

  for (let path = 0; path < pathType.length; path++) {
    const end = pathStart[path + 1];
    let i = pathStart[path];
    let westmost = vertices[i];
    for (; i < end && !isJunction[vertices[i]]; i++)
      if (comparePlaces(xy, vertices[i], westmost) < 0) westmost = vertices[i];
    if (i === end && end > pathStart[path]) isJunction[westmost] = 1;
  }
  return isJunction;
}

/** Orders vertices west to east, then north to south. */
export function comparePlaces(xy: Float64Array, a: number, b: number): number {
  return xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1];
}
