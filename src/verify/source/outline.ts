import Flatbush from 'flatbush';
import { LINE, POINT, POLYGON, type Source } from '../../project/source.ts';
import { lazy } from '../measure/collections.ts';
import { crossingAt } from '../measure/crossing.ts';
import { EdgeIndex } from '../measure/edge-index.ts';
import { Edges, type Range } from '../measure/edges.ts';
import { crossingShare, crossProperly, type Point, pointAt, touchPoint } from '../measure/segment.ts';
import { Twins } from '../measure/twins.ts';
import { polygonOutline } from './polygon-outline.ts';

/** Two edges of different lines, and a point that they have in common. */
export interface Meeting {
  first: number;
  second: number;
  point: Point;
  isAtVertex: boolean;
}

/** What a perfect drawing of the source would show, on the lattice. Each edge is owned by its source feature. */
export class Outline {
  readonly source: Source;
  readonly edges = new Edges();
  /** By feature. */
  readonly ranges: Range[] = [];
  readonly twins: Twins;
  private readonly pathSizes: Float64Array;

  constructor(source: Source) {
    this.source = source;
    this.edges.xy.reserve(2 * source.xy.length);
    for (let feature = 0; feature < source.featureType.length; feature++) {
      const from = this.edges.count;
      for (const path of drawablePaths(source, feature)) this.edges.addPath(path, feature);
      this.ranges.push([from, this.edges.count]);
    }
    this.twins = new Twins(this.edges);
    this.pathSizes = Float64Array.from({ length: this.edges.pathCount }, (_, path) => this.edges.sizeOf(path));
  }

  typeOf(edge: number): number {
    return this.source.featureType[this.edges.ownerOf(edge)];
  }

  /** How far across the edge's ring or line is. */
  sizeAt(edge: number): number {
    return this.pathSizes[this.edges.pathOf(edge)];
  }

  /** The polygon features whose boxes hold a point. */
  polygonsNear([x, y]: Point): number[] {
    const found = this.featureBoxes().search(x, y, x, y);
    return found.filter((feature) => this.source.featureType[feature] === POLYGON);
  }

  /** The pairs of edges on which one path crosses another, or may be said to. */
  readonly crossings = lazy(() => {
    const pairs: [number, number][] = [];
    this.indexOf([LINE, POLYGON]).forEachPair((first, second) => {
      if (crossingAt(this.edges, first, second)) pairs.push([first, second]);
    });
    return pairs;
  });

  readonly lineMeetings = lazy(() => {
    const { edges } = this;
    const meetings: Meeting[] = [];
    this.indexOf([LINE]).forEachPair((first, second) => {
      if (edges.pathOf(first) === edges.pathOf(second)) return;
      const [s, t] = [edges.at(first), edges.at(second)];
      const vertex = touchPoint(s, t);
      const point = crossProperly(s, t) ? pointAt(s, crossingShare(s, t)) : vertex;
      if (point) meetings.push({ first, second, point, isAtVertex: point === vertex });
    });
    return meetings;
  });

  private readonly featureBoxes = lazy(() => {
    const boxes = new Flatbush(this.ranges.length);
    for (const range of this.ranges) boxes.add(...(range[0] < range[1] ? this.edges.boxOf(range) : NOWHERE));
    boxes.finish();
    return boxes;
  });

  private indexOf(types: number[]): EdgeIndex {
    const ranges = this.ranges.filter((_, feature) => types.includes(this.source.featureType[feature]));
    return new EdgeIndex(this.edges, ranges);
  }
}

const NOWHERE: [number, number, number, number] = [-1, -1, -1, -1];

function drawablePaths(source: Source, feature: number): ArrayLike<number>[] {
  const { featureStart, featureType, pathStart, pathPart, xy } = source;
  const paths: Float64Array[] = [];
  for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
    paths.push(xy.subarray(2 * pathStart[path], 2 * pathStart[path + 1]));
  }
  if (featureType[feature] === LINE) return paths;
  if (featureType[feature] === POINT) {
    return paths.flatMap((path) => Array.from({ length: path.length / 2 }, (_, i) => path.subarray(2 * i, 2 * i + 2)));
  }
  const rings = new Edges();
  for (const [ring, path] of paths.entries()) rings.addPath(path, ring);
  return polygonOutline(rings, pathPart.subarray(featureStart[feature], featureStart[feature + 1]));
}
