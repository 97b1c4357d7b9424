// Where lines meet in the source: one entry for a place, however many lines pass through it.

import { remember } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { addToRanges, type Edges, type Range } from '../measure/edges.ts';
import { crossingShare, crossProperly, endOf, liesOn, type Point, pointAt, startOf } from '../measure/segment.ts';
import type { Twins } from '../measure/twins.ts';

export interface Meeting {
  point: Point;
  isAtVertex: boolean;
  /** One of each set of twins that passes through the point. */
  distinctEdges: number[];
}

/** `lines` are the ranges of the edges that count. */
export function meetingsOf(edges: Edges, twins: Twins, lines: Range[]): Meeting[] {
  const crossings: Meeting[] = [];
  const atVertices = new Map<string, { point: Point; through: Set<number> }>();
  const addEndsOn = (edge: number, other: number): void => {
    const segment = edges.at(edge);
    for (const point of [startOf(segment), endOf(segment)]) {
      if (!liesOn(edges.at(other), point[0], point[1])) continue;
      remember(atVertices, `${point}`, () => ({ point, through: new Set<number>() }))
        .through.add(edge)
        .add(other);
    }
  };

  const distinct: Range[] = [];
  const isSeen = new Uint8Array(edges.count);
  for (const [from, to] of lines) {
    for (let edge = from; edge < to; edge++) {
      if (isSeen[twins.leaderOf(edge)]) continue;
      isSeen[twins.leaderOf(edge)] = 1;
      addToRanges(distinct, edge);
      if (twins.countOf(edge) > 1) addEndsOn(edge, edge);
    }
  }
  new EdgeIndex(edges, distinct).forEachPair((first, second) => {
    const areAlone = twins.countOf(first) === 1 && twins.countOf(second) === 1;
    if (areAlone && edges.pathOf(first) === edges.pathOf(second)) return;
    const [s, t] = [edges.at(first), edges.at(second)];
    if (crossProperly(s, t)) {
      crossings.push({ point: pointAt(s, crossingShare(s, t)), isAtVertex: false, distinctEdges: [first, second] });
    } else {
      addEndsOn(first, second);
      addEndsOn(second, first);
    }
  });
  return crossings.concat(
    Array.from(atVertices.values(), ({ point, through }) => ({ point, isAtVertex: true, distinctEdges: [...through] })),
  );
}
