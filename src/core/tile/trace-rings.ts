import { IntList } from '../base/lists.ts';
import type { Outline } from './outline.ts';
import type { TilePaths } from './tile-paths.ts';

const NONE = -1;

/**
 * Traces an outline into rings that OGC accepts.
 *
 *     ╲ ▓ ╱      Where several edges leave a vertex, the walk takes the sharpest left turn, so it keeps to
 *      ╲▓╱       one connected piece of the inside. Where the walk comes back to a vertex, the loop is split
 *      ╱▓╲       off as a ring of its own. So no ring touches itself, and no hole cuts a polygon in two.
 */
export class RingTracer {
  /** The edges that leave a vertex and are still to be walked, as linked lists. */
  private readonly firstOut = new IntList();
  private readonly nextOut = new IntList();
  private readonly isWalked = new IntList();
  private readonly walk = new IntList();
  /** By vertex: its place in the walk, if it is there. */
  private readonly placeInWalk = new IntList();

  trace({ vertices, edges }: Outline, rings: TilePaths): void {
    const xy = vertices.pairs;
    const ends = edges.data;
    const edgeCount = edges.length / 2;
    const firstOut = filled(this.firstOut, vertices.count, NONE);
    const placeInWalk = filled(this.placeInWalk, vertices.count, NONE);
    const nextOut = filled(this.nextOut, edgeCount, NONE);
    const isWalked = filled(this.isWalked, edgeCount, 0);
    const walk = filled(this.walk, edgeCount + 1, NONE);
    for (let edge = edgeCount - 1; edge >= 0; edge--) {
      nextOut[edge] = firstOut[ends[2 * edge]];
      firstOut[ends[2 * edge]] = edge;
    }

    for (let start = 0; start < edgeCount; start++) {
      if (isWalked[start]) continue;
      let length = 1;
      walk[0] = ends[2 * start];
      placeInWalk[walk[0]] = 0;
      for (let edge = start; edge !== NONE && !isWalked[edge]; ) {
        isWalked[edge] = 1;
        const vertex = ends[2 * edge + 1];
        const place = placeInWalk[vertex];
        if (place === NONE) {
          placeInWalk[vertex] = length;
          walk[length++] = vertex;
        } else {
          for (let n = place; n < length; n++) {
            rings.xy.pushPair(xy[2 * walk[n]], xy[2 * walk[n] + 1]);
            if (n > place) placeInWalk[walk[n]] = NONE;
          }
          rings.endPath(3);
          length = place + 1;
        }
        let best = NONE;
        for (let out = firstOut[vertex]; out !== NONE; out = nextOut[out]) {
          if (isWalked[out] && out !== start) continue;
          if (best === NONE || turnsFartherLeft(xy, ends[2 * edge], vertex, ends[2 * out + 1], ends[2 * best + 1]))
            best = out;
        }
        edge = best;
      }
      for (let n = 0; n < length; n++) placeInWalk[walk[n]] = NONE;
    }
  }
}

/** Coming from `from` to `via`, whether the way on to `a` turns farther left than the way on to `b`. */
function turnsFartherLeft(xy: Float64Array, from: number, via: number, a: number, b: number): boolean {
  const cross = (p: number, q: number): number =>
    (xy[2 * p] - xy[2 * via]) * (xy[2 * q + 1] - xy[2 * via + 1]) -
    (xy[2 * p + 1] - xy[2 * via + 1]) * (xy[2 * q] - xy[2 * via]);
  const isLeftA = cross(a, from) > 0;
  return isLeftA !== cross(b, from) > 0 ? isLeftA : cross(b, a) > 0;
}

function filled(list: IntList, length: number, value: number): Int32Array {
  list.reserve(length);
  const { data } = list;
  for (let i = 0; i < length; i++) data[i] = value;
  return data;
}
