// 6. Nothing vanishes, for points. Each is there, or has given way as its layer's options allow.

import { WORLD } from '../../../source/mercator.ts';
import { POINT } from '../../../source/source.ts';
import type { Sighting } from '../drawn/census.ts';
import type { DrawnTile } from '../drawn/drawn-tile.ts';
import { sumOf } from '../figures/aggregates.ts';
import { append } from '../measure/collections.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { Edges } from '../measure/edges.ts';
import { distance, type Point, startOf } from '../measure/segment.ts';
import { POINT_COUNT } from '../source/layer-rules.ts';
import { type Leeway, mayLackPoints } from '../source/leeway.ts';
import { someDrawingOf } from './points-stay.ts';
import type { ZoomScene } from './scene.ts';

/** A point may give way to one that gives way in turn. The radius doubles with each zoom up, so the steps add up to this. */
const SPACING_RADII = 2;
/** A cluster also moves by up to a radius at each zoom. */
const CLUSTER_RADII = 4;

/** The points that a zoom draws, of those that it might have left out. */
export interface ShownPoints {
  zoom: number;
  limit: number;
  /** Each is a feature and the number of one of its points. */
  names: Set<string>;
}

export class PointsAreThereCheck {
  private readonly scene: ZoomScene;
  /** Edges of the outline. */
  private readonly drawn = new Map<Leeway, number[]>();
  private readonly absent = new Map<Leeway, number[]>();

  constructor(scene: ZoomScene) {
    this.scene = scene;
  }

  check(tile: DrawnTile, sourceEdges: Int32Array): void {
    const { outline, subjects, scope, limit } = this.scene;
    for (const edge of sourceEdges) {
      if (outline.typeOf(edge) !== POINT) continue;
      const { leeway } = subjects.ofEdge(edge);
      const isDrawn = someDrawingOf(this.scene, edge);
      if (!isDrawn && scope?.surrounds(this.placeOf(edge), 2 * limit) === false) continue;
      if (mayLackPoints(leeway) || (isDrawn && leeway.isLimited))
        append(isDrawn ? this.drawn : this.absent, leeway, edge);
      else if (!isDrawn) this.report(edge, 'has a point that is not drawn', tile);
    }
  }

  /** Looks for the excuses of the absent points, once all tiles are checked. */
  finish(earlier: ShownPoints | undefined, isPartial = false): ShownPoints {
    const { zoom, limit, subjects, scope } = this.scene;
    const before = earlier?.zoom === zoom - 1 ? earlier : undefined;
    for (const leeway of subjects.byLeeway.keys()) {
      if (!mayLackPoints(leeway)) continue;
      const isClustered = leeway.rules.clusterPixels > 0;
      const findFlaw = isClustered ? this.clusterTestOf(leeway) : this.spacingTestOf(leeway);
      // A cluster may take in a point that was alone, if it is thinned or has members that come and go.
      const isNested = !isClustered || (leeway.rules.hasSteadyPoints && !leeway.isThinned);
      const drawn = this.indexOfDrawn(leeway);
      const farthestExcuse = 2 * CLUSTER_RADII * leeway.clusterRadius + SPACING_RADII * leeway.spacing + 3 * limit;
      for (const edge of this.absent.get(leeway) ?? []) {
        if (scope?.surrounds(this.placeOf(edge), farthestExcuse) === false) continue;
        const hasGone = isNested && before !== undefined && this.hasGone(edge, before, drawn);
        const flaw = hasGone
          ? 'has a point that is drawn at the zoom before, but not at this one'
          : findFlaw(edge, drawn);
        if (flaw) this.report(edge, flaw);
      }
      if (isClustered && !isPartial) this.checkCentre(leeway);
    }
    return { zoom, limit, names: new Set([...this.drawn.values()].flat().map((edge) => this.nameOf(edge))) };
  }

  /** What was drawn at the zoom before may have been another point of the subject. */
  private hasGone(edge: number, before: ShownPoints, drawn: EdgeIndex): boolean {
    const { subjects, precision } = this.scene;
    const isAlike = (other: number): boolean => subjects.ofEdge(other) === subjects.ofEdge(edge);
    const reach = 2 * (before.limit + 2 * precision);
    return before.names.has(this.nameOf(edge)) && !drawn.someWithin(this.placeOf(edge), reach, isAlike);
  }

  private spacingTestOf({ rules, spacing, isThinned }: Leeway): (edge: number, drawn: EdgeIndex) => string | undefined {
    const { outline, precision } = this.scene;
    // The point that it gave way to may be gone for other reasons.
    if (isThinned || !rules.hasSteadyPoints) return () => undefined;
    const rankOf = (edge: number): number => {
      const value = rules.column(rules.rank)(outline.edges.ownerOf(edge)) ?? '';
      return value === '' || Number.isNaN(Number(value)) ? -Infinity : Number(value);
    };
    return (edge, drawn) =>
      drawn.someWithin(
        this.placeOf(edge),
        SPACING_RADII * spacing + precision,
        (other) => rankOf(other) >= rankOf(edge),
      )
        ? undefined
        : 'has a point that is left out, though none of its rank or above is drawn near it';
  }

  private clusterTestOf(leeway: Leeway): (edge: number) => string | undefined {
    const { census, limit } = this.scene;
    if (leeway.isThinned) return () => undefined;
    const places = new Edges();
    for (const { point } of census.clustersOf(leeway)) places.addPath(point, 0);
    const clusters = new EdgeIndex(places);
    // The members that are shown may all be at one side of those that are not.
    const reach = CLUSTER_RADII * leeway.clusterRadius * (leeway.rules.hasSteadyPoints ? 1 : 2) + limit;
    return (edge) =>
      !this.isOnlyPoint(edge) || clusters.someWithin(this.placeOf(edge), reach)
        ? undefined
        : 'has a point that is not drawn, and is near no cluster';
  }

  /** If each cluster is at the centre of its members, then all together are at the centre of the absent points. */
  private checkCentre(leeway: Leeway): void {
    const { census, findings, subjects, limit, precision, gridStep } = this.scene;
    const [clusters, absent] = [census.clustersOf(leeway), this.absent.get(leeway) ?? []];
    const counts = clusters.map(({ properties }: Sighting) => Number(properties[POINT_COUNT]));
    if (absent.length === 0 || sumOf(counts) !== absent.length || !absent.every((edge) => this.isOnlyPoint(edge)))
      return;
    const centreOf = (points: Point[], weightOf: (n: number) => number): Point =>
      [0, 1].map((axis) => sumOf(points.map((point, n) => (point[axis] * weightOf(n)) / absent.length))) as Point;
    const point = centreOf(
      clusters.map(({ point }) => point),
      (n) => counts[n],
    );
    const size = distance(
      point,
      centreOf(
        absent.map((edge) => this.placeOf(edge)),
        () => 1,
      ),
    );
    if (size <= limit + gridStep + precision) return;
    const feature = { layer: clusters[0].layer, properties: {}, subject: subjects.ofEdge(absent[0]) };
    findings.add({
      kind: 'stray',
      point,
      feature,
      size,
      message: 'has clusters that are off the centre of their points',
    });
  }

  private indexOfDrawn(leeway: Leeway): EdgeIndex {
    return new EdgeIndex(
      this.scene.outline.edges,
      (this.drawn.get(leeway) ?? []).map((edge) => [edge, edge + 1]),
    );
  }

  /** A feature of several points is clustered as one, at one of them. Copies beyond the antimeridian do not count. */
  private isOnlyPoint(edge: number): boolean {
    const { edges, ranges } = this.scene.outline;
    const [from, to] = ranges[edges.ownerOf(edge)];
    return to - from === 1 || (to - from === 2 && distance(this.placeOf(from), this.placeOf(from + 1)) === WORLD);
  }

  private placeOf(edge: number): Point {
    return startOf(this.scene.outline.edges.at(edge));
  }

  private nameOf(edge: number): string {
    const { edges, ranges } = this.scene.outline;
    return `${edges.ownerOf(edge)} ${edge - ranges[edges.ownerOf(edge)][0]}`;
  }

  private report(edge: number, message: string, tile?: DrawnTile): void {
    const { findings, outline } = this.scene;
    findings.add({ kind: 'missing', tile, point: this.placeOf(edge), feature: outline.edges.ownerOf(edge), message });
  }
}
