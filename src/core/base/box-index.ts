import { BoxTree } from './box-tree.ts';
import { IntList } from './lists.ts';

/** Below this many boxes, a scan costs less than building a tree. */
const TREE_FROM = 32;

/** Finds the boxes, given as minX, minY, maxX, maxY, that meet a closed box. The tree is built at the first query that needs it. */
export class BoxIndex {
  private readonly boxes: Float64Array;
  private tree: BoxTree | undefined;
  private scansLeft: number;
  private inTree: IntList | undefined;

  /** The first few queries may be `scans`, where there may be no more. */
  constructor(boxes: Float64Array, scans = 0) {
    this.scansLeft = scans;
    this.boxes = boxes;
  }

  /** Builds the tree now, so that no query waits for it. */
  prepare(): void {
    this.scansLeft = 0;
    this.search(0, 0, -1, -1);
  }

  /** The boxes' numbers, in no set order. */
  search(minX: number, minY: number, maxX: number, maxY: number): number[] {
    const { boxes } = this;
    const found: number[] = [];
    if (boxes.length >= 4 * TREE_FROM && this.scansLeft-- <= 0) {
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
