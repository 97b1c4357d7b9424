import type { Method } from '../method.ts';
import { fitsZone } from './zone.ts';

/** The most edges that `fewestSegments` takes. */
export const SHORT_CHAIN = 64;

const UNREACHED = -1;

// Reused between calls, since most chains have a handful of vertices.
const parent = new Int32Array(SHORT_CHAIN + 1);
const reached = new Int32Array(SHORT_CHAIN + 1);

/**
 * The fewest segments that fit their zones, on a short chain. O(n r²), where a segment can skip r vertices.
 *
 * A breadth-first search of Imai and Iri's graph of shortcuts. Chan and Chin's wedge finds the candidates: the
 * directions from a start that pass within reach of the vertices so far. The scan ends when none is left.
 *
 *               ___---  left
 *     start •<──○───○────○──•  target
 *               ‾‾‾---  right
 */
export const fewestSegments: Method = (xy, first, last, tolerance, allows, kept) => {
  const end = last - first;
  for (let i = 0; i <= end; i++) parent[i] = UNREACHED;
  // A little wide, so that `fitsZone` alone decides the ties.
  const radius = tolerance.chord * (1 + 1e-6);
  let count = 0;
  reached[count++] = 0;

  levels: for (let levelStart = 0, levelEnd = 1; ; levelStart = levelEnd, levelEnd = count) {
    for (let n = levelEnd - 1; n >= levelStart; n--) {
      const start = reached[n];
      const startX = xy[2 * (first + start)];
      const startY = xy[2 * (first + start) + 1];
      // Zero vectors stand for the whole plane.
      let leftX = 0;
      let leftY = 0;
      let rightX = 0;
      let rightY = 0;
      for (let target = start + 1; target <= end; target++) {
        const dx = xy[2 * (first + target)] - startX;
        const dy = xy[2 * (first + target) + 1] - startY;
        if (
          parent[target] === UNREACHED &&
          rightX * dy >= rightY * dx &&
          dx * leftY >= dy * leftX &&
          (target === start + 1 ||
            (fitsZone(xy, first + start, first + target, tolerance) && allows(first + start, first + target)))
        ) {
          parent[target] = start;
          if (target === end) break levels;
          reached[count++] = target;
        }
        const squaredTangent = dx * dx + dy * dy - radius * radius;
        if (squaredTangent <= 0) continue;
        const tangent = Math.sqrt(squaredTangent) * (1 - 1e-12);
        const newLeftX = dx * tangent - dy * radius;
        const newLeftY = dy * tangent + dx * radius;
        const newRightX = dx * tangent + dy * radius;
        const newRightY = dy * tangent - dx * radius;
        const narrowsLeft = newLeftX * leftY >= newLeftY * leftX;
        const narrowsRight = rightX * newRightY >= rightY * newRightX;
        if (rightX * newLeftY < rightY * newLeftX && newRightX * leftY < newRightY * leftX) break;
        if (narrowsLeft) {
          leftX = newLeftX;
          leftY = newLeftY;
        }
        if (narrowsRight) {
          rightX = newRightX;
          rightY = newRightY;
        }
        if (rightX * leftY < rightY * leftX) break;
      }
    }
  }

  count = 0;
  for (let vertex = end; vertex !== 0; vertex = parent[vertex]) reached[count++] = vertex;
  while (count > 0) kept.push(first + reached[--count]);
};
