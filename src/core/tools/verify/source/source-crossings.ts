// Finds the crossing in the source that a drawn crossing stands for.

import { append, remember } from '../measure/collections.ts';
import { type Crossing, crossingAt } from '../measure/crossing.ts';
import type { EdgeIndex } from '../measure/edge-index.ts';
import {
  boxAround,
  distanceBetween,
  distanceTo,
  EVERYWHERE,
  type Point,
  type Segment,
  squareAround,
} from '../measure/segment.ts';
import type { Outline } from './outline.ts';
import type { Subject, Subjects } from './subjects.ts';

/** An edge, with so many of its path's edges behind it and ahead of it. */
export interface Course {
  edge: number;
  behind: number;
  ahead: number;
}

/** Any two paths that take these courses cross. */
export type Witness = [Course, Course];

export class SourceCrossings {
  private readonly outline: Outline;
  private readonly subjects: Subjects;
  /** How far apart two source paths can be whose drawings touch. */
  private readonly reach: number;
  /** By leading edge: its twins, by subject. */
  private readonly twinsBySubject = new Map<number, Map<Subject, number[]>>();
  /** By ordered pair of features. */
  private readonly corridors = new Map<number, Set<number>>();

  constructor(outline: Outline, subjects: Subjects, reach: number) {
    this.outline = outline;
    this.subjects = subjects;
    this.reach = reach;
  }

  /** A clear crossing of two subjects that begins on edges within a radius of a point. */
  witnessNear(subject: Subject, other: Subject, point: Point, radius: number): Witness | undefined {
    const { edges } = this.outline;
    const isNear = (edge: number): boolean => distanceTo(edges.at(edge), point[0], point[1]) <= radius;
    let witness: Witness | undefined;
    const isWitness = (first: number, second: number): boolean => {
      const crossing = isNear(first) && isNear(second) ? crossingAt(edges, first, second) : undefined;
      if (crossing && crossing.kind !== 'unclear') witness = witnessOf(crossing, first, second);
      return witness !== undefined;
    };
    subject.index.somePairWith(other.index, squareAround(point, radius), isWitness);
    return witness;
  }

  /** Whether a subject has a path that takes a course. */
  takes(subject: Subject, { edge, behind, ahead }: Course): boolean {
    const { twins } = this.outline;
    const bySubject = remember(this.twinsBySubject, twins.leaderOf(edge), () => {
      const lists = new Map<Subject, number[]>();
      for (const twin of twins.of(edge)) append(lists, this.subjects.ofEdge(twin).ground, twin);
      return lists;
    });
    return (bySubject.get(subject) ?? []).some(
      (twin) =>
        twins.sense(edge, twin) > 0 && this.goTogether(edge, twin, -1, behind) && this.goTogether(edge, twin, 1, ahead),
    );
  }

  /** A crossing may be drawn anywhere along its corridor: as far as the two paths stay within reach of each other. */
  isInCorridor(subject: Subject, other: Subject, point: Point): boolean {
    const { edges, ranges } = this.outline;
    return subject.index.someWithin(point, this.reach, (edge) => {
      const own = edges.ownerOf(edge);
      return other.someFeatureIn(boxAround(edges.at(edge), this.reach), (its) => {
        const find = () => this.corridorOf(subject.indexOf(own), other.indexOf(its));
        return remember(this.corridors, own * ranges.length + its, find).has(edge);
      });
    });
  }

  private goTogether(first: number, second: number, direction: 1 | -1, steps: number): boolean {
    const { edges, twins } = this.outline;
    for (let [edge, other, left] = [first, second, steps]; left > 0 && edge !== other; left--) {
      edge = edges.step(edge, direction);
      other = edges.step(other, direction);
      if (edge < 0 || other < 0) return edge === other;
      if (twins.leaderOf(edge) !== twins.leaderOf(other)) return false;
    }
    return true;
  }

  private corridorOf(feature: EdgeIndex, other: EdgeIndex): Set<number> {
    const { edges } = this.outline;
    const isNearPath = (segment: Segment, path: number): boolean =>
      other.some(
        boxAround(segment, this.reach),
        (edge) => edges.pathOf(edge) === path && distanceBetween(segment, edges.at(edge)) <= this.reach,
      );
    const byOtherPath = new Map<number, Set<number>>();
    for (const [start, otherEdge] of this.crossingsOf(feature, other)) {
      const path = edges.pathOf(otherEdge);
      const corridor = remember(byOtherPath, path, () => new Set()).add(start);
      for (const direction of [1, -1] as const) {
        let edge = edges.step(start, direction);
        while (edge >= 0 && !corridor.has(edge) && isNearPath(edges.at(edge), path)) {
          corridor.add(edge);
          edge = edges.step(edge, direction);
        }
      }
    }
    return new Set([...byOtherPath.values()].flatMap((corridor) => [...corridor]));
  }

  /** An edge of each feature, wherever one crosses the other or may be said to. */
  private crossingsOf(feature: EdgeIndex, other: EdgeIndex): [number, number][] {
    const { edges } = this.outline;
    const pairs: [number, number][] = [];
    feature.somePairWith(other, EVERYWHERE, (own, its) => {
      if (own !== its && crossingAt(edges, Math.min(own, its), Math.max(own, its))) pairs.push([own, its]);
      return false;
    });
    return pairs;
  }
}

/** All the edges that it takes to tell a crossing. */
function witnessOf({ kind, points, direction }: Crossing, first: number, second: number): Witness {
  const behind = kind === 'proper' ? 0 : 1;
  const ahead = points.length - 1;
  return [
    { edge: first, behind, ahead },
    direction === 1 ? { edge: second, behind, ahead } : { edge: second, behind: behind + ahead, ahead: 0 },
  ];
}
