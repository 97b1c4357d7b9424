import { BoxIndex } from '../../base/box-index.ts';
import { emptyBoxes, widen } from '../../base/boxes.ts';
import type { KeptVertices } from './kept-vertices.ts';
import type { Segment } from './strategy.ts';
import { reachOf } from './sweep.ts';

export interface IndexedSegment extends Segment {
  /** The area between the segment and its chain lies within this distance of the segment. */
  reach: number;
}

/**
 * Finds the kept segments by place as more are kept. A segment is only ever replaced by others along the same chain,
 * so the tree is built once, over the boxes of the first segments' chains, and each box lists what is now in it.
 */
export class SegmentIndex {
  private readonly xy: Float64Array;
  private readonly isKept: Uint8Array;
  private readonly segmentsInBox: IndexedSegment[][] = [];
  /** By the vertex at which a source edge starts. */
  private readonly boxOfEdge: Int32Array;
  private readonly tree: BoxIndex;
  private readonly query = emptyBoxes(1);

  constructor({ task: { arcs, drawnArcs }, isKept }: KeptVertices) {
    this.xy = arcs.xy;
    this.isKept = isKept;
    this.boxOfEdge = new Int32Array(isKept.length);
    for (const arc of drawnArcs) {
      for (const segment of this.read(arc, arcs.arcStart[arc], arcs.arcStart[arc + 1] - 1)) {
        this.boxOfEdge.fill(this.segmentsInBox.length, segment.from, segment.to);
        this.segmentsInBox.push([segment]);
      }
    }
    const boxes = emptyBoxes(this.segmentsInBox.length);
    this.segmentsInBox.forEach(([segment], box) => {
      this.widenTo(segment, boxes, 4 * box);
    });
    this.tree = new BoxIndex(boxes);
  }

  all(): IndexedSegment[] {
    return this.segmentsInBox.flat();
  }

  /** The segment that stands for the source edge from this vertex. */
  over(edge: number): IndexedSegment {
    return this.segmentsInBox[this.boxOfEdge[edge]].find(({ to }) => to > edge) as IndexedSegment;
  }

  /** Visits every other segment whose chain's box comes within the margin of this one's, and some more. */
  forEachNear(segment: Segment, margin: number, visit: (other: IndexedSegment) => void): void {
    const box = this.query.fill(Infinity, 0, 2).fill(-Infinity, 2);
    this.widenTo(segment, box, 0);
    for (const found of this.tree.search(box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin)) {
      for (const other of this.segmentsInBox[found]) if (other !== segment) visit(other);
    }
  }

  /** Catches up with the vertices now kept in these former segments. Returns the segments that are new. */
  update(replaced: Segment[]): IndexedSegment[] {
    const added: IndexedSegment[] = [];
    for (const box of new Set(replaced.map(({ from }) => this.boxOfEdge[from]))) {
      this.segmentsInBox[box] = this.segmentsInBox[box].flatMap((old) => {
        if (this.isCurrent(old)) return [old];
        const parts = this.read(old.arc, old.from, old.to);
        for (const part of parts) added.push(part);
        return parts;
      });
    }
    return added;
  }

  /** Whether this segment is still kept. */
  isCurrent({ from, to }: Segment): boolean {
    return this.isKept.indexOf(1, from + 1) === to;
  }

  private read(arc: number, first: number, last: number): IndexedSegment[] {
    const segments: IndexedSegment[] = [];
    for (let from = first, to: number; from < last; from = to) {
      to = this.isKept.indexOf(1, from + 1);
      segments.push({ arc, from, to, reach: reachOf(this.xy, from, to) });
    }
    return segments;
  }

  private widenTo({ from, to }: Segment, boxes: Float64Array, at: number): void {
    for (let v = from; v <= to; v++) widen(boxes, at, this.xy[2 * v], this.xy[2 * v + 1]);
  }
}
