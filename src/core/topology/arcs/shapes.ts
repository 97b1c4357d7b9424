import { spanOf } from '../../base/boxes.ts';
import { FloatList, IntList } from '../../base/lists.ts';
import { POINT, POLYGON } from '../../source/source.ts';
import { type Arcs, arcCount, arcOf } from './arcs.ts';
import { type ArcMeasures, ringArea, widenToArcs } from './measures.ts';

/**
 * What there is to draw. Each path is a point, a line, or a ring with its feature's inside on the left. The rings of
 * a feature may touch, but wind round no place twice.
 */
export interface Shapes extends ArcMeasures {
  /** Feature f has the paths from `featureStart[f]` up to `featureStart[f + 1]`: none if it is not drawn. */
  featureStart: Int32Array;
  /** By polygon feature: how far across it is, and the area of its largest ring. Zero for other features. */
  featureSpan: Float64Array;
  largestRingArea: Float64Array;
  /** By polygon feature: 1 where none of its rings touches itself or another. */
  ringsAreApart: Uint8Array;
  pathFeature: Int32Array;
  /** Path p follows the arc references from `pathStart[p]` up to `pathStart[p + 1]`. A point has none. */
  pathStart: Int32Array;
  references: Int32Array;
  /** Four numbers for each path. A point is held as its box. */
  pathBoxes: Float64Array;
  /** By ring: how far across the source ring that it comes from is. */
  pathSpan: Float64Array;
  /** The arcs that some path follows. */
  drawnArcs: Int32Array;
}

/** The places of the point features that are drawn. */
export function pointsOf({ pathBoxes, pathFeature }: Shapes, featureType: Int32Array): Float64Array {
  const points = new FloatList();
  pathFeature.forEach((feature, path) => {
    if (featureType[feature] === POINT) points.pushPair(pathBoxes[4 * path], pathBoxes[4 * path + 1]);
  });
  return points.view();
}

export function drawnArcsOf(references: Int32Array, arcs: number): Int32Array {
  const isDrawn = new Uint8Array(arcs);
  for (let r = 0; r < references.length; r++) isDrawn[arcOf(references[r])] = 1;
  const drawnArcs = new IntList(arcs + 1);
  for (let arc = 0; arc < arcs; arc++) if (isDrawn[arc]) drawnArcs.push(arc);
  return drawnArcs.view();
}

/** Gathers the shapes of all features, in order. */
export class ShapesBuilder {
  private readonly arcs: Arcs;
  private readonly measures: ArcMeasures;
  private readonly featureStart: Int32Array;
  private readonly featureSpan: Float64Array;
  private readonly largestRingArea: Float64Array;
  private readonly ringsAreApart: Uint8Array;
  private readonly pathFeature = new IntList();
  private readonly pathStart = new IntList();
  private readonly pathSpan = new FloatList();
  private readonly pathBoxes = new FloatList();
  private readonly references = new IntList();
  private feature = 0;

  constructor(arcs: Arcs, measures: ArcMeasures, featureCount: number) {
    this.arcs = arcs;
    this.measures = measures;
    this.featureStart = new Int32Array(featureCount + 1);
    this.featureSpan = new Float64Array(featureCount);
    this.largestRingArea = new Float64Array(featureCount);
    this.ringsAreApart = new Uint8Array(featureCount);
    this.pathStart.push(0);
  }

  addPoint(x: number, y: number): void {
    this.pathBoxes.pushPair(x, y);
    this.pathBoxes.pushPair(x, y);
    this.endPath(0);
  }

  /** Adds the line or ring that follows `references[first..end)`, or follows them backwards. */
  addPath(references: ArrayLike<number>, first: number, end: number, span: number, isReversed = false): void {
    for (let n = 0; n < end - first; n++)
      this.references.push(isReversed ? ~references[end - 1 - n] : references[first + n]);
    this.pathBoxes.pushPair(Infinity, Infinity);
    this.pathBoxes.pushPair(-Infinity, -Infinity);
    widenToArcs(this.pathBoxes.data, this.pathFeature.length, this.measures.arcBoxes, references, first, end);
    this.endPath(span);
  }

  /** Adds a feature's paths as other shapes over the same arcs have them, and ends it. */
  copyFeature(shapes: Shapes, feature: number, type: number): void {
    for (let path = shapes.featureStart[feature]; path < shapes.featureStart[feature + 1]; path++) {
      const first = shapes.pathStart[path];
      const end = shapes.pathStart[path + 1];
      if (first === end) this.addPoint(shapes.pathBoxes[4 * path], shapes.pathBoxes[4 * path + 1]);
      else this.addPath(shapes.references, first, end, shapes.pathSpan[path]);
    }
    this.endFeature(type, shapes.ringsAreApart[feature] === 1);
  }

  endFeature(type: number, ringsAreApart = false): void {
    const { feature, pathStart } = this;
    const firstPath = this.featureStart[feature];
    const endPath = this.pathFeature.length;
    this.featureStart[++this.feature] = endPath;
    if (type !== POLYGON) return;
    this.ringsAreApart[feature] = ringsAreApart ? 1 : 0;
    this.featureSpan[feature] = spanOf(this.pathBoxes.data, firstPath, endPath);
    for (let path = firstPath; path < endPath; path++) {
      const area = ringArea(
        this.arcs,
        this.measures,
        this.references.data,
        pathStart.data[path],
        pathStart.data[path + 1],
      );
      this.largestRingArea[feature] = Math.max(this.largestRingArea[feature], area);
    }
  }

  finish(): Shapes {
    const { featureStart, featureSpan, largestRingArea, ringsAreApart } = this;
    return {
      ...this.measures,
      featureStart,
      featureSpan,
      largestRingArea,
      ringsAreApart,
      pathFeature: this.pathFeature.view(),
      pathStart: this.pathStart.view(),
      references: this.references.view(),
      pathBoxes: this.pathBoxes.view(),
      pathSpan: this.pathSpan.view(),
      drawnArcs: drawnArcsOf(this.references.view(), arcCount(this.arcs)),
    };
  }

  private endPath(span: number): void {
    this.pathFeature.push(this.feature);
    this.pathSpan.push(span);
    this.pathStart.push(this.references.length);
  }
}
