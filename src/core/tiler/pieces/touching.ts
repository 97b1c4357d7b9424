import { emptyBoxes, encloseVertices } from '../../base/boxes.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { LINE, POINT, POLYGON, type SourceGeometry } from '../../source/source.ts';
import type { Paths } from '../../topology/arcs/weld.ts';
import { NODING_ERROR } from '../../topology/noding/node.ts';
import { Footprint, type Reach } from './footprint.ts';

/** Edges that are farther apart do not meet, however noding moves both. */
export const TOUCHING: Reach = { stray: 0, margin: 4 * NODING_ERROR };

/** Edges are ruled out this many at a time. */
const BLOCK_EDGES = 32;

export type BoxedGeometry = SourceGeometry & { pathBoxes: Float64Array };

/** All that other pieces read of a piece's source. `sharedType` is the type of each feature by `asShared`. */
export function boxedGeometryOf(source: BoxedGeometry & { sharedType: Int32Array }): BoxedGeometry {
  const { xy, pathStart, pathBoxes, featureStart, sharedType } = source;
  return { xy, pathStart, pathBoxes, featureStart, featureType: sharedType };
}

export function footprintOfPaths({ xy, pathStart, pathType }: Paths): Footprint {
  const chains = new Int32Array(pathType.length).map((_, path) => path).filter((path) => pathType[path] !== POINT);
  return new Footprint({ xy, arcStart: pathStart }, chains);
}

/**
 * The stretches of other pieces' lines and rings that touch a footprint. Each ends at a vertex that does not, or where
 * its line ends, so the cuts make no false junction there.
 *
 *      own      ──•────•────•──
 *                      │    │
 *      foreign  ┄┄○┄┄┄┄○    ○┄┄┄┄○┄┄      Only the solid edges are taken.
 */
export function pathsTouching(footprint: Footprint, others: Iterable<BoxedGeometry>): Paths {
  const found = new FoundPaths();
  const touches = new IntList();
  for (const { xy, pathStart, pathBoxes, featureStart, featureType } of others) {
    for (let feature = 0; feature < featureType.length; feature++) {
      const type = featureType[feature];
      for (let path = featureStart[feature]; type !== POINT && path < featureStart[feature + 1]; path++) {
        if (!footprint.meetsBox(pathBoxes, 4 * path, TOUCHING)) continue;
        listTouching(footprint, xy, pathStart[path], pathStart[path + 1] - 1, TOUCHING, touches);
        if (touches.length === 0) continue;
        found.addEdges(xy.subarray(2 * pathStart[path], 2 * pathStart[path + 1]), touches.view(), type);
      }
    }
  }
  return found.finish();
}

/** Lists the edges of a chain that are within reach, counting from its first. */
export function listTouching(
  footprint: Footprint,
  xy: Float64Array,
  first: number,
  last: number,
  reach: Reach,
  edges: IntList,
): void {
  const block = emptyBoxes(1);
  edges.length = 0;
  for (let from = first; from < last; from += BLOCK_EDGES) {
    const to = Math.min(last, from + BLOCK_EDGES);
    encloseVertices(xy, from, to, 0, block, 0);
    if (!footprint.meetsBox(block, 0, reach)) continue;
    for (let v = from; v < to; v++) {
      if (footprint.meetsEdge(xy[2 * v], xy[2 * v + 1], xy[2 * v + 2], xy[2 * v + 3], reach)) edges.push(v - first);
    }
  }
}

class FoundPaths {
  private readonly xy = new FloatList();
  private readonly pathStart = new IntList();
  private readonly pathType = new IntList();

  /** Adds some edges of a path, in stretches as long as they can be. A ring's may run on past its first vertex. */
  addEdges(path: Float64Array, edges: Int32Array, type: number): void {
    const count = path.length / 2 - 1;
    const follows = (n: number): boolean =>
      n > 0 ? edges[n] === edges[n - 1] + 1 : type === POLYGON && edges[0] === 0 && edges.at(-1) === count - 1;
    const start = Math.max(
      0,
      edges.findIndex((_, n) => !follows(n)),
    );
    for (let taken = 0; taken < edges.length; taken++) {
      const n = (start + taken) % edges.length;
      const at = 2 * edges[n];
      if (taken === 0 || !follows(n)) {
        this.pathStart.push(this.xy.length / 2);
        this.pathType.push(edges.length === count ? type : LINE);
        this.xy.pushPair(path[at], path[at + 1]);
      }
      this.xy.pushPair(path[at + 2], path[at + 3]);
    }
  }

  finish(): Paths {
    this.pathStart.push(this.xy.length / 2);
    return {
      xy: this.xy.view(),
      pathStart: this.pathStart.view(),
      pathType: Uint8Array.from(this.pathType.view()),
    };
  }
}
