// 3. Untangled. Nothing crosses that did not cross in the source. Lines that met still meet.

import { WORLD } from '../../../source/mercator.ts';
import { POLYGON } from '../../../source/source.ts';
import { crossingsIn, type DrawnCrossing } from '../drawn/crossings.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { append, lazy, remember } from '../measure/collections.ts';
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
import { tileKey } from '../source/edges-by-tile.ts';
import type { Meeting } from '../source/outline.ts';
import type { Subject } from '../source/subjects.ts';
import type { Scene } from './scene.ts';

export class UntangledCheck {
  private readonly scene: Scene;
  /** How far apart two source paths can be whose drawings touch. */
  private readonly reach: number;
  private readonly meetingsByTile = new Map<number, Meeting[]>();
  private readonly corridors = new Map<number, Set<number>>();

  constructor(scene: Scene) {
    this.scene = scene;
    this.reach = 2 * (scene.limit + scene.gridStep);
    const tiles = 2 ** scene.zoom;
    for (const meeting of scene.outline.lineMeetings()) {
      const [x, y] = meeting.point.map((at) => Math.floor((at / WORLD) * tiles));
      if (y >= 0 && y < tiles) append(this.meetingsByTile, tileKey(scene.zoom, x, y), meeting);
    }
  }

  check(tile: DrawnTile): void {
    for (const crossing of crossingsIn(tile)) this.checkCrossing(tile, crossing);
    for (const meeting of this.meetingsByTile.get(tileKey(this.scene.zoom, tile.x, tile.y)) ?? []) {
      if (!haveParted(this.scene, tile, meeting)) continue;
      const [feature, other] = [meeting.first, meeting.second].map((edge) => this.scene.outline.edges.ownerOf(edge));
      const message = 'no longer meets a line that it met in the source';
      this.scene.findings.add({ kind: 'parted', tile, point: meeting.point, feature, other, message });
    }
  }

  private checkCrossing(tile: DrawnTile, { first, second, ...crossing }: DrawnCrossing): void {
    const [feature, other] = [tile.featureOf(first), tile.featureOf(second)];
    if (!feature.subject || !other.subject) return;
    if (crossing.kind === 'contact' && [first, second].some((e) => holdsLineEnd(tile, e, crossing.points))) return;

    // Paths are cut at the tile's side or beyond, and then their sides mean nothing.
    const points = crossing.points.map((point) => tile.toLattice(point));
    const isClearOfCuts = (point: Point) => (tile.isBuffered() ? tile.holds(point) : depthIn(tile.box, ...point) > 0);
    if (!points.every(isClearOfCuts)) return;

    const [a, b] = [feature.subject, other.subject];
    const hasClosedOver = (point: Point) => this.mayCloseOver(a, b, point) || this.mayCloseOver(b, a, point);
    if (points.some((point) => this.isInCorridor(a, b, point) && this.isInCorridor(b, a, point))) return;
    // Polygons that close up together end with common vertices, but a line may just run on into the fill.
    if ((crossing.kind === 'contact' || a.type !== b.type) && points.some(hasClosedOver)) return;
    const message = 'crosses what it did not cross in the source';
    this.scene.findings.add({ kind: 'crossed', tile, point: points[0], feature, other, message });
  }

  /** By ordered pair of subjects: an edge of each, for every crossing in the source. */
  private readonly sourceCrossings = lazy(() => {
    const { outline, subjects } = this.scene;
    const byPair = new Map<number, [number, number][]>();
    for (const [first, second] of outline.crossings()) {
      append(byPair, this.pairKey(subjects.ofEdge(first), subjects.ofEdge(second)), [first, second]);
      append(byPair, this.pairKey(subjects.ofEdge(second), subjects.ofEdge(first)), [second, first]);
    }
    return byPair;
  });

  /** A crossing may be drawn anywhere along its corridor: as far as the two paths stay within reach of each other. */
  private isInCorridor(subject: Subject, other: Subject, point: Point): boolean {
    const pair = this.pairKey(subject, other);
    const crossings = this.sourceCrossings().get(pair);
    if (!crossings) return false;
    const corridor = remember(this.corridors, pair, () => this.corridorOf(crossings, other));
    return subject.index.within(point, this.reach).some((edge) => corridor.has(edge));
  }

  private corridorOf(crossings: [number, number][], other: Subject): Set<number> {
    const { edges } = this.scene.outline;
    const isNearPath = (segment: Segment, path: number): boolean =>
      other.index
        .search(boxAround(segment, this.reach))
        .some((edge) => edges.pathOf(edge) === path && distanceBetween(segment, edges.at(edge)) <= this.reach);
    const byOtherPath = new Map<number, Set<number>>();
    for (const [start, otherEdge] of crossings) {
      const path = edges.pathOf(otherEdge);
      const corridor = remember(byOtherPath, path, () => new Set()).add(start);
      for (const direction of [1, -1] as const) {
        let edge = edges.step(start, direction);
        for (
          ;
          edge >= 0 && !corridor.has(edge) && isNearPath(edges.at(edge), path);
          edge = edges.step(edge, direction)
        ) {
          corridor.add(edge);
        }
      }
    }
    return new Set([...byOtherPath.values()].flatMap((corridor) => [...corridor]));
  }

  /** Whether a path runs, near a point, through a part of a polygon or of its outside that may close up. */
  private mayCloseOver(polygon: Subject, path: Subject, point: Point): boolean {
    if (polygon.type !== POLYGON) return false;
    const { outline, gridStep, smallSize } = this.scene;
    const box = squareAround(point, this.reach);
    const partsNear = (edges: number[]) =>
      edges.flatMap((edge) => [clip(outline.edges.at(edge), box)]).filter((s) => !!s);
    const isClose = (s: Segment, t: Segment): boolean => distanceBetween(s, t) <= 2 * gridStep;

    const polygonEdges = polygon.index.search(box);
    if (polygonEdges.some((edge) => outline.sizeAt(edge) < smallSize)) return true;
    const banks = partsNear(polygonEdges);
    return partsNear(path.index.search(box)).some((passing) => {
      const close = banks.filter((bank) => isClose(bank, passing));
      return close.some((bank) => close.some((facing) => dot(bank, facing) < 0 && isClose(bank, facing)));
    });
  }

  private pairKey(first: Subject, second: Subject): number {
    return first.number * this.scene.outline.ranges.length + second.number;
  }
}

/** A line whose two ends are rounded into one cell looks closed, but it does not pass through there. */
function holdsLineEnd(tile: DrawnTile, edge: number, points: Point[]): boolean {
  const start = startOf(tile.grid.at(tile.grid.rangeOf(tile.grid.pathOf(edge))[0]));
  return tile.featureOf(edge).type !== POLYGON && points.some((point) => isSamePoint(point, start));
}

/** Whether both lines of a meeting are drawn near it, and do not touch. */
function haveParted(scene: Scene, tile: DrawnTile, { first, second, point, isAtVertex }: Meeting): boolean {
  const { outline, subjects, limit, precision, smallSize } = scene;
  const { grid } = tile;
  if (Math.min(outline.sizeAt(first), outline.sizeAt(second)) < smallSize) return false;
  if (subjects.ofEdge(first).isIndependent || subjects.ofEdge(second).isIndependent) return false;
  if (depthIn(tile.box, ...point) <= limit && !tile.isBuffered()) return false;

  const [own, others] = [first, second].map((edge) => tile.indexOf(subjects.ofEdge(edge)));
  const [near, othersNear] = [own, others].map((index) => index.within(point, limit + precision));
  const areTwoLines = (a: number, b: number): boolean => grid.pathOf(a) !== grid.pathOf(b);
  const touch = (a: number, b: number): boolean => areTwoLines(a, b) && meet(grid.at(a), grid.at(b));
  if (!near.some((a) => othersNear.some((b) => areTwoLines(a, b)))) return false;
  if (near.some((a) => othersNear.some((b) => touch(a, b)))) return false;
  if (isAtVertex) return true;
  // Lines that cross at a shallow angle may do so some way off.
  return !own.search(tile.box).some((a) => others.search(boxAround(tile.edges.at(a))).some((b) => touch(a, b)));
}
