import { BoxTree } from './box-tree.ts';
import { IntList } from './lists.ts';

/** Below this many boxes, a scan costs less than building a tree. */
const TREE_FROM = 32;

const indexes = new WeakMap<Float64Array, BoxIndex>();
const inTree = new IntList();

/** Finds the boxes, given as minX, minY, maxX, maxY, that meet a closed box. The tree is built at the first query. */
export class BoxIndex {
  private readonly boxes: Float64Array;
  private tree: BoxTree | undefined;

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
    const found: number[] = [];
    if (boxes.length >= 4 * TREE_FROM) {
      this.tree ??= new BoxTree(boxes);
      this.tree.search(minX, minY, maxX, maxY, inTree);
      for (let n = 0; n < inTree.length; n++) found.push(inTree.data[n]);
      return found;
    }
    for (let i = 0; i < boxes.length; i += 4) {
      if (boxes[i] <= maxX && boxes[i + 1] <= maxY && boxes[i + 2] >= minX && boxes[i + 3] >= minY) found.push(i / 4);
    }
    return found;
  }
}
