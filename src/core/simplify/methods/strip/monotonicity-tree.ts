/**
 * For each vertex, the nearest one in the direction `step` that lies more than `margin` lower than it, or higher if
 * `sign` is −1. Where there is none, it is the number just outside the chain. O(n log n).
 *
 * In Buzer's monotonicity tree (section 6) a vertex's parent is the next one that is no higher, so the answer is among
 * its ancestors, which are sorted. Going through the chain against `step` visits that tree depth first, and only the
 * path to the root need be held.
 */
export function nearestBeyond(values: Float64Array, margin: number, sign: 1 | -1, step: 1 | -1): Int32Array {
  const count = values.length;
  const nearest = new Int32Array(count);
  const root = step > 0 ? count : -1;
  const ancestors = [root];
  for (let vertex = root - step; vertex >= 0 && vertex < count; vertex -= step) {
    const value = values[vertex];
    while (ancestors.length > 1 && sign * (value - values[ancestors[ancestors.length - 1]]) < 0) ancestors.pop();
    let low = 0;
    for (let high = ancestors.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (sign * (value - values[ancestors[middle]]) > margin) low = middle;
      else high = middle - 1;
    }
    nearest[vertex] = ancestors[low];
    ancestors.push(vertex);
  }
  return nearest;
}
