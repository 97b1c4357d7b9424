export const BLOCK_BITS = 4;
/** The shortest block. All blocks start at multiples of this. */
export const BLOCK_EDGES = 1 << BLOCK_BITS;
const LONG_PATH = 128;

/**
 * Bounding boxes of every aligned block of 16, 256, 4096, … edges of a vertex sequence. A walk along a path uses
 * them to leap over what is far from its subject. The leap has the same winding about the subject as the block.
 */
export class BlockBoxes {
  readonly levels: Float64Array[];

  constructor(levels: Float64Array[]) {
    this.levels = levels;
  }

  /** Over the paths that start at these indices. Short paths get boxes that hold everything, which costs less. */
  static over(
    pathStart: ArrayLike<number>,
    xAt: (index: number) => number,
    yAt: (index: number) => number,
  ): BlockBoxes {
    return BlockBoxes.from(pathStart, (first, last, boxes, at) => {
      for (let i = at; i < at + 4; i++) boxes[i] = -boxes[i];
      for (let i = first; i <= last; i++) widen(boxes, at, xAt(i), yAt(i));
    });
  }

  /** As `over`, with a function that writes the box of the vertices from `first` to `last` at `boxes[at]`. */
  static from(
    pathStart: ArrayLike<number>,
    enclose: (first: number, last: number, boxes: Float64Array, at: number) => void,
  ): BlockBoxes {
    const levels: Float64Array[] = [];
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
      for (let i = 0; i < boxes.length * BLOCK_EDGES; i += 2)
        widen(boxes, 4 * (i >> (BLOCK_BITS + 2)), finer[i], finer[i + 1]);
    }
    return new BlockBoxes(levels);
  }

  /** The end of the longest block from `index` that misses the closed box and ends by `last`; else `index + 1`. */
  next(index: number, last: number, minX: number, minY: number, maxX: number, maxY: number): number {
    let end = index + 1;
    for (let bits = BLOCK_BITS; (index & ((1 << bits) - 1)) === 0 && index + (1 << bits) <= last; bits += BLOCK_BITS) {
      const boxes = this.levels[bits / BLOCK_BITS - 1];
      const at = 4 * (index >> bits);
      if (boxes[at] <= maxX && boxes[at + 1] <= maxY && boxes[at + 2] >= minX && boxes[at + 3] >= minY) break;
      end = index + (1 << bits);
    }
    return end;
  }
}

/** Boxes as minX, minY, maxX, maxY, each ready to be widened. */
export function emptyBoxes(count: number): Float64Array {
  return filledBoxes(count, Infinity);
}

function filledBoxes(count: number, least: number): Float64Array {
  const boxes = new Float64Array(4 * count);
  for (let i = 0; i < boxes.length; i += 4) {
    boxes[i] = boxes[i + 1] = least;
    boxes[i + 2] = boxes[i + 3] = -least;
  }
  return boxes;
}

/** Writes at `boxes[at]` the box that holds the vertices from `first` to `last`, with a margin. */
export function encloseVertices(
  xy: Float64Array,
  first: number,
  last: number,
  margin: number,
  boxes: Float64Array,
  at: number,
): void {
  let minX = xy[2 * first];
  let minY = xy[2 * first + 1];
  let maxX = minX;
  let maxY = minY;
  for (let i = 2 * first + 2; i <= 2 * last; i += 2) {
    if (xy[i] < minX) minX = xy[i];
    if (xy[i] > maxX) maxX = xy[i];
    if (xy[i + 1] < minY) minY = xy[i + 1];
    if (xy[i + 1] > maxY) maxY = xy[i + 1];
  }
  boxes[at] = minX - margin;
  boxes[at + 1] = minY - margin;
  boxes[at + 2] = maxX + margin;
  boxes[at + 3] = maxY + margin;
}

/** Widens the box that starts at `boxes[at]` to hold the point. */
export function widen(boxes: Float64Array, at: number, x: number, y: number): void {
  if (x < boxes[at]) boxes[at] = x;
  if (y < boxes[at + 1]) boxes[at + 1] = y;
  if (x > boxes[at + 2]) boxes[at + 2] = x;
  if (y > boxes[at + 3]) boxes[at + 3] = y;
}

/** Widens the box that starts at `boxes[at]` to hold the one that starts at `others[from]`. */
export function widenToBox(boxes: Float64Array, at: number, others: Float64Array, from: number): void {
  widen(boxes, at, others[from], others[from + 1]);
  widen(boxes, at, others[from + 2], others[from + 3]);
}

/** The longer side of the box round those from number `first` up to `end`. */
export function spanOf(boxes: Float64Array, first: number, end = first + 1): number {
  let span = 0;
  for (let axis = 0; axis < 2; axis++) {
    let least = Infinity;
    let most = -Infinity;
    for (let n = first; n < end; n++) {
      least = Math.min(least, boxes[4 * n + axis]);
      most = Math.max(most, boxes[4 * n + 2 + axis]);
    }
    span = Math.max(span, most - least);
  }
  return span;
}
