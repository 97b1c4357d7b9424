import { type BlockBoxes, blockBoxesBy } from '../../base/block-boxes.ts';
import { encloseVertices, widen } from '../../base/boxes.ts';
import { type Arcs, arcCount, arcOf, entryOf } from './arcs.ts';

/** What is measured once for each arc. */
export interface ArcMeasures {
  arcBoxes: Float64Array;
  /** The area between an arc and its chord, positive where it bulges to the right. */
  arcBulges: Float64Array;
  /** Over the arcs' vertices. */
  blockBoxes: BlockBoxes;
}

export function measureArcs(arcs: Arcs): ArcMeasures {
  const { xy, arcStart } = arcs;
  const arcBoxes = new Float64Array(4 * arcCount(arcs));
  const arcBulges = new Float64Array(arcCount(arcs));
  for (let arc = 0; arc < arcCount(arcs); arc++) {
    encloseVertices(xy, arcStart[arc], arcStart[arc + 1] - 1, 0, arcBoxes, 4 * arc);
    arcBulges[arc] = bulgeOf(xy, arcStart[arc], arcStart[arc + 1] - 1);
  }
  const blockBoxes = blockBoxesBy(arcStart, (first, last, boxes, at) => encloseVertices(xy, first, last, 0, boxes, at));
  return { arcBoxes, arcBulges, blockBoxes };
}

/** The area of the ring that follows `references[first..end)`, positive if its inside is on the left. */
export function ringArea(
  arcs: Arcs,
  { arcBulges }: ArcMeasures,
  references: ArrayLike<number>,
  first: number,
  end: number,
): number {
  const origin = entryOf(arcs, references[first]);
  let area = 0;
  for (let r = first; r < end; r++) {
    const reference = references[r];
    area += reference < 0 ? -arcBulges[~reference] : arcBulges[reference];
    area += triangleArea(arcs.xy, origin, entryOf(arcs, reference), entryOf(arcs, ~reference));
  }
  return area;
}

/** Widens box number `box` to hold the arcs of `references[first..end)`. */
export function widenToArcs(
  boxes: Float64Array,
  box: number,
  arcBoxes: Float64Array,
  references: ArrayLike<number>,
  first: number,
  end: number,
): void {
  for (let r = first; r < end; r++) {
    const at = 4 * arcOf(references[r]);
    widen(boxes, 4 * box, arcBoxes[at], arcBoxes[at + 1]);
    widen(boxes, 4 * box, arcBoxes[at + 2], arcBoxes[at + 3]);
  }
}

function bulgeOf(xy: Float64Array, first: number, last: number): number {
  let area = 0;
  for (let v = first + 1; v <= last; v++) area += triangleArea(xy, first, v - 1, v);
  return area;
}

function triangleArea(xy: Float64Array, a: number, b: number, c: number): number {
  const x = xy[2 * a];
  const y = xy[2 * a + 1];
  return ((xy[2 * b] - x) * (xy[2 * c + 1] - y) - (xy[2 * b + 1] - y) * (xy[2 * c] - x)) / 2;
}
