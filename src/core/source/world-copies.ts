import { WORLD } from './mercator.ts';
import type { Path } from './unwrap.ts';

/** West, north, east and south, on the lattice. */
export type Box = [minX: number, minY: number, maxX: number, maxY: number];

/** How far beyond the world geometry is kept: the buffer of zoom 0 and two pixels more, so that no tile shows the cut. */
export function marginOf({ buffer, extent }: { buffer: number; extent: number }): number {
  return WORLD * (buffer / extent + 2 / 512);
}

export function boxOf(path: ArrayLike<number>, from = 0, to = path.length): Box {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let i = from; i < to; i += 2) {
    if (path[i] < minX) minX = path[i];
    if (path[i] > maxX) maxX = path[i];
    if (path[i + 1] < minY) minY = path[i + 1];
    if (path[i + 1] > maxY) maxY = path[i + 1];
  }
  return [minX, minY, maxX, maxY];
}

/**
 * The copies of a path, a whole number of worlds apart, that reach the world or the margin round it.
 * Tile buffers at the antimeridian then fill like any others, and no later stage needs to wrap.
 */
export function worldCopies(path: Path, [minX, , maxX]: Box, margin: number): Path[] {
  const copies: Path[] = [];
  for (let turns = Math.ceil((-margin - maxX) / WORLD); minX + turns * WORLD <= WORLD + margin; turns++) {
    copies.push(turns === 0 ? path : path.map((value, i) => (i % 2 ? value : value + turns * WORLD)));
  }
  return copies;
}

/** Adds a vertex wherever the path crosses the antimeridian, so that both ends of the map agree on the place. */
export function withSeamVertices(path: Path): Path {
  const result: Path = [path[0], path[1]];
  for (let i = 2; i < path.length; i += 2) {
    const eastward = path[i] > path[i - 2];
    let seam = (eastward ? Math.floor(path[i - 2] / WORLD) + 1 : Math.ceil(path[i - 2] / WORLD) - 1) * WORLD;
    for (; eastward ? seam < path[i] : seam > path[i]; seam += eastward ? WORLD : -WORLD) {
      result.push(...crossing(path, i, 0, seam));
    }
    result.push(path[i], path[i + 1]);
  }
  return result;
}

/** Cuts away what lies beyond the margin. A ring stays one ring, running along the cut; a line may fall apart. */
export function trimToMargin(path: Path, isRing: boolean, margin: number): Path[] {
  let pieces = [path];
  for (const axis of [0, 1]) {
    pieces = pieces.flatMap((piece) => keepSide(piece, isRing, axis, -margin, 1));
    pieces = pieces.flatMap((piece) => keepSide(piece, isRing, axis, WORLD + margin, -1));
  }
  return pieces;
}

function keepSide(path: Path, isRing: boolean, axis: number, limit: number, inward: 1 | -1): Path[] {
  const isInside = (i: number): boolean => (path[i + axis] - limit) * inward >= 0;
  const pieces: Path[] = [];
  let piece: Path = [];
  for (let i = 0; i < path.length; i += 2) {
    if (i > 0 && isInside(i) !== isInside(i - 2)) piece.push(...crossing(path, i, axis, limit));
    if (isInside(i)) piece.push(path[i], path[i + 1]);
    else if (!isRing && piece.length > 0) {
      pieces.push(piece);
      piece = [];
    }
  }
  if (piece.length === 0) return pieces;
  if (isRing) piece.push(piece[0], piece[1]);
  return [...pieces, piece];
}

/** Where the edge into `path[end]` meets the line `axis = at`: the same point from either direction. */
function crossing(path: Path, end: number, axis: number, at: number): [number, number] {
  const [low, high] = path[end - 2 + axis] < path[end + axis] ? [end - 2, end] : [end, end - 2];
  const share = (at - path[low + axis]) / (path[high + axis] - path[low + axis]);
  const along = path[low + 1 - axis] + Math.round(share * (path[high + 1 - axis] - path[low + 1 - axis]));
  return axis === 0 ? [at, along] : [along, at];
}
