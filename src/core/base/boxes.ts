/** Boxes as minX, minY, maxX, maxY, each ready to be widened. */
export function emptyBoxes(count: number): Float64Array {
  return filledBoxes(count, Infinity);
}

export function filledBoxes(count: number, least: number): Float64Array {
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
