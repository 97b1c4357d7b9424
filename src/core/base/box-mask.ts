import { emptyBoxes, widenToBox } from './boxes.ts';

/**
 * Some boxes, painted on a raster. It tells in constant time whether another box may meet one of them, however many they
 * are and however they overlap. It errs by a pixel of the raster at most, and only towards yes.
 */
export class BoxMask {
  private readonly bounds = emptyBoxes(1);
  private readonly side: number;
  private readonly pixelsPerUnit: number;
  /** By corner of a pixel, in rows of `side + 1`: how many painted pixels are above it and to its left. */
  private readonly painted: Int32Array;

  /** Each box is widened by the margin, which must be above 0. The raster has `side` pixels each way. */
  constructor(boxes: Float64Array, margin: number, side: number) {
    const { bounds } = this;
    const wide = boxes.map((value, i) => value + (i & 2 ? margin : -margin));
    for (let at = 0; at < wide.length; at += 4) widenToBox(bounds, 0, wide, at);
    this.side = side;
    this.pixelsPerUnit = side / Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);

    // Marks at the corners of each box add up to how many boxes cover a pixel (Crow 1984).
    const row = side + 1;
    const covers = new Int32Array(row * row);
    for (let at = 0; at < wide.length; at += 4) {
      const [left, right] = [this.pixelOf(wide[at], 0), this.pixelOf(wide[at + 2], 0) + 1];
      const [top, bottom] = [this.pixelOf(wide[at + 1], 1), this.pixelOf(wide[at + 3], 1) + 1];
      covers[top * row + left]++;
      covers[top * row + right]--;
      covers[bottom * row + left]--;
      covers[bottom * row + right]++;
    }
    addUp(covers, row);
    this.painted = new Int32Array(row * row);
    for (let at = row + 1; at < covers.length; at++) this.painted[at] = +(covers[at - row - 1] > 0);
    addUp(this.painted, row);
  }

  /** Of the box that starts at `boxes[at]`. */
  mayMeet(boxes: Float64Array, at: number): boolean {
    const { bounds, painted } = this;
    if (boxes[at] > bounds[2] || boxes[at + 1] > bounds[3] || boxes[at + 2] < bounds[0] || boxes[at + 3] < bounds[1])
      return false;
    const left = this.pixelOf(boxes[at], 0);
    const right = this.pixelOf(boxes[at + 2], 0) + 1;
    const top = this.pixelOf(boxes[at + 1], 1) * (this.side + 1);
    const bottom = (this.pixelOf(boxes[at + 3], 1) + 1) * (this.side + 1);
    return painted[bottom + right] - painted[bottom + left] > painted[top + right] - painted[top + left];
  }

  private pixelOf(coordinate: number, axis: number): number {
    return Math.max(0, Math.min(this.side - 1, (coordinate - this.bounds[axis]) * this.pixelsPerUnit)) | 0;
  }
}

/** Replaces each number of a square table by the sum of those up to its row and column. */
function addUp(table: Int32Array, row: number): void {
  for (let start = 0; start < table.length; start += row) {
    for (let at = start, sum = 0; at < start + row; at++) {
      sum += table[at];
      table[at] = start > 0 ? sum + table[at - row] : sum;
    }
  }
}
