import Flatbush from 'flatbush';
import { FloatList } from '../../../base/lists.ts';
import { WORLD } from '../../../source/mercator.ts';
import { LINE, POINT, POLYGON, type Source } from '../../../source/source.ts';
import { isIndependent } from '../../../topology/arcs/sheets.ts';
import { lazy, remember } from '../measure/collections.ts';
import { Edges, type Range } from '../measure/edges.ts';
import type { Point } from '../measure/segment.ts';
import { Twins } from '../measure/twins.ts';
import { type Coverage, coverageOf } from './faces.ts';
import { meetingsOf } from './meetings.ts';
import { polygonOutline } from './polygon-outline.ts';

/** What a perfect drawing of the source would show, on the lattice. Each edge is owned by its source feature. */
export class Outline {
  readonly source: Source;
  readonly edges = new Edges();
  /** By feature. */
  readonly ranges: Range[] = [];
  /** Among the lines and polygons of the shared layers. */
  readonly twins: Twins;
  private readonly sizes = new FloatList();

  private readonly coverages = new Map<number, Coverage>();

  /** A feature that is not `isShown` has no edges. One that has `unions` is given those paths in place of its own. */
  constructor(source: Source, isShown: (feature: number) => boolean = () => true, unions?: Map<number, number[][]>) {
    this.source = source;
    if (!unions) this.edges.xy.reserve(2 * source.xy.length);
    for (let feature = 0; feature < source.featureType.length; feature++) {
      const from = this.edges.count;
      const union = unions?.get(feature);
      if (union) this.addPlainPaths(union, feature);
      else if (isShown(feature)) this.addFeature(feature);
      this.ranges.push([from, this.edges.count]);
    }
    this.twins = new Twins(this.edges, this.sharedRanges([LINE, POLYGON]));
  }

  typeOf(edge: number): number {
    return this.source.featureType[this.edges.ownerOf(edge)];
  }

  /** How far across the edge's line or ring is: in the source, or in the outline if it is smaller there. */
  sizeAt(edge: number): number {
    return this.sizes.data[edge];
  }

  /** The first vertex of a feature that is shown, moved onto the map if it is a copy beyond the antimeridian. */
  placeOf(feature: number): Point {
    const [x, y] = this.edges.at(this.ranges[feature][0]);
    return [(x + WORLD) % WORLD, y];
  }

  /** The numbers of a feature's paths among the edges. */
  pathsOf(feature: number): number[] {
    const [from, to] = this.ranges[feature];
    const count = from < to ? this.edges.pathOf(to - 1) - this.edges.pathOf(from) + 1 : 0;
    return Array.from({ length: count }, (_, n) => this.edges.pathOf(from) + n);
  }

  coverageOf(layer: number): Coverage {
    return remember(this.coverages, layer, () => coverageOf(this, layer));
  }

  /** The shared polygons whose boxes hold a point. */
  polygonsNear([x, y]: Point): number[] {
    const { polygons, boxes } = this.sharedPolygons();
    return boxes?.search(x, y, x, y).map((n) => polygons[n]) ?? [];
  }

  /** By leading edge: the first of the leaders in a row whose twins have just the same owners, as along a street. */
  readonly companies = lazy(() => {
    const { edges, twins } = this;
    const hasSameOwners = (edge: number, other: number): boolean => {
      const count = twins.countOf(edge);
      if (count !== twins.countOf(other)) return false;
      let n = 0;
      while (n < count && edges.ownerOf(twins.nth(edge, n)) === edges.ownerOf(twins.nth(other, n))) n++;
      return n === count;
    };
    const companies = new Int32Array(edges.count);
    for (const [from, to] of twins.leaderRanges()) {
      for (let edge = from; edge < to; edge++) {
        companies[edge] = edge > from && hasSameOwners(edge, edge - 1) ? companies[edge - 1] : edge;
      }
    }
    return companies;
  });

  readonly lineMeetings = lazy(() => meetingsOf(this.edges, this.twins, this.sharedRanges([LINE])));

  private readonly sharedPolygons = lazy(() => {
    const polygons = this.sharedFeatures([POLYGON]);
    if (polygons.length === 0) return { polygons };
    const boxes = new Flatbush(polygons.length);
    for (const polygon of polygons) boxes.add(...this.edges.boxOf(this.ranges[polygon]));
    boxes.finish();
    return { polygons, boxes };
  });

  private addFeature(feature: number): void {
    const type = this.source.featureType[feature];
    const paths = pathsOf(this.source, feature);
    if (type === POLYGON) this.addPolygon(paths, feature);
    else this.addPlainPaths(type === POINT ? paths.flatMap(singlePoints) : paths, feature);
  }

  private addPlainPaths(paths: ArrayLike<number>[], feature: number): void {
    for (const path of paths) {
      const size = this.addPath(path, feature);
      while (this.sizes.length < this.edges.count) this.sizes.push(size);
    }
  }

  private addPolygon(paths: Float64Array[], feature: number): void {
    const { pathPart, featureStart } = this.source;
    const rings = new Edges();
    for (const [ring, path] of paths.entries()) rings.addPath(path, ring);
    const ringSizes = paths.map((_, ring) => rings.sizeOf(ring));
    for (const loop of polygonOutline(rings, pathPart.subarray(featureStart[feature]))) {
      const size = this.addPath(loop.length === 1 ? loop[0].path : loop.flatMap(({ path }) => path), feature);
      for (const { path, ring } of loop) {
        for (let i = 2; i < path.length; i += 2) this.sizes.push(Math.min(size, ringSizes[ring]));
      }
    }
  }

  /** Returns the path's size. */
  private addPath(path: ArrayLike<number>, feature: number): number {
    this.edges.addPath(path, feature);
    return this.edges.sizeOf(this.edges.pathCount - 1);
  }

  /** Those of some types that have edges, and are not independent. */
  private sharedFeatures(types: number[]): number[] {
    const { source, ranges } = this;
    return [...ranges.keys()].filter(
      (f) => ranges[f][0] < ranges[f][1] && types.includes(source.featureType[f]) && !isIndependent(source, f),
    );
  }

  private sharedRanges(types: number[]): Range[] {
    return this.sharedFeatures(types).map((feature) => this.ranges[feature]);
  }
}

function pathsOf({ featureStart, pathStart, xy }: Source, feature: number): Float64Array[] {
  const paths: Float64Array[] = [];
  for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
    paths.push(xy.subarray(2 * pathStart[path], 2 * pathStart[path + 1]));
  }
  return paths;
}

function singlePoints(path: Float64Array): Float64Array[] {
  return Array.from({ length: path.length / 2 }, (_, i) => path.subarray(2 * i, 2 * i + 2));
}
