import { POINT } from '../../source/source.ts';
import { findSamePlaces } from './same-places.ts';

/** Lines and rings by their coordinates. A ring repeats its first vertex. */
export interface Paths {
  xy: Float64Array;
  pathStart: Int32Array;
  /** By path: its feature's geometry type. */
  pathType: Uint8Array;
  /** By vertex: 0 where no other can be in its place, which saves looking. It is 0 for points. */
  mayRepeat?: Uint8Array;
}

/** The same paths by vertex number, where the first vertex in each place stands for all, and none follows itself. */
export interface Mesh extends Paths {
  vertices: Int32Array;
  /** By vertex: 1 where it stands for another too. */
  isRepeated: Uint8Array;
}

export function weld({ xy, pathStart, pathType, mayRepeat }: Paths): Mesh {
  const isSought = mayRepeat ?? verticesOfBorders(pathStart, pathType, xy.length / 2);
  const { firsts: vertices, isRepeated } = findSamePlaces(xy, isSought);

  const weldedStart = new Int32Array(pathStart.length);
  for (let path = 0; path < pathType.length; path++) {
    const end = pathType[path] === POINT ? 0 : pathStart[path + 1];
    weldedStart[path + 1] = dropRepeats(vertices, pathStart[path], end, weldedStart[path]);
  }
  return { xy, pathStart: weldedStart, pathType, vertices, isRepeated };
}

function verticesOfBorders(pathStart: Int32Array, pathType: Uint8Array, count: number): Uint8Array {
  const isOnBorder = new Uint8Array(count).fill(1, pathStart[0], pathStart[pathType.length]);
  for (let path = 0; path < pathType.length; path++) {
    if (pathType[path] === POINT) for (let v = pathStart[path]; v < pathStart[path + 1]; v++) isOnBorder[v] = 0;
  }
  return isOnBorder;
}

/** Moves a path down to `start`, without the vertices that follow themselves, and returns its end. One alone is none. */
function dropRepeats(vertices: Int32Array, from: number, to: number, start: number): number {
  let end = start;
  for (let i = from, previous = -1; i < to; i++) {
    if (vertices[i] !== previous) vertices[end++] = vertices[i];
    previous = vertices[i];
  }
  return end === start + 1 ? start : end;
}
