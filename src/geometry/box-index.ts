import Flatbush from 'flatbush';

/** Below this many boxes, a scan costs less than building a tree. */
const TREE_FROM = 32;

const indexes = new WeakMap<Float64Array, BoxIndex>();

/** Finds the boxes, given as minX, minY, maxX, maxY, that meet a closed box. The tree is built at the first query. */
export class BoxIndex {
  private readonly boxes: Float64Array;
  private tree: Flatbush | undefined;

  constructor(boxes: Float64Array) {
    this.boxes = boxes;
  }

  /** The one index of these boxes, which lives as long as they do. */
  static of(boxes: Float64Array): BoxIndex {
    const index = indexes.get(boxes) ?? new BoxIndex(boxes);
    indexes.set(boxes, index);
    return index;
  }

  /** The boxes' numbers, in no set order. */
  search(minX: number, minY: number, maxX: number, maxY: number): number[] {
    const { boxes } = this;
    if (boxes.length >= 4 * TREE_FROM) {
      this.tree ??= buildTree(boxes);
      return this.tree.search(minX, minY, maxX, maxY);
    }
    const found: number[] = [];
    for (let i = 0; i < boxes.length; i += 4) {
      if (boxes[i] <= maxX && boxes[i + 1] <= maxY && boxes[i + 2] >= minX && boxes[i + 3] >= minY) found.push(i / 4);
    }
    return found;
  }

  /** Visits each pair of boxes that meet, once. */
  forEachPair(visit: (first: number, second: number) => void): void {
    const { boxes } = this;
    for (let n = 0; 4 * n < boxes.length; n++) {
      for (const other of this.search(boxes[4 * n], boxes[4 * n + 1], boxes[4 * n + 2], boxes[4 * n + 3])) {
        if (other > n) visit(n, other);
      }
    }
  }
}

function buildTree(boxes: Float64Array): Flatbush {
  const tree = new Flatbush(boxes.length / 4);
  for (let i = 0; i < boxes.length; i += 4) tree.add(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3]);
  tree.finish();
  return tree;
}
