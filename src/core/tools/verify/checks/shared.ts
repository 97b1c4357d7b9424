// 2. Shared. Neighbours draw the same edges, within a layer and across layers: no gap, no overlap.
//
// Where a thin feature has closed up, its neighbours meet each other, so an edge's partner need not be the one
// it had in the source. Both tests here hold all the same, because they only add up edges: what cancels in the
// source must cancel in the tile, so a drawn edge that is left over must lie near a source edge that is.

import { POLYGON } from '../../../source/source.ts';
import { DrawnBorder } from '../drawn/drawn-border.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { farthest, gapsBetween, uncovered } from '../measure/cover.ts';
import type { EdgeIndex } from '../measure/edge-index.ts';
import {
  boxAround,
  commonStretch,
  distance,
  lengthOf,
  nearestPointOn,
  type Point,
  partOf,
  pointAt,
  type Segment,
  type Stretch,
  startOf,
} from '../measure/segment.ts';
import { mergesFaces } from '../source/leeway.ts';
import { SourceBorders } from '../source/source-borders.ts';
import type { Subject } from '../source/subjects.ts';
import { discsBeside } from '../source/thickness.ts';
import type { Scene } from './scene.ts';

/** A drawn edge that is being checked. */
interface Drawn {
  tile: DrawnTile;
  edge: number;
  subject: Subject;
  border: DrawnBorder;
}

export class SharedCheck {
  private readonly scene: Scene;
  private readonly borders: SourceBorders;

  constructor(scene: Scene) {
    this.scene = scene;
    this.borders = new SourceBorders(scene.outline, scene.subjects, scene.mayGo);
  }

  check(tile: DrawnTile): void {
    const twins = tile.twins();
    for (const [from, to] of twins.leaderRanges()) {
      for (let leader = from; leader < to; leader++) {
        // On the rim, an edge's partner may be in the next tile.
        if (!tile.shown(leader) || tile.isOnRim(leader)) continue;
        const border = new DrawnBorder(tile, leader, this.scene.outline, this.scene.subjects);
        for (let n = 0; n < twins.countOf(leader); n++) this.checkEdge(tile, twins.nth(leader, n), border);
      }
    }
  }

  private checkEdge(tile: DrawnTile, edge: number, border: DrawnBorder): void {
    const feature = tile.featureOf(edge);
    const drawn = { tile, edge, subject: feature.subject as Subject, border };
    const torn = this.tornFromNeighbours(drawn) ?? this.tornFromCompanions(drawn);
    if (!torn) return;
    const [point, size] = [pointAt(torn, 0.5), lengthOf(torn)];
    const message = 'has a stretch of shared border that its neighbour does not draw';
    this.scene.findings.add({ kind: 'torn', tile, point, feature, size, message });
  }

  /** Adds up all the polygons of a layer. */
  private tornFromNeighbours(drawn: Drawn): Segment | undefined {
    const { edge, subject, border } = drawn;
    if (subject.type !== POLYGON) return undefined;
    const leftOver = border.leftOver(edge, subject.layer);
    if (leftOver.length === 0) return undefined;
    const parts = shownParts(drawn, leftOver).flatMap(
      (part) => this.scene.squares?.partsBeyond(subject, part) ?? [part],
    );
    return this.partsAwayFrom(drawn, parts, this.borders.coastOf(subject.layer))[0];
  }

  /** Takes one feature from another that runs along it: in another layer, or overlapping it, or as a line. */
  private tornFromCompanions(drawn: Drawn): Segment | undefined {
    const { tile, edge, subject, border } = drawn;
    if (mergesFaces(subject.leeway) || !this.borders.isAccompanied(subject)) return undefined;
    const { outline, limit, precision } = this.scene;
    const segment = tile.edges.at(edge);
    // Most edges can be a drawing of source edges whose features all draw them, and then no feature need be tried.
    const isDrawnByAll = (own: number): boolean => border.isDrawnByAllOn(own);
    if (uncovered(segment, subject.index, limit + 2 * precision, isDrawnByAll).length === 0) return undefined;

    const tried = new Set<number>();
    for (const own of subject.index.search(boxAround(segment, limit))) {
      for (const n of border.absenteesOf(own)) {
        const companion = outline.twins.nth(own, n);
        const [feature, otherFeature] = [outline.edges.ownerOf(own), outline.edges.ownerOf(companion)];
        const pair = feature * outline.ranges.length + otherFeature;
        if (tried.has(pair) || !this.borders.areCompanions(own, companion)) continue;
        tried.add(pair);
        const torn = this.tornFrom(drawn, feature, otherFeature);
        if (torn) return torn;
      }
    }
    return undefined;
  }

  /** Where the edge can only be a drawing of a border between two source features, and the other does not draw it. */
  private tornFrom(drawn: Drawn, feature: number, otherFeature: number): Segment | undefined {
    const { tile, edge, subject, border } = drawn;
    const { edges, twins } = this.scene.outline;
    const other = this.scene.subjects.ofFeature(otherFeature);
    if (border.drawingsOf(other) > (other === subject ? 1 : 0)) return undefined;

    const nearby = tile.indexOf(other).search(boxAround(tile.edges.at(edge)));
    const followed = nearby
      .filter((e) => tile.featureOf(e) !== tile.featureOf(edge))
      .map((e) => commonStretch(tile.grid.at(edge), tile.grid.at(e)));
    const alone = shownParts(drawn, gapsBetween(followed.filter((stretch) => stretch !== undefined)));
    const shared = this.partsAwayFrom(drawn, alone, subject.index, (e) => !twins.includesOwner(e, otherFeature));
    const goesOwnWay = (e: number) => edges.ownerOf(e) === otherFeature && !twins.includesOwner(e, feature);
    const missed = this.partsAwayFrom(drawn, shared, other.index, goesOwnWay);
    return missed.find((part) => !this.mayHaveClosedUp(other, pointAt(part, 0.5)));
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

  /** What is left of some parts of a drawn edge, when all that can be a drawing of these source edges is taken. */
  private partsAwayFrom(drawn: Drawn, parts: Segment[], index: EdgeIndex, counts?: (e: number) => boolean): Segment[] {
    const { limit, cap, precision } = this.scene;
    const awayBy = (part: Segment, reach: number): Segment[] =>
      uncovered(part, index, reach + 2 * precision, counts).map((gap) => partOf(part, gap));
    return parts.flatMap((part) => {
      const away = awayBy(part, limit);
      // An edge that strays is not torn for that alone.
      const error = away.length > 0 ? farthest(part, drawn.subject.ground.index, limit, cap, precision) : undefined;
      if (!error) return away;
      return error.distance < cap ? awayBy(part, error.distance) : [];
    });
  }
}

function shownParts({ tile, edge }: Drawn, stretches: Stretch[]): Segment[] {
  const parts = stretches.map((stretch) => tile.shown(edge, partOf(tile.edges.at(edge), stretch)));
  return parts.filter((part) => part !== undefined);
}
