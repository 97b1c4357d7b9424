// 3. Untangled, first half. Nothing crosses that did not cross in the source.
//
// Two bundles that cross are mostly excused by one crossing in the source, which all their paths take. Only the paths
// that have no such witness are tried pair by pair.

import { POLYGON } from '../../../source/source.ts';
import { forEachCrossingIn, isPair } from '../drawn/crossings.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import type { BundleCrossing } from '../measure/bundle-crossings.ts';
import { append, partition } from '../measure/collections.ts';
import {
  boxAround,
  clip,
  depthIn,
  distanceBetween,
  dot,
  isSamePoint,
  meet,
  type Point,
  type Segment,
  squareAround,
  startOf,
} from '../measure/segment.ts';
import { mergesFaces } from '../source/leeway.ts';
import { SourceCrossings, type Witness } from '../source/source-crossings.ts';
import type { Subject } from '../source/subjects.ts';
import type { Scene } from './scene.ts';

export class UntangledCheck {
  private readonly scene: Scene;
  /** How far apart two source paths can be whose drawings touch. */
  private readonly reach: number;
  private readonly sourceCrossings: SourceCrossings;

  constructor(scene: Scene) {
    this.scene = scene;
    this.reach = 2 * (scene.limit + scene.gridStep);
    this.sourceCrossings = new SourceCrossings(scene.outline, scene.subjects, this.reach);
  }

  check(tile: DrawnTile): void {
    forEachCrossingIn(tile, (crossing) => this.checkCrossing(tile, crossing));
  }

  private checkCrossing(tile: DrawnTile, crossing: BundleCrossing): void {
    // Paths are cut at the tile's side or beyond, and then their sides mean nothing.
    const points = crossing.points.map((point) => tile.toLattice(point));
    const isClearOfCuts = (point: Point) => (tile.isBuffered() ? tile.holds(point) : depthIn(tile.box, ...point) > 0);
    if (!points.every(isClearOfCuts)) return;

    const mayBeOfSquare = (edge: number): boolean =>
      points.some((point) => this.scene.squares?.mayReach(tile.featureOf(edge).subject as Subject, point));
    const [firsts, seconds] = [crossing.firsts, crossing.seconds].map((edges) =>
      passingBySubject(
        tile,
        crossing,
        edges.filter((edge) => !mayBeOfSquare(edge)),
      ),
    );
    this.forEachWithoutWitness([...firsts.keys()], [...seconds.keys()], points, (a, b) => {
      if (this.isExcused(a, b, crossing.kind, points)) return;
      for (const first of firsts.get(a) ?? []) {
        for (const second of seconds.get(b) ?? []) {
          if (!isPair(tile, first, second)) continue;
          const [feature, other] = [tile.featureOf(first), tile.featureOf(second)];
          const message = 'crosses what it did not cross in the source';
          this.scene.findings.add({ kind: 'crossed', tile, point: points[0], feature, other, message });
        }
      }
    });
  }

  /** Visits the pairs, one from each list, that are left when those that plainly cross near the points are taken. */
  private forEachWithoutWitness(
    allFirsts: Subject[],
    allSeconds: Subject[],
    points: Point[],
    visit: (first: Subject, second: Subject) => void,
  ): void {
    // Between large groups a witness costs more to find than the pairs of subjects that it would spare.
    const pairs = allFirsts.length * allSeconds.length;
    const witnessOf = (first: Subject, second: Subject): Witness | undefined =>
      first.features.length * second.features.length <= pairs ? this.findWitness(first, second, points) : undefined;

    const waiting = [[allFirsts, allSeconds]];
    for (let lists = waiting.pop(); lists; lists = waiting.pop()) {
      const [firsts, seconds] = lists;
      if (firsts.length === 0 || seconds.length === 0) continue;
      const witness = witnessOf(firsts[0], seconds[0]);
      if (!witness) {
        for (const [n, second] of seconds.entries()) {
          if (n === 0 || !witnessOf(firsts[0], second)) visit(firsts[0], second);
        }
        waiting.push([firsts.slice(1), seconds]);
        continue;
      }
      const [[takers, otherFirsts], [, otherSeconds]] = lists.map((subjects, side) =>
        partition(subjects, (subject) => subject === subjects[0] || this.sourceCrossings.takes(subject, witness[side])),
      );
      waiting.push([otherFirsts, seconds], [takers, otherSeconds]);
    }
  }

  /** The nearest crossing is tried first, as the one that is drawn, which the rest of the two bundles will take too. */
  private findWitness(first: Subject, second: Subject, points: Point[]): Witness | undefined {
    for (const radius of [this.scene.gridStep, this.reach]) {
      for (const point of points) {
        const witness = this.sourceCrossings.witnessNear(first, second, point, radius);
        if (witness) return witness;
      }
    }
    return undefined;
  }

  private isExcused(a: Subject, b: Subject, kind: BundleCrossing['kind'], points: Point[]): boolean {
    const { sourceCrossings } = this;
    const hasSlid = (point: Point) =>
      sourceCrossings.isInCorridor(a, b, point) && sourceCrossings.isInCorridor(b, a, point);
    const hasClosedOver = (point: Point) => this.mayCloseOver(a, b, point) || this.mayCloseOver(b, a, point);
    // What ran along the border between two faces crosses their union.
    if (
      a !== b &&
      (mergesFaces(a.leeway) || mergesFaces(b.leeway)) &&
      points.some((point) => this.meetNear(a, b, point))
    ) {
      return true;
    }
    // Polygons that close up together end with common vertices, but a line may just run on into the fill.
    return ((kind === 'contact' || a.type !== b.type) && points.some(hasClosedOver)) || points.some(hasSlid);
  }

  private meetNear(a: Subject, b: Subject, point: Point): boolean {
    const { edges } = this.scene.outline;
    return a.index.somePairWith(b.index, squareAround(point, this.reach), (own, its) =>
      meet(edges.at(own), edges.at(its)),
    );
  }

  /** Whether a path runs, near a point, through a part of a polygon or of its outside that may close up. */
  private mayCloseOver(polygon: Subject, path: Subject, point: Point): boolean {
    if (polygon.type !== POLYGON) return false;
    const { outline, gridStep, smallSize } = this.scene;
    const box = squareAround(point, this.reach);
    const thin = 2 * gridStep;
    const isClose = (s: Segment, t: Segment): boolean => distanceBetween(s, t) <= thin;
    /** Puts a test to an edge's part in the box. */
    const inBox = (passes: (part: Segment) => boolean) => (edge: number) => {
      const part = clip(outline.edges.at(edge), box);
      return part !== undefined && passes(part);
    };
    const someBankOf = (passing: Segment, passes: (bank: Segment) => boolean): boolean =>
      polygon.index.some(
        boxAround(passing, thin),
        inBox((bank) => isClose(bank, passing) && passes(bank)),
      );
    const isBetweenBanks = (passing: Segment): boolean =>
      someBankOf(passing, (bank) => someBankOf(passing, (facing) => dot(bank, facing) < 0 && isClose(bank, facing)));

    return (
      polygon.index.some(box, (edge) => outline.sizeAt(edge) < smallSize) || path.index.some(box, inBox(isBetweenBanks))
    );
  }
}

/** Those of some edges whose paths pass through a crossing, by what they may be drawn from. */
function passingBySubject(tile: DrawnTile, { kind, points }: BundleCrossing, edges: number[]): Map<Subject, number[]> {
  const bySubject = new Map<Subject, number[]>();
  for (const edge of edges) {
    const { subject } = tile.featureOf(edge);
    if (subject && !(kind === 'contact' && holdsLineEnd(tile, edge, points))) append(bySubject, subject.ground, edge);
  }
  return bySubject;
}

/** A line whose two ends are rounded into one cell looks closed, but it does not pass through there. */
function holdsLineEnd(tile: DrawnTile, edge: number, points: Point[]): boolean {
  const start = startOf(tile.grid.at(tile.grid.rangeOf(tile.grid.pathOf(edge))[0]));
  return tile.featureOf(edge).type !== POLYGON && points.some((point) => isSamePoint(point, start));
}
