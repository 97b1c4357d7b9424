import { PairTable } from '../geometry/pair-table.ts';
import { POINT } from '../project/source.ts';

/** Lines and rings by their coordinates. A ring repeats its first vertex. */
export interface Paths {
  xy: Float64Array;
  pathStart: Int32Array;
  /** By path: its feature's geometry type. */
  pathType: Uint8Array;
  /** By vertex: 0 where no other can be in its place, which saves looking. */
  mayRepeat?: Uint8Array;
}

/** The same paths by vertex number, where equal coordinates have one number and no vertex follows itself. */
export interface Mesh extends Paths {
  vertices: Int32Array;
}

export function weld({ xy, pathStart, pathType, mayRepeat }: Paths): Mesh {
  // In a coverage each vertex comes twice. The table grows if they do not.
  const table = new PairTable(xy.length / (mayRepeat ? 2 : 4));
  const vertices = new Int32Array(xy.length / 2);
  const weldedStart = new Int32Array(pathStart.length);
  let count = 0;
  for (let path = 0; path < pathType.length; path++) {
    let previous = -1;
    for (let i = pathStart[path]; pathType[path] !== POINT && i < pathStart[path + 1]; i++) {
      const isUnique = mayRepeat !== undefined && mayRepeat[i] === 0;
      const vertex = isUnique ? table.numberUnique(xy[2 * i], xy[2 * i + 1]) : table.number(xy[2 * i], xy[2 * i + 1]);
      if (vertex !== previous) vertices[count++] = vertex;
      previous = vertex;
    }
    if (count === weldedStart[path] + 1) count--;
    weldedStart[path + 1] = count;
  }
  return { xy: table.view(), pathStart: weldedStart, pathType, vertices };
}
