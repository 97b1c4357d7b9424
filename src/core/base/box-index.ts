import { BoxTree } from './box-tree.ts';
import { IntList } from './lists.ts';

/** Below this many boxes, a scan costs less than building a tree. */
const TREE_FROM = 32;
/** A tree costs about as much as this many scans, and after an edit there may be no more queries than that. */
const SCANS_FIRST = 24;

/** Finds the boxes, given as minX, minY, maxX, maxY, that meet a closed box. The tree is built once it is sure to pay. */
export class BoxIndex {
  private readonly boxes: Float64Array;
  private tree: BoxTree | undefined;
  private queries = 0;
  private inTree: IntList | undefined;

  constructor(boxes: Float64Array) {
    this.boxes = boxes;
  }

  /** The boxes' numbers, in no set order. */
  search(minX: number, minY: number, maxX: number, maxY: number): number[] {
    const { boxes } = this;
    const found: number[] = [];
    if (boxes.length >= 4 * TREE_FROM && ++this.queries > SCANS_FIRST) {
      this.tree ??= new BoxTree(boxes);
      this.inTree ??= new IntList();
      this.tree.search(minX, minY, maxX, maxY, this.inTree);
      for (let n = 0; n < this.inTree.length; n++) found.push(this.inTree.data[n]);
      return found;
    }
    for (let i = 0; i < boxes.length; i += 4) {
      if (boxes[i] <= maxX && boxes[i + 1] <= maxY && boxes[i + 2] >= minX && boxes[i + 3] >= minY) found.push(i / 4);
    }
    return found;
  }
}
