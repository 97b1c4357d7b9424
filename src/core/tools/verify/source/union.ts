import { Edges } from '../measure/edges.ts';
import type { Outline } from './outline.ts';
import { joinIntoLoops, type Piece, windingOutline } from './polygon-outline.ts';

/**
 * The rings of the union of some polygons of an outline, with the inside on their right. The borders between them cancel
 * first, which leaves few edges to be cut where members overlap.
 */
export function unionOf(outline: Outline, members: number[]): number[][] {
  const rings = new Edges();
  for (const ring of withoutInnerBorders(outline, members)) rings.addPath(ring, rings.pathCount);
  return windingOutline(rings).map(pathOf);
}

/** The same, with the members that overlap left as they are. */
export function withoutInnerBorders(outline: Outline, members: number[]): number[][] {
  return joinIntoLoops(uncancelled(outline, members)).map(pathOf);
}

const pathOf = (loop: Piece[]): number[] => loop.flatMap(({ path }) => path);

function uncancelled({ edges, twins, ranges }: Outline, members: number[]): Piece[] {
  const forEachEdge = (visit: (edge: number, leader: number) => void): void => {
    for (const member of members) {
      for (let edge = ranges[member][0]; edge < ranges[member][1]; edge++) visit(edge, twins.leaderOf(edge));
    }
  };
  /** By leader: how many more of the members' edges run its way than against it. */
  const surpluses = new Map<number, number>();
  forEachEdge((edge, leader) => {
    const surplus = (surpluses.get(leader) ?? 0) + twins.sense(leader, edge);
    if (surplus === 0) surpluses.delete(leader);
    else surpluses.set(leader, surplus);
  });

  const pieces: Piece[] = [];
  let last = -1;
  forEachEdge((edge, leader) => {
    const [surplus, sense] = [surpluses.get(leader) ?? 0, twins.sense(leader, edge)];
    if (surplus * sense <= 0) return;
    surpluses.set(leader, surplus - sense);
    const segment = edges.at(edge);
    const goesOn = edge === last + 1 && pieces.at(-1)?.ring === edges.pathOf(edge);
    if (goesOn) pieces[pieces.length - 1].path.push(segment[2], segment[3]);
    else pieces.push({ path: segment, ring: edges.pathOf(edge) });
    last = edge;
  });
  return pieces;
}
