import { LINE, POLYGON } from '../../source/source.ts';
import type { Box, Path } from '../layers/paths.ts';

/**
 * Clips a feature's paths to a box, sides included, and rounds nothing. A line ends where it leaves. A ring goes on along
 * the side, as in Sutherland and Hodgman's method, which changes no winding inside.
 */
export function clipPaths(type: number, paths: Path[], [minX, minY, maxX, maxY]: Box): Path[] {
  if (type !== LINE && type !== POLYGON)
    return paths.filter(([x, y]) => x >= minX && x <= maxX && y >= minY && y <= maxY);
  return clipToBand(clipToBand(paths, 0, minX, maxX, type === POLYGON), 1, minY, maxY, type === POLYGON);
}

function clipToBand(paths: Path[], axis: number, low: number, high: number, areRings: boolean): Path[] {
  const parts: Path[] = [];
  let part: Path = [];
  const endPart = (): void => {
    if (part.length >= (areRings ? 6 : 4)) parts.push(part);
    part = [];
  };
  for (const path of paths) {
    for (let i = 0; i < path.length; i += 2) {
      const from = path[i + axis];
      if (from >= low && from <= high) part.push(path[i], path[i + 1]);
      if (i + 2 === path.length && !areRings) break;
      const next = (i + 2) % path.length;
      const to = path[next + axis];
      const first = from < to ? low : high;
      const second = from < to ? high : low;
      if ((from - first) * (to - first) < 0) addCrossing(part, path, i, next, axis, first);
      if ((from - second) * (to - second) < 0) addCrossing(part, path, i, next, axis, second);
      if (!areRings && part.length > 0 && (to < low || to > high)) endPart();
    }
    endPart();
  }
  return parts;
}

/** The edge is always taken from its lower end, so that two polygons that share it are cut at the very same point. */
function addCrossing(part: Path, path: Path, i: number, j: number, axis: number, at: number): void {
  const [a, b] = path[i + axis] < path[j + axis] ? [i, j] : [j, i];
  const other = 1 - axis;
  const share = (at - path[a + axis]) / (path[b + axis] - path[a + axis]);
  const across = path[a + other] + share * (path[b + other] - path[a + other]);
  if (axis === 0) part.push(at, across);
  else part.push(across, at);
}

/** Whether a clipped ring only runs along the sides of the box, so that it holds either all of it or none. */
export function isAlongSides(ring: Path, box: Box): boolean {
  for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
    const isOnSide = (axis: number): boolean =>
      ring[i + axis] === ring[before + axis] && (ring[i + axis] === box[axis] || ring[i + axis] === box[axis + 2]);
    if (!isOnSide(0) && !isOnSide(1)) return false;
  }
  return true;
}
