import { BoxTree } from '../base/box-tree.ts';
import { emptyBoxes, encloseVertices } from '../base/boxes.ts';
import { FloatList, IntList } from '../base/lists.ts';
import { PairTable } from '../base/pair-table.ts';
import { POINT, type Source } from '../source/source.ts';

export type SampledGeometry = Pick<Source, 'featureLayer' | 'featureType' | 'featureStart' | 'pathStart' | 'xy'>;

/**
 * A source in parts, in order. No result depends on where it is parted. It is gone through three times, and a part's `xy`
 * is touched only where it is needed.
 */
export type SourceParts = () => Iterable<SampledGeometry>;

/** A mean of one crossing to an edge is then known to a few percent. */
const SAMPLED_EDGES = 1024;
const BLOCK_EDGES = 16;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export interface Crossings {
  paths: number;
  edges: number;
  /** An estimate. A crossing counts for both of its edges, as each gains a vertex. */
  crossings: number;
}

export interface Sampling {
  takesLayer(layer: number): boolean;
  /** This share of an edge at either end is not looked at. */
  endShare: number;
  /** Counting stops once the crossings of all edges, as the sample has them, pass this. */
  enough(edges: number): number;
}

/** Counts the crossings of a sample of some layers' edges, in time that is linear in them however many they have. */
export function sampleCrossings(parts: SourceParts, { takesLayer, endShare, enough }: Sampling): Crossings {
  const forEachPath = (visit: PathVisitor): void => {
    for (const part of parts()) if (!visitPaths(part, takesLayer, visit)) return;
  };
  let paths = 0;
  let edges = 0;
  forEachPath((_part, first, last) => {
    paths++;
    edges += last - first;
    return true;
  });
  const edgesPerSample = Math.max(1, edges / SAMPLED_EDGES);
  const ends = pickEdges(forEachPath, edgesPerSample);
  const counter = new CrossingCounter(ends, endShare, enough(edges) / edgesPerSample);
  if (edges > 0) forEachPath(({ xy }, first, last) => counter.addPath(xy, first, last));
  return { paths, edges, crossings: counter.count * edgesPerSample };
}

/** Returns whether to go on. */
type PathVisitor = (part: SampledGeometry, first: number, last: number) => boolean;

function visitPaths(part: SampledGeometry, takesLayer: (layer: number) => boolean, visit: PathVisitor): boolean {
  const { featureLayer, featureType, featureStart, pathStart } = part;
  for (let feature = 0; feature < featureType.length; feature++) {
    if (featureType[feature] === POINT || !takesLayer(featureLayer[feature])) continue;
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      if (!visit(part, pathStart[path], pathStart[path + 1] - 1)) return false;
    }
  }
  return true;
}

/** One edge from each stretch of so many. Its place there varies, lest it always be the first of a ring. */
function pickEdges(forEachPath: (visit: PathVisitor) => void, edgesPerSample: number): Float64Array {
  const ends = new FloatList();
  const rankOf = (sample: number): number =>
    Math.floor(edgesPerSample * sample + (edgesPerSample - 1) * ((sample * GOLDEN_RATIO) % 1));
  let passed = 0;
  let next = 0;
  forEachPath((part, first, last) => {
    for (; next < passed + last - first; next = rankOf(ends.length / 4)) {
      const at = 2 * (first + next - passed);
      ends.append(part.xy.subarray(at, at + 4));
    }
    passed += last - first;
    return true;
  });
  return ends.view();
}

class CrossingCounter {
  private readonly ends: Float64Array;
  private readonly endShare: number;
  private readonly enough: number;
  private readonly tree: BoxTree;
  /** As a sampled edge and the lattice units along it. Routes that share a street cross another in one place. */
  private readonly places = new PairTable();
  private readonly near = new IntList();
  private readonly box = emptyBoxes(1);

  constructor(ends: Float64Array, endShare: number, enough: number) {
    const boxes = emptyBoxes(ends.length / 4);
    for (let i = 0; i < ends.length; i += 4) encloseVertices(ends, i / 2, i / 2 + 1, 0, boxes, i);
    this.ends = ends;
    this.endShare = endShare;
    this.enough = enough;
    this.tree = new BoxTree(boxes);
  }

  get count(): number {
    return this.places.count;
  }

  /** Returns whether more are needed. */
  addPath(xy: Float64Array, first: number, last: number): boolean {
    const { box, near } = this;
    for (let from = first; from < last && this.places.count <= this.enough; from += BLOCK_EDGES) {
      const to = Math.min(last, from + BLOCK_EDGES);
      encloseVertices(xy, from, to, 0, box, 0);
      this.tree.search(box[0], box[1], box[2], box[3], near);
      for (let n = 0; n < near.length; n++) this.addChain(near.data[n], xy, from, to);
    }
    return this.places.count <= this.enough;
  }

  private addChain(sample: number, xy: Float64Array, first: number, last: number): void {
    const { ends, endShare, places } = this;
    const ax = ends[4 * sample];
    const ay = ends[4 * sample + 1];
    const dx = ends[4 * sample + 2] - ax;
    const dy = ends[4 * sample + 3] - ay;
    for (let i = 2 * first, before = 0; i <= 2 * last; i += 2) {
      const across = dx * (xy[i + 1] - ay) - dy * (xy[i] - ax);
      if (across * before < 0) {
        const share = before / (before - across);
        const x = xy[i - 2] - ax + share * (xy[i] - xy[i - 2]);
        const y = xy[i - 1] - ay + share * (xy[i + 1] - xy[i - 1]);
        const along = (x * dx + y * dy) / (dx * dx + dy * dy);
        if (along > endShare && along < 1 - endShare) places.number(sample, Math.round(Math.abs(x) + Math.abs(y)));
      }
      before = across;
    }
  }
}
