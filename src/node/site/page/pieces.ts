// A feature as the tiles have cut it. MapLibre's feature state would need ids, which most tilesets lack.

export type Point = [x: number, y: number];

/** What one tile has of a feature. Its units are tiles of its zoom, so the tile reaches from `x` to `x + 1`. */
export interface Piece {
  x: number;
  y: number;
  isPolygon: boolean;
  paths: Point[][];
}

/** Under half of the finest grid's step: what runs along a tile's edge is a cut, and no border. */
const INSET = 1 / 20_000;
/** How far neighbouring tiles may disagree on where a path crosses their edge. */
const SLACK = 1 / 1000;

/** `first` and those of `others` that it goes on into, from tile to tile. `columns` is the width of the world. */
export function connectedPieces(first: Piece, others: Piece[], columns: number): Piece[] {
  const [joined, left] = [[first], new Set(others.filter(({ x, y }) => x !== first.x || y !== first.y))];
  for (const piece of joined) {
    for (const [axis, side] of [0, 1, 2, 3].map((n) => [n >> 1, n % 2])) {
      const doors = doorsOf(piece, axis, side);
      if (doors.length === 0) continue;
      const step = 2 * side - 1;
      const [x, y] = axis === 0 ? [(piece.x + step + columns) % columns, piece.y] : [piece.x, piece.y + step];
      for (const other of left) {
        if (other.x !== x || other.y !== y || !overlap(doors, doorsOf(other, axis, 1 - side))) continue;
        left.delete(other);
        joined.push(other);
      }
    }
  }
  return joined;
}

/** The piece's paths, less all that is not strictly inside its tile. */
export function strokesOf({ x, y, paths }: Piece): Point[][] {
  const strokes: Point[][] = [];
  for (const path of paths) {
    let isJoined = false;
    for (let i = 1; i < path.length; i++) {
      const [a, b] = [path[i - 1], path[i]];
      let [from, to] = [0, 1];
      for (const [axis, start] of [x, y].entries()) {
        const [t, u] = [start + INSET, start + 1 - INSET].map((edge) => (edge - a[axis]) / (b[axis] - a[axis]));
        [from, to] = [Math.max(from, Math.min(t, u)), Math.min(to, Math.max(t, u))];
      }
      const at = (t: number): Point => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
      if (from < to && !isJoined) strokes.push([at(from)]);
      if (from < to) strokes[strokes.length - 1].push(at(to));
      isJoined = from < to && to === 1;
    }
  }
  return strokes;
}

/**
 * The stretches of a tile's edge through which a piece leaves it. Two polygons that only meet at that edge share a
 * point there, and no stretch.
 */
function doorsOf({ x, y, isPolygon, paths }: Piece, axis: number, side: number): Point[] {
  const [start, along] = axis === 0 ? [x, y] : [y, x];
  const edge = start + (side === 0 ? INSET : 1 - INSET);
  const crossings: number[] = [];
  for (const path of paths) {
    for (let i = 1; i < path.length; i++) {
      const [a, b] = [path[i - 1], path[i]];
      if (a[axis] < edge === b[axis] < edge) continue;
      crossings.push(a[1 - axis] + ((edge - a[axis]) / (b[axis] - a[axis])) * (b[1 - axis] - a[1 - axis]));
    }
  }
  crossings.sort((a, b) => a - b);
  const doors = isPolygon
    ? crossings.flatMap((at, i): Point[] => (i % 2 === 1 ? [[crossings[i - 1], at]] : []))
    : crossings.map((at): Point => [at - SLACK, at + SLACK]);
  return doors.map(([from, to]): Point => [Math.max(along, from), Math.min(along + 1, to)]).filter(([a, b]) => a < b);
}

function overlap(doors: Point[], others: Point[]): boolean {
  return doors.some(([a, b]) =>
    others.some(([c, d]) => Math.min(b, d) - Math.max(a, c) > Math.min(SLACK, (b - a) / 2, (d - c) / 2)),
  );
}
