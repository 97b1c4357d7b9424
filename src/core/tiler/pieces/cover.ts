import { emptyBoxes, widen, widenToBox } from '../../base/boxes.ts';
import { hilbertOrder } from '../../base/hilbert-order.ts';
import type { SourceGeometry } from '../../source/source.ts';

/** One box would make a neighbour of every piece between a mainland and its islands. */
const COVER_BOXES = 64;

export function boxesOfPaths({ xy, pathStart }: SourceGeometry): Float64Array {
  const boxes = emptyBoxes(pathStart.length - 1);
  for (let path = 0; path + 1 < pathStart.length; path++) {
    for (let v = pathStart[path]; v < pathStart[path + 1]; v++) widen(boxes, 4 * path, xy[2 * v], xy[2 * v + 1]);
  }
  return boxes;
}

/** A few boxes that hold all of a piece's between them. Other pieces tell from them whether to read it. */
export function coverOf(boxes: Float64Array): Float64Array {
  const order = hilbertOrder(boxes).filter((path) => boxes[4 * path] <= boxes[4 * path + 2]);
  const cover = emptyBoxes(Math.min(COVER_BOXES, order.length));
  order.forEach((path, rank) => {
    widenToBox(cover, 4 * Math.floor((rank * cover.length) / 4 / order.length), boxes, 4 * path);
  });
  return cover;
}
