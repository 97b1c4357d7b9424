// 2. Shared. Neighbours draw the same edges, within a layer and across layers: no gap, no overlap.
//
// Where a thin feature has closed up, its neighbours meet each other, so an edge's partner need not be the one
// it had in the source. Both tests here hold all the same, because they only add up edges: what cancels in the
// source must cancel in the tile, so a drawn edge that is left over must lie near a source edge that is.

import { POINT, POLYGON } from '../../../source/source.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { append, remember } from '../measure/collections.ts';
import { farthest, gapsBetween, uncovered } from '../measure/cover.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import type { Range } from '../measure/edges.ts';
import {
  boxAround,
  commonStretch,
  distance,
  dot,
  lengthOf,
  nearestPointOn,
  type Point,
  partOf,
  pointAt,
  type Segment,
  type Stretch,
  startOf,
} from '../measure/segment.ts';
import { Twins } from '../measure/twins.ts';
import type { Subject } from '../source/subjects.ts';
import { discsBeside } from '../source/thickness.ts';
import type { Scene } from './scene.ts';

/** A drawn edge that is being checked. */
interface Drawn {
  tile: DrawnTile;
  twins: Twins;
  edge: number;
  subject: Subject;
}

export class SharedCheck {
  private readonly scene: Scene;
  /** By layer: the source's polygon edges that no neighbour in the layer cancels. */
  private readonly coasts = new Map<number, Range[]>();
  private readonly coastIndexes = new Map<number, EdgeIndex>();
  /** The subjects with an edge that they share otherwise than as two neighbours in a layer. */
  private readonly accompanied = new Set<Subject>();

  constructor(scene: Scene) {
    this.scene = scene;
    const { outline, subjects } = scene;
    for (let edge = 0; edge < outline.edges.count; edge++) {
      const subject = subjects.ofEdge(edge);
      if (subject.type === POINT || subject.isIndependent) continue;
      if (this.companionsOf(edge).length > 0) this.accompanied.add(subject);
      if (subject.type !== POLYGON) continue;
      if (outline.twins.surplus(edge, (twin) => areInOneCoverage(subject, subjects.ofEdge(twin))) === 0) continue;
      const last = this.coasts.get(subject.layer)?.at(-1);
      if (last?.[1] === edge) last[1]++;
      else append(this.coasts, subject.layer, [edge, edge + 1]);
    }
  }

  check(tile: DrawnTile): void {
    const twins = new Twins(tile.grid, tile.sharedRanges());
    for (const feature of tile.features) {
      const { subject, range } = feature;
      if (!subject || subject.type === POINT || subject.isIndependent) continue;
      for (let edge = range[0]; edge < range[1]; edge++) {
        // On the rim, an edge's partner may be in the next tile.
        if (!tile.shown(edge) || tile.isOnRim(edge)) continue;
        const drawn = { tile, twins, edge, subject };
        const torn = this.tornFromNeighbours(drawn) ?? this.tornFromCompanions(drawn);
        if (!torn) continue;
        const [point, size] = [pointAt(torn, 0.5), lengthOf(torn)];
        const message = 'has a stretch of shared border that its neighbour does not draw';
        this.scene.findings.add({ kind: 'torn', tile, point, feature, size, message });
      }
    }
  }

  /** Adds up all the polygons of a layer. */
  private tornFromNeighbours(drawn: Drawn): Segment | undefined {
    const { tile, twins, edge, subject } = drawn;
    const counts = (other: number): boolean => areInOneCoverage(subject, tile.featureOf(other).subject);
    if (subject.type !== POLYGON || twins.surplus(edge, counts) <= 0) return undefined;
    const { layer } = subject;
    const makeCoast = () => new EdgeIndex(this.scene.outline.edges, this.coasts.get(layer) ?? []);
    const coast = remember(this.coastIndexes, layer, makeCoast);
    const leftOver = shownParts(drawn, surplusStretches(tile, edge, counts));
    return this.partsAwayFrom(drawn, leftOver, coast)[0];
  }

  /** Takes one feature from another that runs along it: in another layer, or overlapping it, or as a line. */
  private tornFromCompanions(drawn: Drawn): Segment | undefined {
    const { tile, twins, edge, subject } = drawn;
    if (!this.accompanied.has(subject)) return undefined;
    const { outline, subjects, limit } = this.scene;
    const { edges } = outline;
    const isNotSharedWith = (feature: number) => (own: number) =>
      !outline.twins.of(own).some((twin) => edges.ownerOf(twin) === feature);

    const tried = new Set<number>();
    for (const own of subject.index.search(boxAround(tile.edges.at(edge), limit))) {
      for (const companion of this.companionsOf(own)) {
        const [feature, otherFeature] = [edges.ownerOf(own), edges.ownerOf(companion)];
        const pair = feature * outline.ranges.length + otherFeature;
        if (tried.has(pair)) continue;
        tried.add(pair);
        const other = subjects.ofEdge(companion);
        const isOther = (e: number) =>
          tile.featureOf(e).subject === other && tile.featureOf(e) !== tile.featureOf(edge);
        if (twins.of(edge).some(isOther)) continue;

        const alone = shownParts(drawn, gapsBetween(runningAlong(tile, edge, isOther).map(({ stretch }) => stretch)));
        const shared = this.partsAwayFrom(drawn, alone, subject.index, isNotSharedWith(otherFeature));
        const goesOwnWay = (e: number) => edges.ownerOf(e) === otherFeature && isNotSharedWith(feature)(e);
        const missed = this.partsAwayFrom(drawn, shared, other.index, goesOwnWay);
        const torn = missed.find((part) => !this.mayHaveClosedUp(other, pointAt(part, 0.5)));
        if (torn) return torn;
      }
    }
    return undefined;
  }

  /** Whether a polygon's outline near a point is that of a small ring, or of a part that is thin inside or out. */
  private mayHaveClosedUp({ type, index }: Subject, point: Point): boolean {
    const { outline, limit, precision, smallSize, gridStep } = this.scene;
    const nearest = type === POLYGON ? index.nearest(point, limit + precision) : undefined;
    if (!nearest) return false;
    if (outline.sizeAt(nearest.edge) < smallSize) return true;
    const segment = outline.edges.at(nearest.edge);
    const foot = nearestPointOn(segment, ...point);
    const discs = discsBeside(index, segment, distance(startOf(segment), foot) / lengthOf(segment), gridStep);
    const touching = discs.filter(({ contact }) => distance(contact, foot) <= gridStep / 2);
    // In a group of features that look alike, the outside of one may be the inside of another.
    const owner = outline.edges.ownerOf(nearest.edge);
    return new Set(touching.map(({ centre }) => index.ownersAround(centre).includes(owner))).size < 2;
  }

  /** The twins of a source edge that adding up a layer says nothing about. */
  private companionsOf(edge: number): number[] {
    const { edges, twins } = this.scene.outline;
    const { subjects } = this.scene;
    const isNeighbour = (twin: number): boolean =>
      twins.sense(edge, twin) < 0 && areInOneCoverage(subjects.ofEdge(edge), subjects.ofEdge(twin));
    return twins
      .of(edge)
      .filter(
        (twin) =>
          edges.ownerOf(twin) !== edges.ownerOf(edge) && !isNeighbour(twin) && !subjects.ofEdge(twin).isIndependent,
      );
  }

  /** What is left of some parts of a drawn edge, when all that can be a drawing of these source edges is taken. */
  private partsAwayFrom(drawn: Drawn, parts: Segment[], index: EdgeIndex, counts?: (e: number) => boolean): Segment[] {
    const { limit, cap, precision } = this.scene;
    const awayBy = (part: Segment, reach: number): Segment[] =>
      uncovered(part, index, reach + 2 * precision, counts).map((gap) => partOf(part, gap));
    return parts.flatMap((part) => {
      const away = awayBy(part, limit);
      // An edge that strays is not torn for that alone.
      const error = away.length > 0 ? farthest(part, drawn.subject.index, limit, cap, precision) : undefined;
      if (!error) return away;
      return error.distance < cap ? awayBy(part, error.distance) : [];
    });
  }
}

function areInOneCoverage(subject: Subject, other: Subject | undefined): boolean {
  return subject.type === POLYGON && other?.type === POLYGON && subject.layer === other.layer && !other.isIndependent;
}

function shownParts({ tile, edge }: Drawn, stretches: Stretch[]): Segment[] {
  const parts = stretches.map((stretch) => tile.shown(edge, partOf(tile.edges.at(edge), stretch)));
  return parts.filter((part) => part !== undefined);
}

/** The drawn edges that run along one, whatever their vertices: where, and whether with it (1) or against it (-1). */
function runningAlong(tile: DrawnTile, edge: number, counts: (other: number) => boolean) {
  const segment = tile.grid.at(edge);
  const found: { stretch: Stretch; sense: number }[] = [];
  for (const other of tile.gridIndex().search(boxAround(segment))) {
    const stretch = counts(other) ? commonStretch(segment, tile.grid.at(other)) : undefined;
    if (stretch) found.push({ stretch, sense: Math.sign(dot(segment, tile.grid.at(other))) });
  }
  return found;
}

/** The stretches of a drawn edge where more edges run its way than against it. */
function surplusStretches(tile: DrawnTile, edge: number, counts: (other: number) => boolean): Stretch[] {
  const changes = runningAlong(tile, edge, counts).flatMap(({ stretch: [from, to], sense }) => [
    { share: from, by: sense },
    { share: to, by: -sense },
  ]);
  changes.sort((a, b) => a.share - b.share);
  const stretches: Stretch[] = [];
  for (let i = 0, surplus = 0; i + 1 < changes.length; i++) {
    surplus += changes[i].by;
    if (surplus > 0 && changes[i].share < changes[i + 1].share)
      stretches.push([changes[i].share, changes[i + 1].share]);
  }
  return stretches;
}
