import Flatbush from 'flatbush';
import { emptyBoxes, widen } from '../geometry/run-boxes.ts';
import type { SourceGeometry } from '../project/source.ts';

/** One box would make a neighbour of every piece between a mainland and its islands. */
const COVER_BOXES = 64;

/** A few boxes that hold all of a piece between them. Other pieces tell from them whether to read it. */
export function coverOf({ xy, pathStart }: SourceGeometry): Float64Array {
  const boxes = emptyBoxes(pathStart.length - 1);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let v = pathStart[path]; v < pathStart[path + 1]; v++) widen(boxes, 4 * path, xy[2 * v], xy[2 * v + 1]);
  }
  const order = spatialOrder(boxes);
  const cover = emptyBoxes(Math.min(COVER_BOXES, order.length));
  order.forEach((path, rank) => {
    widenToBox(cover, 4 * Math.floor((rank * cover.length) / 4 / order.length), boxes, 4 * path);
  });
  return cover;
}

/** The numbers of the boxes that are not empty, with near ones side by side, as a packed tree lists its leaves. */
export function spatialOrder(boxes: Float64Array): Int32Array {
  const filled = new Int32Array(boxes.length / 4).map((_, n) => n).filter((n) => boxes[4 * n] <= boxes[4 * n + 2]);
  if (filled.length === 0) return filled;
  const tree = new Flatbush(filled.length, 4);
  for (const n of filled) tree.add(boxes[4 * n], boxes[4 * n + 1], boxes[4 * n + 2], boxes[4 * n + 3]);
  tree.finish();
  return Int32Array.from(tree.search(-Infinity, -Infinity, Infinity, Infinity), (leaf) => filled[leaf]);
}

/** Widens the box that starts at `boxes[at]` to hold the one that starts at `others[from]`. */
export function widenToBox(boxes: Float64Array, at: number, others: Float64Array, from: number): void {
  widen(boxes, at, others[from], others[from + 1]);
  widen(boxes, at, others[from + 2], others[from + 3]);
}
