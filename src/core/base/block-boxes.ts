import { emptyBoxes, encloseVertices, filledBoxes, widen } from './boxes.ts';
export const BLOCK_BITS = 4;
/** The shortest block. All blocks start at multiples of this. */
export const BLOCK_EDGES = 1 << BLOCK_BITS;
const LONG_PATH = 128;

/**
 * Bounding boxes of every aligned block of 16, 256, 4096, … edges of a vertex sequence, an array for each size. A walk
 * along a path uses them to leap over what is far from its subject. The leap has the same winding about the subject as
 * the block.
 */
export type BlockBoxes = Float64Array[];

/** Over the paths that start at these vertices. */
export function blockBoxesOf(xy: Float64Array, pathStart: ArrayLike<number>): BlockBoxes {
  return blockBoxesBy(pathStart, (first, last, boxes, at) => encloseVertices(xy, first, last, 0, boxes, at));
}

/**
 * The same, with a function that writes the box of the vertices from `first` to `last` at `boxes[at]`. Short paths get
 * boxes that hold everything, which costs less.
 */
export function blockBoxesBy(
  pathStart: ArrayLike<number>,
  enclose: (first: number, last: number, boxes: Float64Array, at: number) => void,
): BlockBoxes {
  const levels: BlockBoxes = [];
  let boxes = filledBoxes(Math.max(0, pathStart[pathStart.length - 1] - 1) >> BLOCK_BITS, -Infinity);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    const end = pathStart[path + 1];
    if (end - pathStart[path] < LONG_PATH) continue;
    for (let block = (pathStart[path] + BLOCK_EDGES - 1) >> BLOCK_BITS; (block + 1) * BLOCK_EDGES < end; block++) {
      enclose(block * BLOCK_EDGES, (block + 1) * BLOCK_EDGES, boxes, 4 * block);
    }
  }
  while (boxes.length > 0) {
    levels.push(boxes);
    const finer = boxes;
    boxes = emptyBoxes((finer.length / 4) >> BLOCK_BITS);
    for (let i = 0; i < boxes.length * BLOCK_EDGES; i += 2) {
      widen(boxes, 4 * (i >> (BLOCK_BITS + 2)), finer[i], finer[i + 1]);
    }
  }
  return levels;
}

/** The end of the longest block from `index` that misses the closed box and ends by `last`; else `index + 1`. */
export function leap(
  levels: BlockBoxes,
  index: number,
  last: number,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): number {
  let end = index + 1;
  for (let bits = BLOCK_BITS; (index & ((1 << bits) - 1)) === 0 && index + (1 << bits) <= last; bits += BLOCK_BITS) {
    const boxes = levels[bits / BLOCK_BITS - 1];
    const at = 4 * (index >> bits);
    if (boxes[at] <= maxX && boxes[at + 1] <= maxY && boxes[at + 2] >= minX && boxes[at + 3] >= minY) break;
    end = index + (1 << bits);
  }
  return end;
}
