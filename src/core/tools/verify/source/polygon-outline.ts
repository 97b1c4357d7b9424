// The outline of a source polygon, whatever its rings do. A part is what its shells wind round, less what its
// holes wind round; a hole that shares no area with its shell is an island; a feature is the union of its
// parts. Rings are cut where they meet, and a piece is outline if the feature is on just one side of it.

import { append } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import type { Edges } from '../measure/edges.ts';
import {
  commonStretch,
  crossingShare,
  crossProperly,
  dot,
  endOf,
  liesOn,
  type Point,
  pointAt,
  pointBeside,
  type Segment,
  shareAlong,
  startOf,
  touchPoint,
} from '../measure/segment.ts';

/** How far to each side of a piece the rings are counted: well under a lattice unit, well over rounding error. */
const PROBE_LATTICE_UNITS = 1 / 64;

/** x0, y0, x1, y1, … */
type Path = number[];

interface Cut {
  share: number;
  point: Point;
}

/** A stretch of a ring that nothing meets between its ends. */
export interface Piece {
  path: Path;
  ring: number;
}

/** With what is found on each side of it. */
interface SidedPiece<Side> extends Piece {
  right: Side;
  left: Side;
}

/**
 * Simple loops of pieces, with the feature on their right. Each of `rings` owns itself, and `ringParts` says what
 * it is, as `Source.pathPart` does.
 */
export function polygonOutline(rings: Edges, ringParts: ArrayLike<number>): Piece[][] {
  const index = new EdgeIndex(rings);
  return outlineOf(
    index,
    (point) => index.ownersAround(point),
    (pieces) => insideTest(pieces, ringParts),
  );
}

/** The same for rings that have the inside on their right already, and may overlap: the outline of all that they cover. */
export function windingOutline(rings: Edges): Piece[][] {
  const index = new EdgeIndex(rings);
  return outlineOf(
    index,
    (point) => index.windingsAround(point, () => 0).get(0) ?? 0,
    () => (winding) => winding > 0,
  );
}

function outlineOf<Side>(
  index: EdgeIndex,
  probe: (point: Point) => Side,
  insideTestOf: (pieces: SidedPiece<Side>[]) => (side: Side) => boolean,
): Piece[][] {
  const cuts = findCuts(index);
  const pieces: SidedPiece<Side>[] = [];
  for (let ring = 0; ring < index.edges.pathCount; ring++) cutRing(index.edges, ring, cuts, probe, pieces);

  const isInside = insideTestOf(pieces);
  const outline = pieces
    .filter(({ right, left }) => isInside(right) !== isInside(left))
    .map(({ path, ring, right }) => ({ path: isInside(right) ? path : reversed(path), ring }));
  return cuts.size === 0 ? outline.map((piece) => [piece]) : joinIntoLoops(distinct(outline));
}

function distinct(pieces: Piece[]): Piece[] {
  return [...new Map(pieces.map((piece) => [`${piece.path.slice(0, 4)}`, piece])).values()];
}

/** By edge that meets another, apart from its neighbours' ends: where. */
function findCuts(index: EdgeIndex): Map<number, Cut[]> {
  const { edges } = index;
  const cuts = new Map<number, Cut[]>();
  const cutAtEnds = (edge: number, s: Segment, other: Segment): void => {
    append(cuts, edge, { share: 1, point: endOf(s) });
    for (const point of [startOf(other), endOf(other)]) {
      if (liesOn(s, ...point)) append(cuts, edge, { share: shareAlong(s, ...point), point });
    }
  };
  index.forEachPair((first, second) => {
    const s = edges.at(first);
    const t = edges.at(second);
    const areNeighbours = edges.step(first, 1) === second || edges.step(second, 1) === first;
    if (areNeighbours ? dot(s, t) < 0 && commonStretch(s, t) : touchPoint(s, t)) {
      cutAtEnds(first, s, t);
      cutAtEnds(second, t, s);
    } else if (crossProperly(s, t)) {
      const share = crossingShare(s, t);
      const point = pointAt(s, share).map(Math.round) as Point;
      append(cuts, first, { share, point });
      append(cuts, second, { share: crossingShare(t, s), point });
    }
  });
  return cuts;
}

function cutRing<Side>(
  edges: Edges,
  ring: number,
  cuts: Map<number, Cut[]>,
  probe: (point: Point) => Side,
  pieces: SidedPiece<Side>[],
): void {
  const startPiece = (segment: Segment, from: Cut, to: Cut): Piece => {
    const sideAt = (offset: number) => probe(pointBeside(segment, (from.share + to.share) / 2, offset));
    const path = [...from.point, ...to.point];
    pieces.push({ path, ring, right: sideAt(PROBE_LATTICE_UNITS), left: sideAt(-PROBE_LATTICE_UNITS) });
    return pieces[pieces.length - 1];
  };
  const [first, end] = edges.rangeOf(ring);
  let growing: Piece | undefined;
  for (let edge = first; edge < end; edge++) {
    const segment = edges.at(edge);
    const edgeCuts = cuts.get(edge);
    if (growing && !edgeCuts) {
      growing.path.push(segment[2], segment[3]);
      continue;
    }
    const stops = [{ share: 0, point: startOf(segment) }, ...(edgeCuts ?? []), { share: 1, point: endOf(segment) }];
    stops.sort((a, b) => a.share - b.share);
    for (let i = 1; i < stops.length; i++) {
      if (`${stops[i - 1].point}` !== `${stops[i].point}`) growing = startPiece(segment, stops[i - 1], stops[i]);
    }
    if (edgeCuts) growing = undefined;
  }
}

/** Tells from the rings that wind round a place whether it is in the feature. */
function insideTest(pieces: SidedPiece<number[]>[], ringParts: ArrayLike<number>): (rings: number[]) => boolean {
  const isHole = (ring: number): boolean => ringParts[ring] % 2 === 1;
  const isHoleOf = (hole: number, shell: number): boolean => isHole(hole) && ringParts[hole] === ringParts[shell] + 1;
  const trueHoles = new Set<number>();
  for (const rings of pieces.flatMap(({ right, left }) => [right, left])) {
    for (const hole of rings) if (rings.some((shell) => isHoleOf(hole, shell))) trueHoles.add(hole);
  }
  return (rings) => rings.some((ring) => (isHole(ring) ? !trueHoles.has(ring) : !rings.some((r) => isHoleOf(r, ring))));
}

/** Joins pieces end to end, closing a loop whenever the walk comes back to a place. */
export function joinIntoLoops(pieces: Piece[]): Piece[][] {
  const startKey = ({ path }: Piece): string => `${path[0]},${path[1]}`;
  const endKey = ({ path }: Piece): string => `${path.at(-2)},${path.at(-1)}`;
  const leaving = new Map<string, Piece[]>();
  for (const piece of pieces) append(leaving, startKey(piece), piece);

  const loops: Piece[][] = [];
  for (const origin of leaving.keys()) {
    const walk: Piece[] = [];
    const placeInWalk = new Map<string, number>();
    for (let piece = leaving.get(origin)?.pop(); piece; piece = leaving.get(endKey(piece))?.pop()) {
      placeInWalk.set(startKey(piece), walk.push(piece) - 1);
      const loop = walk.splice(placeInWalk.get(endKey(piece)) ?? walk.length);
      for (const part of loop) placeInWalk.delete(startKey(part));
      if (loop.length > 0) loops.push(loop);
    }
    // Crossings closer together than a lattice unit can leave ends that do not quite join.
    if (walk.length > 0) loops.push(walk);
    for (const unjoined of leaving.get(origin)?.splice(0) ?? []) loops.push([unjoined]);
  }
  return loops;
}

function reversed(path: Path): Path {
  return path.map((_, i) => path[path.length - 2 - i + 2 * (i % 2)]);
}
